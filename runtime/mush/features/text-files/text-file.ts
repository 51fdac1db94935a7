/** Help and news files: entries that each start with one or more lines of `& topic`. */

import { statSync } from 'node:fs';
import { perWorld } from '../../../host/per-world.ts';
import { InputError } from '../../../host/read-text.ts';
import type { Game } from '../../game/game.ts';
import { readGameText } from '../../values/encoding.ts';
import { matchesWildcard } from '../../values/wildcard.ts';
import { upper } from '../../world/text.ts';

export interface Entry {
  readonly topic: string;
  /** Ends with a line feed. */
  readonly text: string;
  /** The first of the topics that share a text. */
  readonly isMain: boolean;
}

const PAGE = 48;
const COLUMNS = 3;

/** A topic that starts with `&` is for admins; each audience gets only its own. */
function parseEntries(source: string, forAdmins: boolean): Entry[] {
  const entries: Entry[] = [];
  const sections = source.replace(/\n?$/, '\n').split(/^((?:&.*\n)+)/m);
  for (let at = 1; at < sections.length; at += 2) {
    const topics = sections[at]
      .trimEnd()
      .split('\n')
      .map((line) => line.slice(1).trim());
    for (const [index, topic] of topics.entries()) {
      if (topic !== '' && (topic[0] === '&' && topic.length > 1) === forAdmins)
        entries.push({ topic: topic.slice(Number(forAdmins)), text: sections[at + 1], isMain: index === 0 });
    }
  }
  return entries;
}

export const hasWildcard = (text: string): boolean => /[*?]/.test(text.replace(/\\./gs, ''));

const keyOf = ({ topic }: Entry): string => topic.toLowerCase();

export class TextFile {
  private entries: Entry[] = [];
  private stamp: unknown;

  /** `read` is called again whenever `version` gives something new. */
  constructor(
    readonly forAdmins: boolean,
    private readonly read: () => Entry[],
    private readonly version: () => unknown = () => 1,
  ) {}

  /** In order of topic. */
  all(): readonly Entry[] {
    const stamp = this.version();
    if (stamp !== this.stamp)
      this.entries = this.read().sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : Number(keyOf(a) > keyOf(b))));
    this.stamp = stamp;
    return this.entries;
  }

  /** The first entry whose topic starts so. */
  find(start: string): Entry | undefined {
    const key = start.toLowerCase();
    return this.all().find((entry) => keyOf(entry).startsWith(key));
  }

  /** All that a wildcard pattern matches, or else the one that `find` gives. */
  matching(pattern: string): Entry[] {
    if (hasWildcard(pattern)) return this.all().filter(({ topic }) => matchesWildcard(pattern, topic));
    const entry = this.find(pattern.replace(/\\(.)/gs, '$1') || 'help');
    return entry ? [entry] : [];
  }

  search(pattern: string): Entry[] {
    return this.all().filter(({ text, isMain }) => isMain && matchesWildcard(`*${pattern}*`, text));
  }

  /** The topics `entries`, `entries-2` and so on list the others. */
  index(topic: string): string | undefined {
    const [whole, page = '1'] = /^&?entries(?:-(\d+))?$/i.exec(topic) ?? [];
    const end = Number(page) * PAGE;
    const topics = whole && end > 0 ? this.all().slice(end - PAGE, end) : [];
    if (topics.length === 0) return undefined;
    const cells = topics.map(({ topic: name }, at) => ` ${name.padEnd(25)}${at % COLUMNS === COLUMNS - 1 ? '\n' : ''}`);
    const [next, last] = [Number(page) + 1, Math.ceil(this.all().length / PAGE)];
    const more = `\nFor more, see ENTRIES-${next}${next < last ? ` through ${last}` : ''}\n`;
    return cells.join('') + (next <= last ? more : '');
  }
}

/** The file is read on first use, and again after it has changed. */
export function fileOnDisk({ world }: Game, path: string, forAdmins: boolean): TextFile {
  const read = (): Entry[] => {
    try {
      return parseEntries(readGameText(path), forAdmins);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      world.log(error.message);
      return [];
    }
  };
  return new TextFile(forAdmins, read, () => {
    try {
      return statSync(path).mtimeMs;
    } catch {
      return 0;
    }
  });
}

/** Stands in for a help file: the usage of each built-in command and function. */
function builtInHelp({ commands, softcode }: Game): Entry[] {
  const entry = (topic: string, usage: string, summary: string): Entry => ({
    topic: upper(topic),
    text: `  ${usage}\n\n  ${summary}\n`.replaceAll('…', '...'),
    isMain: true,
  });
  return [
    ...commands
      .all()
      .map(({ name, declaration }) => entry(name, `${name.toLowerCase()} ${declaration.usage}`, declaration.summary)),
    ...softcode.functions
      .all()
      .flatMap(({ name, declaration }) =>
        declaration ? entry(`${name}()`, `${name.toLowerCase()}(${declaration.usage})`, declaration.summary) : [],
      ),
  ];
}

function builtInFiles(game: Game): Map<string, TextFile> {
  const empty = ['NEWS', 'ANEWS', 'AHELP'].map((name) => [name, new TextFile(name !== 'NEWS', () => [])] as const);
  return new Map<string, TextFile>([['HELP', new TextFile(false, () => builtInHelp(game))], ...empty]);
}

/** By the name of the command that shows each, in capitals. */
export const textFilesOf = perWorld(builtInFiles);

/** Forgets the files that a configuration has named. */
export function resetTextFiles(game: Game): void {
  const files = textFilesOf(game);
  files.clear();
  for (const [name, file] of builtInFiles(game)) files.set(name, file);
}
