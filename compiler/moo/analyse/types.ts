/** What is known of a value: a set of kinds, and bounds for when it is an integer. */
import type { ResultType } from '../signature.ts';

export const Kind = {
  INT: 1,
  FLOAT: 2,
  STR: 4,
  OBJ: 8,
  ERR: 16,
  LIST: 32,
  MAP: 64,
  BOOL: 128,
  /** An anonymous object or a waif. */
  OTHER: 256,
  /** Only of a variable. */
  UNSET: 512,
} as const;

export interface Type {
  readonly kinds: number;
  readonly low: number;
  readonly high: number;
}

const EVERY_KIND = Kind.UNSET - 1;

/** No kinds at all means that the operation always raises; saying "anything" is safe and simpler. */
export function ofKinds(kinds: number): Type {
  const unbounded = kinds === 0 || (kinds & Kind.INT) !== 0;
  return { kinds: kinds || EVERY_KIND, low: unbounded ? -Infinity : Infinity, high: unbounded ? Infinity : -Infinity };
}

export const ANY = ofKinds(EVERY_KIND);
export const INT = ofKinds(Kind.INT);
export const FLOAT = ofKinds(Kind.FLOAT);
export const STR = ofKinds(Kind.STR);
export const OBJ = ofKinds(Kind.OBJ);
export const ERR = ofKinds(Kind.ERR);
export const LIST = ofKinds(Kind.LIST);
export const MAP = ofKinds(Kind.MAP);
export const BOOL = ofKinds(Kind.BOOL);
export const UNSET = ofKinds(Kind.UNSET);
export const ANY_OR_UNSET = ofKinds(EVERY_KIND | Kind.UNSET);

/** Bounds beyond the safe integers are dropped, since the operation that gave them may have wrapped. */
export function intBetween(low: number, high: number): Type {
  const safe = low >= Number.MIN_SAFE_INTEGER && high <= Number.MAX_SAFE_INTEGER;
  return safe ? { kinds: Kind.INT, low, high } : INT;
}

export const LARGEST_COUNT = 2 ** 31 - 1;
export const LARGEST_WORD = 2 ** 32 - 1;
export const COUNT = intBetween(0, LARGEST_COUNT);
export const ZERO_OR_ONE = intBetween(0, 1);

export const RESULT_TYPES: Record<ResultType, Type> = {
  any: ANY,
  int: INT,
  count: COUNT,
  float: FLOAT,
  number: ofKinds(Kind.INT | Kind.FLOAT),
  str: STR,
  obj: OBJ,
  err: ERR,
  list: LIST,
  map: MAP,
};

/** Whether every possible value is of one of `kinds`. */
export const is = (type: Type, kinds: number): boolean => (type.kinds & ~kinds) === 0;

export const mayBe = (type: Type, kinds: number): boolean => (type.kinds & kinds) !== 0;

/** Whether the value is always a JavaScript `number`. */
export function isSafeInt(type: Type): boolean {
  return type.kinds === Kind.INT && type.low >= Number.MIN_SAFE_INTEGER && type.high <= Number.MAX_SAFE_INTEGER;
}

export function isIntWithin(type: Type, low: number, high: number): boolean {
  return type.kinds === Kind.INT && type.low >= low && type.high <= high;
}

export function includes(outer: Type, inner: Type): boolean {
  return is(inner, outer.kinds) && inner.low >= outer.low && inner.high <= outer.high;
}

export function join(a: Type, b: Type): Type {
  if (includes(a, b)) return a;
  return { kinds: a.kinds | b.kinds, low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };
}

/** A join that gives up any bound that moved, so that the analysis of a loop ends. */
export function widen(before: Type, after: Type): Type {
  if (!mayBe(before, Kind.INT)) return join(before, after);
  const low = after.low < before.low ? -Infinity : before.low;
  return join(before, { kinds: after.kinds, low, high: after.high > before.high ? Infinity : before.high });
}

/** For a loop's first pass: a bound that leapt, as one from `%` does, has probably come to rest. */
export function widenGently(before: Type, after: Type): Type {
  const wide = widen(before, after);
  const hasLeapt = after.high > before.high + 1 && after.high <= LARGEST_WORD;
  return {
    ...wide,
    low: after.low >= 0 ? Math.max(wide.low, Math.min(before.low, 0)) : wide.low,
    high: hasLeapt ? after.high : wide.high,
  };
}

export function whenSet(type: Type): Type {
  if (!mayBe(type, Kind.UNSET)) return type;
  return type.kinds === Kind.UNSET ? ANY : { ...type, kinds: type.kinds & ~Kind.UNSET };
}
