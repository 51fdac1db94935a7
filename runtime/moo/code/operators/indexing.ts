/** Reading and replacing parts of lists, strings and maps, and the handlers that waifs have for it. */
import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import {
  characterAtPosition,
  charactersBetween,
  countCharacters,
  offsetOf,
  pairs,
} from '../../../host/text/code-points.ts';
import { enter } from '../../tasks/calls.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { withoutWaiting } from '../../tasks/unwinding.ts';
import { LONG_TEXT, partOfLongText } from '../../values/growing-text.ts';
import {
  checkMap,
  compareAsListed,
  E_INTRPT,
  E_INVARG,
  E_INVIND,
  E_RANGE,
  E_TYPE,
  EMPTY_MAP,
  type Int,
  isInt,
  isKey,
  List,
  listOf,
  MooMap,
  mapEdgeKey,
  mapEntries,
  mapGet,
  mapOf,
  mapSet,
  paceReading,
  raise,
  replaceAt,
  replaceForOwner,
  replaceInPlace,
  replaceRange,
  settled,
  sublist,
  toArray,
  typeMismatch,
  typeOf,
  type Value,
  Waif,
} from '../../values/index.ts';
import { isWizard } from '../../world/record.ts';
import { findCallableVerb } from '../../world/verb.ts';
import { checkKey, checkText, length } from './collections.ts';

const { INT, STR, LIST, MAP, WAIF } = TypeCode;

/** `undefined` when the position is out of range. */
export function findCharacter(text: string, position: number): string | undefined {
  if (position < 1 || position > text.length) return undefined;
  if (pairs.seen) return characterAtPosition(text, position - 1);
  return text.length < LONG_TEXT ? text[position - 1] : partOfLongText(text, position - 1, position);
}

/** `undefined` when the key is out of range. */
export function lookUp(frame: Frame, base: Value, key: Value): Value | undefined {
  if (typeof base === 'string' && typeof key === 'number') return findCharacter(base, key);
  if (base instanceof MooMap) return isKey(key) ? mapGet(base, key) : raise(E_TYPE);
  if (base instanceof Waif) return askWaif(frame, base, ':_index', [key]);
  if (!isInt(key) || !(base instanceof List || typeof base === 'string')) raise(E_TYPE);
  return key >= 1 && key <= base.length ? (base as List).at((key as number) - 1) : undefined;
}

function callHandler(frame: Frame, waif: Waif, name: string, args: Value[]): Outcome {
  const record = waif.classObject.record ?? raise(E_INVIND);
  const verb = (isWizard(record.owner) && findCallableVerb(record, name)) || raise(E_TYPE);
  return enter(frame, verb, waif, name, listOf(args));
}

/** Only code that began before the world had any handler gets here, and it has no place to resume at. */
function askWaif(frame: Frame, waif: Waif, name: string, args: Value[]): Value {
  frame.world.compiler.expectWaifIndexing();
  return withoutWaiting(() => callHandler(frame, waif, name, args));
}

/** These three stand in for the usual operators in a world whose waifs can be indexed. */
export function indexOrWait(frame: Frame, base: Value, key: Value): Outcome {
  if (base instanceof Waif) return callHandler(frame, base, ':_index', [key]);
  return lookUp(frame, base, key) ?? raise(E_RANGE);
}

export function descendOrWait(frame: Frame, base: Value, key: Value): Outcome {
  return base instanceof Waif ? callHandler(frame, base, ':_index', [key]) : descend(frame, base, key);
}

/** `owned` is given when a variable holds the base: it is the list that only the variable refers to, if any. */
export function setIndexOrWait(frame: Frame, base: Value, key: Value, value: Value, owned?: Value | null): Outcome {
  if (base instanceof Waif) return callHandler(frame, base, ':_set_index', [key, value]);
  if (owned === undefined) return setIndex(frame, base, key, value);
  const isInPlace = base === owned && base instanceof List && typeof key === 'number';
  return isInPlace && replaceInPlace(base, key - 1, value) ? base : setInCopy(frame, base, key, value);
}

/** Reads an element that is about to be changed inside. */
export function descend(frame: Frame, base: Value, key: Value): Value {
  if (base instanceof List) return lookUp(frame, base, isInt(key) ? key : typeMismatch(key, INT)) ?? raise(E_RANGE);
  if (base instanceof MooMap) return mapGet(base, checkKey(key)) ?? raise(E_RANGE);
  return base instanceof Waif ? askWaif(frame, base, ':_index', [key]) : typeMismatch(base, LIST, MAP, WAIF);
}

function edgeKey(base: Value, end: 0 | -1): Value {
  // For an empty map, ToastStunt has a hidden value that sorts just after the errors.
  if (base instanceof MooMap) return mapEdgeKey(base, end) ?? E_INTRPT;
  if (typeof base !== 'string' && !(base instanceof List)) typeMismatch(base, STR, LIST, MAP);
  return end === 0 ? Math.min(base.length, 1) : base.length;
}

export function firstKey(base: Value): Value {
  return edgeKey(base, 0);
}

export function lastKey(base: Value): Value {
  if (typeof base === 'string') return countCharacters(base);
  return base instanceof List ? base.length : edgeKey(base, -1);
}

/** A range within a list or a string; `undefined` for any other. */
export function usualRange(base: Value, from: Value, to: Value): Value | undefined {
  if (typeof from === 'number' && typeof to === 'number' && from >= 1) {
    if (typeof base === 'string') {
      if (from > to) return '';
      if (base.length >= LONG_TEXT && to <= base.length && !pairs.seen) return partOfLongText(base, from - 1, to);
      return charactersBetween(base, from - 1, to);
    }
    if (base instanceof List && to <= base.length) return sublist(base, from - 1, to);
  }
  return undefined;
}

function checkBounds(base: Value, from: Value, to: Value): asserts base is List | MooMap | string {
  if (base instanceof MooMap) {
    checkKey(to);
    checkKey(from);
  } else if (typeof base !== 'string' && !(base instanceof List)) {
    typeMismatch(base, LIST, MAP, STR);
  } else if (!isInt(to) || !isInt(from)) {
    typeMismatch(isInt(to) ? from : to, INT);
  }
}

function checkPresent(map: MooMap, from: Value, to: Value): void {
  if (mapGet(map, from) === undefined || mapGet(map, to) === undefined) raise(E_RANGE);
}

export function unusualRange(base: Value, from: Value, to: Value): Value {
  checkBounds(base, from, to);
  if (base instanceof MooMap) {
    if (compareAsListed(from, to) > 0) return EMPTY_MAP;
    checkPresent(base, from, to);
    return mapOf(mapEntries(base).filter(([key]) => compareAsListed(key, from) >= 0 && compareAsListed(key, to) <= 0));
  }
  if ((from as Int) <= (to as Int)) raise(E_RANGE);
  return typeof base === 'string' ? '' : listOf([]);
}

/** Gives the changed collection. */
export function setIndex(frame: Frame, base: Value, key: Value, value: Value): Value {
  if (base instanceof MooMap) return isKey(key) ? checkMap(mapSet(base, key, value)) : raise(E_TYPE);
  if (base instanceof Waif) return askWaif(frame, base, ':_set_index', [key, value]);
  if (!isInt(key) || !(base instanceof List || (typeof base === 'string' && typeof value === 'string'))) raise(E_TYPE);
  if (key < 1 || key > length(base)) raise(E_RANGE);
  const offset = (key as number) - 1;
  if (base instanceof List) return replaceAt(base, offset, value);
  paceReading(base.length);
  if (countCharacters(value as string) !== 1) raise(E_INVARG);
  return settled(base.slice(0, offsetOf(base, offset)) + value + base.slice(offsetOf(base, offset + 1)));
}

/** As `setIndex`, but nothing else refers to a list or a map that it gives, so later writes to that can be made in place. */
export function setInCopy(frame: Frame, base: Value, key: Value, value: Value): Value {
  if (base instanceof List && typeof key === 'number' && key >= 1 && key <= base.length)
    return replaceForOwner(base, key - 1, value);
  const changed = setIndex(frame, base, key, value);
  if (!(base instanceof Waif)) return changed;
  if (changed instanceof List) return listOf(toArray(changed));
  return changed instanceof MooMap
    ? new MooMap(changed.root, changed.size, changed.bytes, changed.arrivals, null)
    : changed;
}

export function setRange(base: Value, from: Value, to: Value, value: Value): Value {
  const isAlike = typeof base === 'string' ? typeof value === 'string' : base instanceof List && value instanceof List;
  if (!isAlike && typeOf(base) !== typeOf(value)) typeMismatch(value, typeOf(base));
  checkBounds(base, from, to);
  if (base instanceof MooMap) {
    checkPresent(base, from, to);
    const entries = mapEntries(base);
    const before = entries.filter(([key]) => compareAsListed(key, from) < 0);
    const after = entries.filter(([key]) => compareAsListed(key, to) > 0);
    return checkMap(mapOf([...before, ...mapEntries(value as MooMap), ...after]));
  }
  const kept = Math.max(Number(from) - 1, 0);
  const resumed = Number(to);
  if (kept > length(base) || resumed < 0) raise(E_RANGE);
  if (base instanceof List) return replaceRange(base, kept, resumed, value as List);
  paceReading(base.length);
  return checkText(base.slice(0, offsetOf(base, kept)) + value + base.slice(offsetOf(base, resumed)));
}
