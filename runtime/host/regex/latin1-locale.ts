/** The classes and cases that a Latin-1 locale gives to the bytes above ASCII. */
import { ALPHANUMERIC, bothCases, type CharacterSet, LOWER, range, ranges, UPPER } from './sets.ts';

const CAPITALS = ranges('ÀÖØÞ');
/** Each is 32 above its capital. */
const PAIRED_SMALL = CAPITALS << 32n;
const SMALL = PAIRED_SMALL | ranges('ªªµµººßßÿÿ');
const LETTERS = CAPITALS | SMALL;
const PRINTABLE = range(160, 255);

/** What each class gains, by its members in ASCII. */
const GAINS = new Map<CharacterSet, CharacterSet>([
  [UPPER, CAPITALS],
  [LOWER, SMALL],
  [UPPER | LOWER, LETTERS],
  [ALPHANUMERIC, LETTERS],
  [ALPHANUMERIC | ranges('__'), LETTERS],
  [ranges('!~') ^ ALPHANUMERIC, PRINTABLE ^ LETTERS],
  [ranges('!~'), PRINTABLE],
  [ranges(' ~'), PRINTABLE],
]);

export const classInLatin1 = (ascii: CharacterSet): CharacterSet => ascii | (GAINS.get(ascii) ?? 0n);

export const bothCasesInLatin1 = (set: CharacterSet): CharacterSet =>
  bothCases(set) | ((set & CAPITALS) << 32n) | ((set & PAIRED_SMALL) >> 32n);
