import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { NameScope } from '../../emit/names.ts';
import type { Program } from '../ast.ts';
import { type EmitOptions, emitVerb, factoryFunction, functionNameOf } from './verb.ts';

/** Where a module imports its helpers from. */
export const RUNTIME_SPECIFIER = 'stampede-moo/runtime/moo';

export interface ModuleVerb extends Pick<EmitOptions, 'names' | 'debug' | 'lineOffset' | 'columnOffset'> {
  readonly program: Program;
  /** Identifies the verb's text, so that code is never run for another. */
  readonly digest: string;
}

export type ModuleOptions = Pick<EmitOptions, 'builtins' | 'overridable'>;

/**
 * An ES module with one factory for each verb. It exports them as `verbs`, and the builtins that it treats as
 * protected as `overridable`. Resumable forms are left out: few verbs ever park, and the server compiles those then.
 */
export function emitModule(verbs: readonly ModuleVerb[], { builtins, overridable }: ModuleOptions): js.Program {
  const scope = new NameScope();
  const factories: js.Statement[] = [];
  const helpers = new Set<string>();
  const entries = verbs.map(({ program, digest, ...options }) => {
    const name = scope.unique(`$verb_${functionNameOf(options.names).replace('$', '')}`);
    const emitted = emitVerb(program, { ...options, builtins, overridable, resumable: false });
    factories.push(factoryFunction(name, emitted));
    for (const helper of emitted.helpers) helpers.add(helper);
    return b.object({
      names: b.literal(options.names),
      digest: b.literal(digest),
      debug: b.literal(options.debug),
      create: b.id(name),
    });
  });
  return b.program([
    b.importNames([...helpers.add('$limits')].sort(), RUNTIME_SPECIFIER),
    ...factories,
    b.constant('overridable', b.array([...overridable].sort().map(b.literal))),
    b.constant('verbs', b.array(entries)),
    b.exportNames(['overridable', 'verbs']),
  ]);
}
