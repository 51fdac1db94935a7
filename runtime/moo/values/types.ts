import { TypeCode } from '../../../compiler/moo/vocabulary.ts';
import type { Attached } from './attachments.ts';
import type { MapNode } from './map.ts';

/** A `number` when it is a safe integer, a `bigint` only beyond, so `===` is equality. Never `-0`. */
export type Int = number | bigint;

/** A string holds bytes: every code unit is below 256. */
export type Value = Int | string | boolean | Float | Obj | Err | List | MooMap | Anon | Waif;

/** Always finite. */
export class Float {
  constructor(readonly value: number) {}
}

/** Interned: get one from `world.obj(id)`. */
export class Obj {
  /** Null when the number is not a valid object. */
  record: Attached<'record'> | null = null;
  /** False only if it owns nothing but itself, so that recycling it need not search the world. */
  mayOwn = false;
  /** False only if it is the class of no waif. */
  mayHaveWaifs = false;

  constructor(readonly id: Int) {}
}

/** No world has negative objects, so all worlds share these. */
export const NOTHING = new Obj(-1);
export const AMBIGUOUS_MATCH = new Obj(-2);
export const FAILED_MATCH = new Obj(-3);

/** Interned: see `ERRORS`. */
export class Err {
  constructor(
    readonly code: number,
    readonly name: string,
    readonly message: string,
  ) {}
}

/** Marks a size that nobody has needed yet. */
export const UNMEASURED = -1;

/**
 * A view of the first `length` elements of `items`. The array may be longer, because appending
 * shares it with longer lists: never read past `length`, and never change it.
 */
export class List {
  constructor(
    readonly items: Value[],
    readonly length: number,
    /** The size; `UNMEASURED`; or, below that, the negative of an upper bound. See `size.ts`. */
    public bytes: number,
  ) {}

  /** `offset` counts from 0, and must be in range. */
  at(offset: number): Value {
    return this.items[offset];
  }
}

/** A persistent sorted map; its operations are in `map.ts`. */
export class MooMap {
  /** Marks the nodes that it may change while only one variable refers to it: see `owned-map.ts`. */
  stamp = 0;

  constructor(
    public root: MapNode,
    public size: number,
    /** As a list's. */
    public bytes: number,
    /** When each key without an order was set: see `unordered-keys.ts`. */
    readonly arrivals: MooMap | null,
    /** Where string keys may be: see `map-search.ts`. */
    public hints: Map<string, number> | null,
  ) {}
}

let nextSerial = 0;

export class Anon {
  /** Orders map keys. */
  readonly serial: number = nextSerial++;
  /** The collector's: the number of the last marking that reached it. */
  mark = 0;
  /** Null once the object is invalid. */
  record: Attached<'record'> | null = null;
}

export class Waif {
  /** Orders map keys. */
  readonly serial: number = nextSerial++;
  /** The collector's: the number of the last marking that reached it. */
  mark = 0;
  /** The properties that are not clear. Entries whose definition the class has lost mean nothing. */
  readonly values = new Map<Attached<'property'>, Value>();

  constructor(
    public classObject: Obj,
    public owner: Obj,
  ) {
    classObject.mayHaveWaifs = true;
  }
}

export function isInt(value: unknown): value is Int {
  return typeof value === 'number' || typeof value === 'bigint';
}

/** Wraps to 64 bits and picks the representation. */
export function intFromBig(value: bigint): Int {
  const wrapped = BigInt.asIntN(64, value);
  return wrapped >= -9007199254740991n && wrapped <= 9007199254740991n ? Number(wrapped) : wrapped;
}

export function typeOf(value: Value): number {
  if (typeof value === 'string') return TypeCode.STR;
  if (typeof value !== 'object') return typeof value === 'boolean' ? TypeCode.BOOL : TypeCode.INT;
  if (value instanceof Obj) return TypeCode.OBJ;
  if (value instanceof List) return TypeCode.LIST;
  return rarerTypeOf(value);
}

function rarerTypeOf(value: Err | Float | MooMap | Anon | Waif): number {
  if (value instanceof Err) return TypeCode.ERR;
  if (value instanceof Float) return TypeCode.FLOAT;
  if (value instanceof MooMap) return TypeCode.MAP;
  return value instanceof Anon ? TypeCode.ANON : TypeCode.WAIF;
}

export function isTrue(value: Value): boolean {
  if (typeof value === 'number') return value !== 0;
  if (typeof value === 'string') return value.length !== 0;
  return value instanceof List ? value.length !== 0 : isRarerTrue(value);
}

function isRarerTrue(value: Value): boolean {
  if (typeof value !== 'object') return value !== false;
  return value instanceof MooMap ? value.size !== 0 : value instanceof Float && value.value !== 0;
}

/** The record of a valid object, anonymous or not; null for anything else. */
export function recordOf(value: Value): Attached<'record'> | null {
  return value instanceof Obj || value instanceof Anon ? value.record : null;
}
