/** The lists of names and options that @list, @config and their functions give. */
import type { Game } from '../game/game.ts';
import { OPTIONS, type OptionInfo } from '../world/config.ts';
import type { MushObject } from '../world/object.ts';

export const seesOption = (who: MushObject, option: OptionInfo): boolean =>
  option.group !== 'unlisted' && (who.isGod || !option.secret);

export const visibleOptions = (who: MushObject): OptionInfo[] =>
  [...OPTIONS.values()].filter((option) => seesOption(who, option));

/** The names of the built-in or the added commands or functions, or of all. */
export function listNames(game: Game, what: 'commands' | 'functions', origin = 'all'): string[] {
  const entries =
    what === 'commands'
      ? game.commands.all()
      : game.softcode.functions.all().map(({ name, user }) => ({ name, added: user !== undefined }));
  return entries
    .filter(({ added }) => origin === 'all' || added === (origin === 'local'))
    .map(({ name }) => name)
    .sort();
}
