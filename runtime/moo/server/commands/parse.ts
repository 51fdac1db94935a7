/** Splits what a player typed into a verb, its objects and a preposition. */
import { findPreposition } from '../../world/prepositions.ts';
import { PREPOSITION_NONE } from '../../world/verb.ts';

export interface Command {
  readonly verb: string;
  readonly args: string[];
  readonly argstr: string;
  readonly dobjstr: string;
  readonly preposition: number;
  readonly prepstr: string;
  readonly iobjstr: string;
}

const SPACE = 32;
const QUOTE = 34;
const BACKSLASH = 92;

const SHORTHANDS = new Map([
  ['"', 'say'],
  [':', 'emote'],
  [';', 'eval'],
]);

function skipSpaces(text: string, start: number): number {
  let position = start;
  while (position < text.length && text.charCodeAt(position) === SPACE) position++;
  return position;
}

/** Adds the word at `start` to `words`, without its quotes and backslashes, and gives the start of the next. */
function readWord(text: string, start: number, words: string[]): number {
  let word = '';
  let from = start;
  let position = start;
  for (let quoted = false; position < text.length; position++) {
    const code = text.charCodeAt(position);
    if (code === SPACE && !quoted) break;
    if (code !== QUOTE && code !== BACKSLASH) continue;
    word += text.slice(from, position);
    from = position + 1;
    if (code === QUOTE) quoted = !quoted;
    else position++;
  }
  words.push(word + text.slice(from, position));
  return skipSpaces(text, position);
}

export function splitWords(text: string): string[] {
  const words: string[] = [];
  for (let position = skipSpaces(text, 0); position < text.length; ) position = readWord(text, position, words);
  return words;
}

/** Null for a blank line. */
export function parseCommand(line: string): Command | null {
  const start = skipSpaces(line, 0);
  if (start === line.length) return null;
  const shorthand = SHORTHANDS.get(line[start]);
  const first = shorthand === undefined ? [] : [shorthand];
  const argstr = line.slice(shorthand === undefined ? readWord(line, start, first) : start + 1);
  const args = splitWords(argstr);
  const verb = first[0];
  const found = args.length === 0 ? null : findPreposition(args);
  if (found === null)
    return { verb, args, argstr, dobjstr: args.join(' '), preposition: PREPOSITION_NONE, prepstr: '', iobjstr: '' };
  const { preposition, start: at, end } = found;
  const [dobjstr, prepstr, iobjstr] = [args.slice(0, at), args.slice(at, end), args.slice(end)].map((part) =>
    part.join(' '),
  );
  return { verb, args, argstr, dobjstr, preposition, prepstr, iobjstr };
}
