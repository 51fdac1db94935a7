/** Commands that @command/add and the configuration define. */
import type { Side } from '../../../compiler/softcode/command-signature.ts';
import type { Declaration } from '../game/declare.ts';
import { invokeByName } from '../game/dispatch.ts';
import type { Game } from '../game/game.ts';
import { Command } from '../game/table.ts';

export const isCommandName = (name: string): boolean => /^(?![":;\\\]#}&[])(?=.*[A-Z])[!-~]{1,63}$/.test(name);

/** Adds a command that does nothing until it is hooked. `options` are the switches of @command/add. */
export function addCommand(game: Game, name: string, options: ReadonlySet<string>): string {
  const present = game.commands.find(name);
  if (present || !isCommandName(name)) return present ? `Command ${present.name} already exists.` : 'Bad command name.';
  const side = (list: string, raw: string): Side =>
    options.has(list) ? (options.has(raw) ? 'raw list' : 'list') : options.has(raw) ? 'raw' : 'text';
  const declaration: Declaration = {
    usage: '',
    summary: 'Added with @command/add.',
    switches: options.has('noparse') && options.has('rsnoparse') ? '' : 'noeval',
    left: side('lsargs', 'noparse'),
    right: options.has('eqsplit') ? side('rsargs', 'rsnoparse') : undefined,
    run: ({ task, source }) => invokeByName(game, task, 'UNIMPLEMENTED_COMMAND', source),
  };
  game.commands.set(name, new Command(name, declaration, game.world, true));
  return `Command ${name} added.`;
}
