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

export function toData(value: Value): MooData {
  if (typeof value === 'string') return fromByteString(value);
  if (typeof value !== 'object') return value;
  if (value instanceof List) return toArray(value).map(toData);
  if (value instanceof MooMap) return new Map(mapEntries(value).map(([key, item]) => [toData(key), toData(item)]));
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
