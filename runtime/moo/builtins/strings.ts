/** Searching and changing strings. */

import { characterFrom, countCharacters, offsetOf, pairs, positionAt } from '../../host/text/code-points.ts';
import { compareCodePoints, lowerText, upperText } from '../../host/text/letter-case.ts';
import { isAscii } from '../../host/text/utf8.ts';
import { worldText } from '../../host/text/world-text.ts';
import {
  E_INVARG,
  foldCase,
  foldToSearch,
  indexCaseless,
  indexExact,
  isTrue,
  lastIndexCaseless,
  lastIndexExact,
  limits,
  listOf,
  noteWork,
  pace,
  raise,
  SLOT_BYTES,
  scratchBytes,
  TextBuilder,
  tooLarge,
  type Value,
} from '../values/index.ts';
import { builtin } from './declare.ts';

function isLetter(code: number): boolean {
  return ((code | 32) - 97) >>> 0 < 26;
}

function mayHaveLetter(text: string): boolean {
  for (let i = 0; i < text.length; i++) if (isLetter(text.charCodeAt(i)) || text.charCodeAt(i) > 127) return true;
  return false;
}

/** A longer subject is folded once, and not again for each search. */
const LONGEST_UNFOLDED = 256;

function substitute(subject: string, what: string, replacement: string, caseMatters: boolean): string {
  noteWork(subject.length);
  const isFolded = !caseMatters && subject.length > LONGEST_UNFOLDED && mayHaveLetter(what);
  const searched = isFolded ? foldToSearch(subject, what) : subject;
  const sought = isFolded ? foldCase(what) : what;
  const isExact = caseMatters || subject.length > LONGEST_UNFOLDED;
  let at = isExact ? indexExact(searched, sought, 0) : indexCaseless(subject, what, 0);
  if (at < 0) return subject;
  const result = new TextBuilder();
  let copied = 0;
  for (; at >= 0; at = isExact ? indexExact(searched, sought, copied) : indexCaseless(subject, what, copied)) {
    result.add(subject.slice(copied, at) + replacement);
    copied = at + what.length;
  }
  result.add(subject.slice(copied));
  return result.finish();
}

const SAME_BYTES = Uint8Array.from({ length: 256 }, (_unused, code) => code);
/** Reused by every call of `translate`. A zero deletes the byte. */
const translation = new Uint8Array(256);

function translateCharacters(subject: string, from: string, to: string, caseMatters: boolean): string {
  const counterparts = new Map<string, string>();
  const targets = to[Symbol.iterator]();
  for (const source of from) {
    const target = targets.next().value ?? '';
    const [small, capital] = [lowerText(source), upperText(source)];
    counterparts.set(source, target);
    if (!caseMatters && small !== capital) counterparts.set(capital, upperText(target)).set(small, lowerText(target));
  }
  const result = new TextBuilder();
  for (const character of subject) result.add(counterparts.get(character) ?? character);
  return result.finish();
}

function translate(subject: string, from: string, to: string, caseMatters: boolean): string {
  noteWork(subject.length + from.length);
  if (worldText.isUnicode && !isAscii(subject + from + to)) return translateCharacters(subject, from, to, caseMatters);
  translation.set(SAME_BYTES);
  for (let i = 0; i < from.length; i++) {
    const source = from.charCodeAt(i);
    const target = i < to.length ? to.charCodeAt(i) : 0;
    if (caseMatters || !isLetter(source)) {
      translation[source] = target;
    } else {
      const caseBit = isLetter(target) ? 32 : 0;
      translation[source | 32] = target | caseBit;
      translation[source & ~32] = target & ~caseBit;
    }
  }
  const bytes = scratchBytes(subject.length);
  let end = 0;
  for (let i = 0; i < subject.length; i++) {
    const code = translation[subject.charCodeAt(i)];
    if (code !== 0) bytes[end++] = code;
  }
  return bytes.toString('latin1', 0, end);
}

/** No limit on lists can be set lower. */
const FEW_PARTS = 63;

function checkManyParts(count: number): void {
  if (count * SLOT_BYTES > limits.listBytes) tooLarge();
  pace(1);
}

function explode(subject: string, separator: string, keepsEmpty: boolean): Value[] {
  noteWork(subject.length);
  const parts: Value[] = [];
  for (let start = 0; start <= subject.length; ) {
    const found = subject.indexOf(separator, start);
    const end = found < 0 ? subject.length : found;
    if (keepsEmpty || end > start) parts.push(subject.slice(start, end));
    if (parts.length > FEW_PARTS) checkManyParts(parts.length);
    start = end + separator.length;
  }
  return parts;
}

export const stringBuiltins = [
  builtin({
    name: 'index',
    params: ['str subject', 'str part', 'any caseMatters?', 'int skip?'],
    returns: 'count',
    summary: 'Where the part first stands, or 0. With `skip`, positions count from after that many characters.',
    run(_frame, subject, part, caseMatters, skip) {
      const skipped = skip === undefined ? 0 : Number(skip);
      if (skipped < 0) raise(E_INVARG);
      const start = skipped && offsetOf(subject, skipped);
      if (start > subject.length) return 0;
      noteWork(subject.length);
      const isExact = caseMatters !== undefined && isTrue(caseMatters);
      const at = isExact ? indexExact(subject, part, start) : indexCaseless(subject, part, start);
      return at < 0 ? 0 : positionAt(subject, at) - skipped + 1;
    },
  }),
  builtin({
    name: 'rindex',
    params: ['str subject', 'str part', 'any caseMatters?', 'int offset?'],
    returns: 'count',
    summary: 'Where the part last stands, or 0. A negative offset leaves out that many characters at the end.',
    run(_frame, subject, part, caseMatters, offset) {
      const shift = offset === undefined ? 0 : Number(offset);
      if (shift > 0) raise(E_INVARG);
      const end = shift === 0 ? subject.length : offsetOf(subject, countCharacters(subject) + shift);
      const last = end - part.length;
      if (last < 0) return 0;
      noteWork(last);
      const isExact = caseMatters !== undefined && isTrue(caseMatters);
      const at = isExact ? lastIndexExact(subject, part, last) : lastIndexCaseless(subject, part, last);
      return positionAt(subject, at) + 1;
    },
  }),
  builtin({
    name: 'strsub',
    params: ['str subject', 'str what', 'str with', 'any caseMatters?'],
    returns: 'str',
    summary: 'Replaces every occurrence.',
    run(_frame, subject, what, replacement, caseMatters) {
      if (what.length === 0) raise(E_INVARG);
      return substitute(subject, what, replacement, caseMatters !== undefined && isTrue(caseMatters));
    },
  }),
  builtin({
    name: 'strtr',
    params: ['str subject', 'str from', 'str to', 'any caseMatters?'],
    returns: 'str',
    summary: 'Replaces each character of `from` with its counterpart in `to`, or deletes it when there is none.',
    run: (_frame, subject, from, to, caseMatters) => translate(subject, from, to, isTrue(caseMatters ?? 0)),
  }),
  builtin({
    name: 'strcmp',
    params: ['str a', 'str b'],
    returns: 'int',
    summary: 'Compares character by character, giving -1, 0 or 1.',
    run(_frame, a, b) {
      noteWork(a.length);
      if (pairs.seen) return Math.sign(compareCodePoints(a, b));
      return a === b ? 0 : a < b ? -1 : 1;
    },
  }),
  builtin({
    name: 'explode',
    params: ['str subject', 'str separator?', 'int keepEmpty?'],
    returns: 'list',
    summary: 'Splits at the first character of the separator, or at spaces.',
    run: (_frame, subject, separator, keepEmpty) =>
      listOf(explode(subject, separator ? characterFrom(separator, 0) : ' ', Boolean(keepEmpty))),
  }),
];
