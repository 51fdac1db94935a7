import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { NameScope } from '../../emit/names.ts';
import type { Program } from '../ast.ts';
import { WORLD } from './literal.ts';
import { type EmitOptions, type EmittedVerb, emitVerb, functionNameOf } from './verb.ts';

/** Where a module imports its helpers from. */
export const RUNTIME_SPECIFIER = 'stampede-moo/runtime/moo';

export interface ModuleVerb extends Pick<EmitOptions, 'names' | 'debug' | 'lineOffset' | 'columnOffset'> {
  readonly program: Program;
  /** Identifies the verb's text, so that code is never run for another. */
  readonly digest: string;
}

export type ModuleOptions = Pick<EmitOptions, 'builtins' | 'overridable'>;

/** The name of a verb's factory in the module of resumable forms. */
export const resumableName = (digest: string, debug: boolean): string => `$resume_${digest}${debug ? '' : '_quietly'}`;

export interface EmittedModules {
  /** Has a factory for each verb, and exports them as `verbs`, with the builtins treated as protected as `overridable`. */
  readonly direct: js.Program;
  /** Exports a factory for each verb that can wait. */
  resumable(): js.Program;
}

function importOf(verbs: readonly EmittedVerb[]): js.ImportDeclaration {
  const helpers = new Set(['$limits', ...verbs.flatMap((verb) => [...verb.helpers])]);
  return b.importNames([...helpers].sort(), RUNTIME_SPECIFIER);
}

export function emitModules(verbs: readonly ModuleVerb[], { builtins, overridable }: ModuleOptions): EmittedModules {
  const scope = new NameScope();
  const emitted = verbs.map(({ program, ...options }) => emitVerb(program, { ...options, builtins, overridable }));
  const names = verbs.map((verb) => scope.unique(`$verb_${functionNameOf(verb.names).replace('$', '')}`));
  const factories = emitted.map((verb, position) =>
    b.functionDeclaration(names[position], [WORLD], verb.factory('direct')),
  );
  const entries = verbs.map((verb, position) =>
    b.object({
      names: b.literal(verb.names),
      digest: b.literal(verb.digest),
      debug: b.literal(verb.debug),
      create: b.id(names[position]),
    }),
  );
  const direct = b.program([
    importOf(emitted),
    ...factories,
    b.constant('overridable', b.array([...overridable].sort().map(b.literal))),
    b.constant('verbs', b.array(entries)),
    b.exportNames(['overridable', 'verbs']),
  ]);
  const resumable = (): js.Program => {
    const byName = new Map(
      verbs.map(({ digest, debug }, position) => [resumableName(digest, debug), emitted[position]]),
    );
    const waiting = [...byName].filter(([, { layouts }]) => layouts.some(({ points }) => points.length > 0));
    const twins = waiting.map(([name, verb]) => b.functionDeclaration(name, [WORLD], verb.factory('resumable')));
    return b.program([importOf(emitted), ...twins, b.exportNames(waiting.map(([name]) => name))]);
  };
  return { direct, resumable };
}
