import type { Verb } from '../world/verb.ts';
import type { World } from '../world/world.ts';
import type { Code, Method } from './method.ts';
import type { Program } from './program.ts';

export class WorldCompiler {
  constructor(readonly world: World) {}
  /** Compiles the verb if need be, and sets and gives `verb.method`. */
  bind(verb: Verb): Method {
    throw new Error('The emitter is not built yet');
  }
  /** A method for `eval()`, owned by nobody, or ToastStunt's messages when the text does not compile. */
  forEval(source: string): Method | string[] {
    throw new Error('The emitter is not built yet');
  }
  /** A method that belongs to no verb: for tasks read from a textdump. */
  detached(program: Program, about: Pick<Method, 'definer' | 'names' | 'owner' | 'debug'>): Method {
    throw new Error('The emitter is not built yet');
  }
  resumableOf(method: Method): NonNullable<Code['resumable']> {
    throw new Error('The emitter is not built yet');
  }
  optionsChanged(): void {}
}
