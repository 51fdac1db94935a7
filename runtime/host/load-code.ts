import { url as inspectorUrl } from 'node:inspector';
import { compileFunction } from 'node:vm';

/** Generated code: the body of a function whose one parameter, `$runtime`, holds what a module would import. */
export interface Script {
  readonly code: string;
  readonly map?: string;
}

/** Whether a debugger may be attached, as under `node --inspect`. */
export function isInspected(): boolean {
  return inspectorUrl() !== undefined;
}

/** Only a debugger or `--enable-source-maps` would read a map, and writing one doubles the cost of printing. */
export function wantsMaps(): boolean {
  return isInspected() || process.sourceMapsEnabled;
}

/** Runs generated code and gives what it returns. `name` shows in profiles and debuggers. */
export function loadCode<Result>(script: Script, name: string, runtime: object): Result {
  const link = script.map
    ? `\n//# sourceMappingURL=data:application/json;base64,${Buffer.from(script.map).toString('base64')}`
    : '';
  return compileFunction(`'use strict';${script.code}${link}`, ['$runtime'], { filename: name })(runtime);
}
