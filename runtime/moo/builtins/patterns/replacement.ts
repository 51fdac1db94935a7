/** The `s/pattern/replacement/flags` commands of `pcre_replace()`. */
import type { Pattern } from '../../../host/regex/index.ts';
import { isLead } from '../../../host/text/code-points.ts';
import { E_QUOTA, noteWork, raise, TextBuilder } from '../../values/index.ts';

export interface Command {
  readonly pattern: string;
  readonly replacement: string;
  readonly flags: string;
}

/** Text, the number of a group, or the subject on one side of the match. */
export type Piece = string | number | { readonly side: 'before' | 'after' };

const LONGEST_COMMAND = 2 ** 20;
const CONTROLS = new Map(Object.entries({ t: '\t', n: '\n', r: '\r', f: '\f', a: '\x07', e: '\x1b', 0: '\0' }));

/** The second character is the delimiter; a backslash makes it plain. Null unless it stands three times. */
export function splitCommand(command: string): Command | null {
  if (command.length > LONGEST_COMMAND) raise(E_QUOTA);
  const delimiter = command[1];
  const parts = [''];
  for (let i = 0; i < command.length && parts.length <= 4; i++) {
    if (command[i] === delimiter) parts.push('');
    else if (command[i] !== '\\') parts[parts.length - 1] += command[i];
    else parts[parts.length - 1] += command[++i] === delimiter ? delimiter : command.slice(i - 1, i + 1);
  }
  return parts.length === 4 ? { pattern: parts[1], replacement: parts[2], flags: parts[3] } : null;
}

/** Null when it names a group that the pattern lacks. */
export function parseReplacement(text: string, groupCount: number): Piece[] | null {
  const pieces: Piece[] = [];
  for (const [whole, hex, escaped, reference] of text.matchAll(/\\x([\da-fA-F]{2})|\\(.?)|\$(\d+|[&+`'])|.[^\\$]*/gs)) {
    if (hex !== undefined) pieces.push(String.fromCharCode(Number.parseInt(hex, 16)));
    else if (escaped !== undefined) pieces.push(CONTROLS.get(escaped) ?? escaped);
    else if (reference === undefined) pieces.push(whole);
    else if (reference === '`' || reference === "'") pieces.push({ side: reference === '`' ? 'before' : 'after' });
    else if (Number(reference) > groupCount) return null;
    else pieces.push(reference === '&' ? 0 : reference === '+' ? groupCount : Number(reference));
  }
  return pieces;
}

function textOf(piece: Piece, subject: string, found: Int32Array): string {
  if (typeof piece === 'string') return piece;
  if (typeof piece === 'number') return subject.slice(found[2 * piece], found[2 * piece + 1]);
  return piece.side === 'before' ? subject.slice(0, found[0]) : subject.slice(found[1]);
}

export function replace(
  subject: string,
  next: (start: number) => ReturnType<Pattern['exec']>,
  pieces: readonly Piece[],
  everywhere: boolean,
): string {
  const result = new TextBuilder();
  let copied = 0;
  for (let start = 0; start <= subject.length; ) {
    const found = next(start);
    if (found === null) break;
    result.add(subject.slice(copied, found[0]));
    noteWork(pieces.length);
    for (const piece of pieces) result.add(textOf(piece, subject, found));
    copied = found[1];
    if (!everywhere) break;
    start = copied > start ? copied : start + (isLead(subject.charCodeAt(start)) ? 2 : 1);
  }
  result.add(subject.slice(copied));
  return result.finish();
}
