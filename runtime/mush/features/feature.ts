import type { FunctionGroup } from '../eval/declare.ts';
import type { CommandGroup } from '../game/declare.ts';
import type { Game } from '../game/game.ts';

/** A part of the game that the layers below know nothing of. All that it adds to them is declared here. */
export interface Feature {
  readonly commands: readonly CommandGroup[];
  readonly functions: readonly FunctionGroup[];
  /** Called once for each game, before anything runs, to listen for events and to add to its tables. */
  install?(game: Game): void;
  /** Called when the game's server closes, to let go of whatever is outside the process. */
  close?(game: Game): void;
}
