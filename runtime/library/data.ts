/** MOO values as plain JavaScript data. Text is Unicode here, and UTF-8 inside the world. */
import {
  ERRORS,
  Err,
  Float,
  fromByteString,
  intFromBig,
  isKey,
  List,
  listOf,
  MooMap,
  mapEntries,
  mapOf,
  Obj,
  toArray,
  toByteString,
  toLiteral,
  type Value,
} from '../moo/values/index.ts';
import type { World } from '../moo/world/world.ts';

export type MooData =
  /** An integer; a `bigint` when it is not a safe one. A number with a fraction is also taken, as a float. */
  | number
  | bigint
  | string
  | boolean
  | { readonly float: number }
  | { readonly object: number | bigint }
  /** Such as `E_PERM`. */
  | { readonly error: string }
  /** A waif or an anonymous object, as `toliteral()` shows it. It cannot be passed back. */
  | { readonly opaque: string }
  | readonly MooData[]
  | ReadonlyMap<MooData, MooData>;

/** Collections are filled from a work list, since values may be nested more deeply than the stack allows. */
export function toData(value: Value): MooData {
  const unfilled: (() => void)[] = [];
  function convert(part: Value): MooData {
    if (part instanceof List) {
      const items: MooData[] = [];
      unfilled.push(() => {
        for (const item of toArray(part)) items.push(convert(item));
      });
      return items;
    }
    if (!(part instanceof MooMap)) return scalarData(part);
    const entries = new Map<MooData, MooData>();
    unfilled.push(() => {
      for (const [key, item] of mapEntries(part)) entries.set(convert(key), convert(item));
    });
    return entries;
  }
  const data = convert(value);
  while (unfilled.length > 0) unfilled.pop()?.();
  return data;
}

function scalarData(value: Exclude<Value, List | MooMap>): MooData {
  if (typeof value === 'string') return fromByteString(value);
  if (typeof value !== 'object') return value;
  if (value instanceof Float) return { float: value.value };
  if (value instanceof Obj) return { object: value.id };
  return value instanceof Err ? { error: value.name } : { opaque: toLiteral(value) };
}

function refuse(what: string): never {
  throw new TypeError(`${what} is not a MOO value`);
}

const floatOf = (value: number): Float => (Number.isFinite(value) ? new Float(value) : refuse(String(value)));

export function fromData(world: World, data: MooData): Value {
  const convert = (item: MooData): Value => fromData(world, item);
  const convertKey = (key: MooData): Value =>
    isKey(convert(key)) ? convert(key) : refuse('A map with a collection for a key');
  if (typeof data === 'string')
    return /[\0\n]/.test(data) ? refuse('A string with a line feed or a NUL') : toByteString(data);
  if (typeof data === 'boolean') return data;
  if (typeof data === 'bigint') return intFromBig(data);
  if (typeof data === 'number') return Number.isSafeInteger(data) ? data + 0 : floatOf(data);
  if (typeof data !== 'object' || data === null) return refuse(String(data));
  if (Array.isArray(data)) return listOf(data.map(convert));
  if (data instanceof Map) return mapOf([...data].map(([key, item]) => [convertKey(key), convert(item)]));
  if ('float' in data) return floatOf(data.float);
  if ('object' in data) return world.obj(intFromBig(BigInt(data.object)));
  return ('error' in data && ERRORS.find(({ name }) => name === data.error)) || refuse(JSON.stringify(data));
}
