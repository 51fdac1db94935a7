/** A script is a `.mush` file of commands, such as a package or the output of @decompile. God types them. */
import type { Game } from '../../game/game.ts';
import { typeAsGod } from '../../server/console.ts';
import type { Source } from './files.ts';

export interface Line {
  readonly number: number;
  readonly text: string;
}

/** Replies that only say that a line did its work. */
const ROUTINE = /(?: - .*[Ss]et\.| - Cleared\.| - .* (?:un)?locked\.)$/;

export const commandsOf = ({ text }: Source): Line[] =>
  text
    .split('\n')
    .flatMap((line, index) => (/^\s*(?:@@|$)/.test(line) ? [] : { number: index + 1, text: line.trim() }));

/** The other replies are logged with the place of their line. */
export function runScript(game: Game, source: Source, lines = commandsOf(source)): void {
  for (const { number, text } of lines) {
    for (const reply of typeAsGod(game, text))
      if (!ROUTINE.test(reply)) game.world.log(`${source.path}:${number}: ${reply}`);
  }
}
