import { createHash } from 'node:crypto';
import { resumableName } from '../../../compiler/moo/emit/module.ts';
import { isLatin1 } from '../../host/text/utf8.ts';
import type { Code, Method } from '../tasks/method.ts';
import type { Program } from '../world/program.ts';
import type { World } from '../world/world.ts';

/** Makes a verb's code, with fresh inline caches, for one world. */
export type CodeFactory = (world: World) => Code;

/** The exports of one object's module. */
export interface CompiledModule {
  readonly overridable: readonly string[];
  readonly verbs: readonly { readonly digest: string; readonly debug: boolean; readonly create: CodeFactory }[];
  /** Added by the loader. Gives the factory of a verb's resumable forms, by its name, if the folder has it. */
  findResumable?: (name: string) => CodeFactory | null;
}

export function digestOf({ source, options }: Program): string {
  return createHash('sha256')
    .update(`${options.as ?? options.dialect ?? 'classic'}\n${source}`, isLatin1(source) ? 'latin1' : 'utf16le')
    .digest('hex')
    .slice(0, 24);
}

const overridables = new WeakMap<CompiledModule, ReadonlySet<string>>();

function overridableOf(module: CompiledModule): ReadonlySet<string> {
  if (!overridables.has(module)) overridables.set(module, new Set(module.overridable));
  return overridables.get(module) as ReadonlySet<string>;
}

export interface Precompiled {
  readonly create: CodeFactory;
  readonly overridable: ReadonlySet<string>;
}

/** Code that was compiled ahead of time for just this text and `d` flag, and that allows for every builtin in `needed`. */
export function findPrecompiled(program: Program, debug: boolean, needed: ReadonlySet<string>): Precompiled | null {
  const module = program.module?.();
  if (!module) return null;
  const digest = digestOf(program);
  const verb = module.verbs.find((candidate) => candidate.digest === digest && candidate.debug === debug);
  const overridable = overridableOf(module);
  return verb && [...needed].every((name) => overridable.has(name)) ? { create: verb.create, overridable } : null;
}

/** The resumable forms of a method whose code was compiled ahead of time. */
export function findPrecompiledResumable({ program, debug, overridable }: Method): CodeFactory | null {
  const module = program.module?.();
  if (!module || overridable !== overridableOf(module)) return null;
  return module.findResumable?.(resumableName(digestOf(program), debug)) ?? null;
}

declare module '../values/attachments.ts' {
  interface Attachments {
    module: CompiledModule;
  }
}
