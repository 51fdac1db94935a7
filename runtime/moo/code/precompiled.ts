import type { World } from '../world/world.ts';
import type { Code } from './method.ts';

/** Makes a verb's code, with fresh inline caches, for one world. */
export type CodeFactory = (world: World) => Code;

/** A verb that was compiled ahead of time, with what it was compiled for. */
export interface Precompiled {
  readonly create: CodeFactory;
  readonly debug: boolean;
  readonly overridable: ReadonlySet<string>;
}
