import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { NameScope } from '../../emit/names.ts';
import type { Program } from '../ast.ts';
import { type EmitOptions, emitVerb, factoryFunction, functionNameOf } from './verb.ts';

export interface ModuleVerb extends Pick<EmitOptions, 'names' | 'debug' | 'lineOffset' | 'columnOffset'> {
  readonly program: Program;
  /** Identifies the verb's text, so that code is never run for another. */
  readonly digest: string;
}

export interface ModuleOptions extends Pick<EmitOptions, 'builtins' | 'overridable'> {
  /** The specifier of the module whose default export is the runtime. */
  readonly runtime: string;
}

/** An ES module with one factory for each verb. It exports them as `verbs`, and the builtins it treats as protected as `overridable`. */
export function emitModule(
  verbs: readonly ModuleVerb[],
  { builtins, overridable, runtime }: ModuleOptions,
): js.Program {
  const scope = new NameScope();
  const factories: js.Statement[] = [];
  const entries = verbs.map(({ program, digest, ...options }) => {
    const name = scope.unique(`$verb_${functionNameOf(options.names).replace('$', '')}`);
    factories.push(factoryFunction(name, emitVerb(program, { ...options, builtins, overridable, resumable: true })));
    return b.object({
      names: b.literal(options.names),
      digest: b.literal(digest),
      debug: b.literal(options.debug),
      create: b.id(name),
    });
  });
  return b.program([
    b.importDefault('$runtime', runtime),
    ...factories,
    b.exportNamed(b.constant('overridable', b.array([...overridable].sort().map(b.literal)))),
    b.exportNamed(b.constant('verbs', b.array(entries))),
  ]);
}
