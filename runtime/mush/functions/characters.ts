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

const lower = (text: string): string => text.toLowerCase();
const isTranslatable = (code: number): boolean => isPrintable(code) || code === 0x0a;

/** Spells out ranges such as `a-z`, which may also run downwards. */
function expandRanges(text: string): number[] {
  const codes: number[] = [];
  for (let at = 0; at < text.length && codes.length < settings.buffer_length; at++) {
    const first = text.charCodeAt(at);
    if (text[at + 1] === '-' && at + 2 < text.length) at += 2;
    const last = text.charCodeAt(at);
    if (!isTranslatable(first) || !isTranslatable(last)) fail('#-1 TR CANNOT ACCEPT NONPRINTING CHARS');
    for (let code = first; code !== last; code += Math.sign(last - first)) if (isTranslatable(code)) codes.push(code);
    codes.push(last);
  }
  return codes;
}

const UNCHANGED = Array.from({ length: 256 }, (_, code) => code);
const codesOf = remembering((ranges) => expandRanges(stripMarkup(ranges)));

function translate(text: string, find: string, replace: string): string {
  const from = codesOf(find);
  const to = codesOf(replace);
  if (from.length !== to.length) return UNEQUAL_LENGTHS;
  const table = UNCHANGED.slice();
  for (let at = 0; at < from.length; at++) table[from[at]] = to[at];
  const marked = MarkedText.parse(text);
  const bytes = Buffer.from(marked.text, 'latin1');
  for (let at = 0; at < bytes.length; at++) bytes[at] = table[bytes[at]];
  return marked.withText(bytes.toString('latin1')).slice();
}

/** For each code, whether it is one of the characters. */
const holesOf = remembering((characters) => {
  const bare = stripMarkup(characters);
  return UNCHANGED.map((code) => bare.includes(String.fromCharCode(code)));
});

function merge(text: string, other: string, characters: string): string {
  const source = MarkedText.parse(other);
  if (source.length !== visibleLength(text)) return UNEQUAL_LENGTHS;
  const holes = holesOf(characters || ' ');
  let offset = 0;
  return betweenTags(text, (run) => {
    let result = '';
    for (let start = 0, end = 0; start < run.length; start = end) {
      const isHole = holes[run.charCodeAt(start)];
      while (end < run.length && holes[run.charCodeAt(end)] === isHole) end++;
      result += isHole ? source.slice(offset + start, offset + end) : run.slice(start, end);
    }
    offset += run.length;
    return result;
  });
}

export const characters = group('Strings', {
  capstr: define('text', 'Puts the first character in capitals.', (_, text) => capitalize(text), GREEDY),
  ucstr: define('text', 'The text in capitals.', (_, text) => betweenTags(text, upper), GREEDY),
  lcstr: define('text', 'The text in lower case.', (_, text) => betweenTags(text, lower), GREEDY),
  ucstr2: definePlain('text', 'Like `ucstr` without markup, and a sharp s becomes SS.', (_, text) =>
    upper(text).replaceAll('\xdf', 'SS'),
  ),
  lcstr2: definePlain('text', 'Like `lcstr` without markup.', (_, text) => lower(text)),
  isword: definePlain('text', 'Whether the text is all letters.', (_, text) =>
    /^[A-Za-z\xaa\xb5\xba\xc0-\xd6\xd8-\xf6\xf8-\xff]+$/.test(text),
  ),
  ord: definePlain('character', 'The Latin-1 code of a character.', (_, character) => {
    if (character.length !== 1) return '#-1 FUNCTION (ORD) EXPECTS ONE CHARACTER';
    return isPrintable(character.charCodeAt(0)) ? character.charCodeAt(0) : UNPRINTABLE;
  }),
  chr: definePlain('code', 'The character with a Latin-1 code.', (_, number) => {
    const code = exactUnsigned(number);
    if (code > 255) return "#-1 THIS ISN'T UNICODE";
    return isPrintable(code) ? String.fromCharCode(code) : UNPRINTABLE;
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
    (_, text, template) => (text.length === template.length ? accented(text, template) : UNEQUAL_LENGTHS),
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
    (_, text, other, holes) => merge(text, other, holes),
  ),
});
