import { characterOf, countCharacters, isCodePoint, pairs } from '../../host/text/code-points.ts';
import { lowerText, upperText } from '../../host/text/letter-case.ts';
import { StandIns, TooManyCharacters } from '../../host/text/stand-ins.ts';
import { isLatin1 } from '../../host/text/utf8.ts';
import { worldText } from '../../host/text/world-text.ts';
import { group } from '../eval/declare.ts';
import { accented, stripAccents, transliterate } from '../values/accents.ts';
import { Errors, fail } from '../values/errors.ts';
import { MarkedText } from '../values/marked-text.ts';
import { capitalize, stripMarkup, visibleLength } from '../values/markup.ts';
import { integerArgument } from '../values/numbers.ts';
import { remembering } from '../values/remembering.ts';
import { settings } from '../values/settings.ts';
import { betweenTags, exactUnsigned, isPrintable, UNEQUAL_LENGTHS } from '../values/text-operations.ts';
import { isTrue } from '../values/value.ts';
import { upper } from '../world/text.ts';
import { define, definePlain, GREEDY } from './define.ts';

const SPECIAL = /[()[\]{}$^%,;\\]/g;
const UNPRINTABLE = '#-1 UNPRINTABLE CHARACTER';

/** Ranges are spelled out, and one could span all of Unicode. */
const MOST_CODES = 0x10000;

const lower = (text: string): string => (worldText.isUnicode && !isLatin1(text) ? lowerText(text) : text.toLowerCase());

function capitals(text: string): string {
  const within = upper(text);
  // These two have their capitals beyond Latin-1.
  return worldText.isUnicode && (within.includes('ÿ') || within.includes('µ')) ? upperText(within) : within;
}

const isTranslatable = (code: number): boolean => (isPrintable(code) && isCodePoint(code)) || code === 0x0a;

/** Spells out ranges such as `a-z`, which may also run downwards. */
function expandRanges(ranges: string): number[] {
  const text = [...ranges];
  const codes: number[] = [];
  for (let at = 0; at < text.length && codes.length < settings.buffer_length; at++) {
    const first = text[at].codePointAt(0) as number;
    if (text[at + 1] === '-' && at + 2 < text.length) at += 2;
    const last = text[at].codePointAt(0) as number;
    if (!isTranslatable(first) || !isTranslatable(last)) fail('#-1 TR CANNOT ACCEPT NONPRINTING CHARS');
    for (let code = first; code !== last && codes.length < MOST_CODES; code += Math.sign(last - first))
      if (isTranslatable(code)) codes.push(code);
    codes.push(last);
  }
  return codes;
}

const UNCHANGED = Array.from({ length: 256 }, (_, code) => code);
const codesOf = remembering((ranges) => expandRanges(stripMarkup(ranges)));

function translateWide(text: string, from: readonly number[], to: readonly number[]): string {
  const table = new Map(from.map((code, at) => [code, to[at]]));
  const counterpart = (character: string): string => {
    const code = character.codePointAt(0) as number;
    return characterOf(table.get(code) ?? code);
  };
  return MarkedText.parse(betweenTags(text, (run) => run.replace(/./gsu, counterpart))).slice();
}

function translate(text: string, find: string, replace: string): string {
  const from = codesOf(find);
  const to = codesOf(replace);
  if (from.length !== to.length) return UNEQUAL_LENGTHS;
  if (worldText.isUnicode && !isLatin1(text + find + replace)) return translateWide(text, from, to);
  const table = UNCHANGED.slice();
  for (let at = 0; at < from.length; at++) table[from[at]] = to[at];
  const marked = MarkedText.parse(text);
  const bytes = Buffer.from(marked.text, 'latin1');
  for (let at = 0; at < bytes.length; at++) bytes[at] = table[bytes[at]];
  return marked.withText(bytes.toString('latin1')).slice();
}

/** Tells whether a code is that of one of the characters. */
const holesOf = remembering((characters) => {
  const bare = stripMarkup(characters);
  const isAmong = (code: number): boolean => bare.includes(String.fromCharCode(code));
  const latin1 = UNCHANGED.map(isAmong);
  return (code: number): boolean => (code > 0xff ? isAmong(code) : latin1[code]);
});

/** Runs what takes each code unit for a character. */
function byCharacter(texts: readonly string[], run: (narrowed: string[]) => string): string {
  const standIns = new StandIns();
  try {
    return standIns.restore(run(texts.map((text) => standIns.narrow(text))));
  } catch (error) {
    if (error instanceof TooManyCharacters) return Errors.characters;
    throw error;
  }
}

const accent = (text: string, template: string): string =>
  text.length === template.length ? accented(text, template) : UNEQUAL_LENGTHS;

function merge(text: string, other: string, characters: string): string {
  const source = MarkedText.parse(other);
  if (source.length !== visibleLength(text)) return UNEQUAL_LENGTHS;
  const holes = holesOf(characters || ' ');
  let offset = 0;
  return betweenTags(text, (run) => {
    let result = '';
    for (let start = 0, end = 0; start < run.length; start = end) {
      const isHole = holes(run.charCodeAt(start));
      while (end < run.length && holes(run.charCodeAt(end)) === isHole) end++;
      result += isHole ? source.slice(offset + start, offset + end) : run.slice(start, end);
    }
    offset += run.length;
    return result;
  });
}

export const characters = group('Strings', {
  capstr: define('text', 'Puts the first character in capitals.', (_, text) => capitalize(text), GREEDY),
  ucstr: define('text', 'The text in capitals.', (_, text) => betweenTags(text, capitals), GREEDY),
  lcstr: define('text', 'The text in lower case.', (_, text) => betweenTags(text, lower), GREEDY),
  ucstr2: definePlain('text', 'Like `ucstr` without markup, and a sharp s becomes SS.', (_, text) =>
    capitals(text).replaceAll('\xdf', 'SS'),
  ),
  lcstr2: definePlain('text', 'Like `lcstr` without markup.', (_, text) => lower(text)),
  isword: definePlain('text', 'Whether the text is all letters.', (_, text) => /^[\p{L}\p{M}]+$/u.test(text)),
  ord: definePlain(
    'character',
    'The code of a character: in Latin-1, or with `--unicode` in Unicode.',
    (_, character) => {
      if (countCharacters(character) !== 1) return '#-1 FUNCTION (ORD) EXPECTS ONE CHARACTER';
      return isPrintable(character.charCodeAt(0)) ? (character.codePointAt(0) as number) : UNPRINTABLE;
    },
  ),
  chr: definePlain('code', 'The character with a code: in Latin-1, or with `--unicode` in Unicode.', (_, number) => {
    const code = exactUnsigned(number);
    if (worldText.isUnicode ? !isCodePoint(code) : code > 255) return "#-1 THIS ISN'T UNICODE";
    return isPrintable(code) ? characterOf(code) : UNPRINTABLE;
  }),
  beep: definePlain(
    '[count]',
    'From one to five bell characters.',
    (_, number = '1') => {
      const count = integerArgument(number);
      return count >= 1 && count <= 5 ? '\x07'.repeat(count) : Errors.range;
    },
    { restrictions: ['admin'] },
  ),
  accent: define(
    'text, template',
    'Accents each letter as the character under it in the template says.',
    (_, text, template) =>
      pairs.seen ? byCharacter([text, template], ([a, b]) => accent(a, b)) : accent(text, template),
  ),
  stripaccents: define('text[, thorough]', 'Replaces accented letters with plain ones.', (_, text, thorough = '') =>
    isTrue(thorough) ? transliterate(text) : stripAccents(text),
  ),
  secure: define(
    'text',
    'Replaces the characters that evaluation treats specially with spaces.',
    (_, text) => text.replace(SPECIAL, ' '),
    GREEDY,
  ),
  escape: define(
    'text',
    'Escapes the text so that one evaluation gives it back.',
    (_, text) => text && `\\${text[0]}${text.slice(1).replace(SPECIAL, '\\$&')}`,
    GREEDY,
  ),
  tr: define('text, find, replace', 'Translates characters, with ranges such as `a-z`.', (_, text, find, replace) =>
    translate(text, find, replace),
  ),
  merge: define(
    'text, other, characters',
    'Fills the places that hold certain characters from another text.',
    (_, text, other, holes) =>
      pairs.seen ? byCharacter([text, other, holes], ([a, b, c]) => merge(a, b, c)) : merge(text, other, holes),
  ),
});
