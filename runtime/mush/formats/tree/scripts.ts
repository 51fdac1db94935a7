/** A script is a `.mush` file of commands, such as a package or the output of @decompile. God types them. */

import { readScript } from '../../../../compiler/softcode/script/index.ts';
import type { Game } from '../../game/game.ts';
import { typeAsGod } from '../../server/console.ts';
import type { Source } from './files.ts';
import { mapSource } from './source-maps.ts';

export interface Line {
  readonly number: number;
  readonly text: string;
}

/** Replies that only say that a line did its work. */
const ROUTINE = /(?: - .*[Ss]et\.| - Cleared\.| - .* (?:un)?locked\.)$/;

export const commandsOf = ({ text }: Source): Line[] =>
  readScript(text).commands.map((command) => ({ number: command.line, text: command.text }));

/** The other replies are logged with the place of their line. */
export function runScript(game: Game, source: Source, lines = commandsOf(source)): void {
  mapSource(game, source);
  for (const { number, text } of lines) {
    for (const reply of typeAsGod(game, text))
      if (!ROUTINE.test(reply)) game.world.log(`${source.path}:${number}: ${reply}`);
  }
}
