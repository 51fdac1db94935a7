/** The commands that `help_command` and `ahelp_command` add. */
import { type Call, commandGroup, type Declaration } from '../../game/declare.ts';
import type { Game } from '../../game/game.ts';
import { Command } from '../../game/table.ts';
import { didYouMean } from '../../values/spelling.ts';
import { hilite } from '../../world/names.ts';
import { upper, words } from '../../world/text.ts';
import { type Entry, fileOnDisk, hasWildcard, type TextFile, textFilesOf } from './text-file.ts';

const show = ({ topic, text }: Pick<Entry, 'topic' | 'text'>): string => `${hilite(topic)}\n${text.replace(/\n$/, '')}`;

const topicsOf = (entries: readonly Entry[]): string => entries.map(({ topic }) => topic).join(', ');

function offer(entries: readonly Entry[], wanted: string, otherwise: string): string {
  if (entries.length > 1) return `Here are the entries which match '${wanted}':\n${topicsOf(entries)}`;
  return entries.length === 1 ? show(entries[0]) : otherwise;
}

function search(file: TextFile, wanted: string, everyWord: boolean): string {
  const [found = [], ...others] = (everyWord ? words(wanted).slice(0, 10) : [wanted]).map((pattern) =>
    file.search(pattern),
  );
  const common = found.filter((entry) => others.every((entries) => entries.includes(entry)));
  return common.length === 0 ? 'No matches.' : `Matches: ${topicsOf(common)}`;
}

function noEntry(file: TextFile, command: string, wanted: string): string {
  const topics = file.all().map(({ topic }) => topic);
  const hint = didYouMean(topics, wanted);
  return hint === '' ? `No entry for '${wanted}'` : `No ${command} entry for '${wanted}'.${hint}`;
}

export function lookUp({ game, who, name, left, switches }: Call, file = textFilesOf(game).get(name)): string {
  if (!file) return `No entry for '${left || name}'.`;
  if (file.forAdmins && !who.privileged) return "You don't look like an admin to me.";
  if (switches.has('search') || switches.has('query')) return search(file, left, switches.has('query'));
  if (left === '*') return "You need to be more specific. Maybe you want 'help \\*'?";
  if (/^[\s*?]+$/.test(left) && left.includes('*')) return 'You need to be more specific.';
  if (hasWildcard(left)) return offer(file.matching(left), left, `No entries matching '${left}' were found.`);
  const [entry] = left === '' ? [file.find(name) ?? file.find('help')] : file.matching(left);
  if (entry || left === '') return entry ? show(entry) : `No entry for '${name}'.`;
  const index = file.index(left);
  if (index !== undefined) return show({ topic: upper(left), text: index });
  // "attr fl2" finds "ATTRIBUTE FLAGS2".
  const loose = left.replace(/\s+|(?<=[^\s\d])(?=\d)/g, (gap) => `*${gap && ' '}`);
  const alike = hasWildcard(loose) ? file.matching(loose) : [];
  return offer(alike, left, alike.length === 0 ? noEntry(file, name, left) : '');
}

const reader = (summary: string, forAdmins: boolean, file?: TextFile): Declaration => ({
  usage: '[topic]',
  summary,
  switches: 'search query brief',
  left: 'raw',
  restrict: forAdmins ? 'admin' : undefined,
  run: (call) => lookUp(call, file),
});

/** The commands of PennMUSH's distributed mush.cnf, besides `help`. They have no entries until a file is named. */
export const newsCommands = commandGroup('Looking', {
  news: reader("Shows an entry of the game's news file.", false),
  anews: reader('Shows an entry of the news file that is for admins.', true),
  ahelp: reader('Shows an entry of the help file that is for admins.', true),
});

/** A configuration that names text files has only those, which leaves the other names to softcode. */
export function removeNewsCommands(game: Game): void {
  for (const name of Object.keys(newsCommands.commands).map(upper)) {
    game.commands.delete(name);
    textFilesOf(game).delete(name);
  }
}

/** Adds a command that shows the file's entries, in place of any command of that name. */
export function addTextFile(game: Game, name: string, path: string, forAdmins: boolean): void {
  const file = fileOnDisk(game, path, forAdmins);
  const declaration = reader('Shows an entry of a text file.', forAdmins, file);
  textFilesOf(game).set(upper(name), file);
  game.commands.set(upper(name), new Command(upper(name), declaration, game.world));
}
