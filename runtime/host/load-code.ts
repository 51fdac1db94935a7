import { compileFunction } from 'node:vm';

/** Generated code: the body of a function whose one parameter, `$runtime`, holds what a module would import. */
export interface Script {
  readonly code: string;
  readonly map?: string;
}

/** Runs generated code and gives what it returns. `name` shows in profiles and debuggers. */
export function loadCode<Result>(script: Script, name: string, runtime: object): Result {
  const link = script.map
    ? `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(script.map).toString('base64')}`
    : '';
  return compileFunction(`'use strict';${script.code}${link}`, ['$runtime'], { filename: name })(runtime);
}
