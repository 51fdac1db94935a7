/** Between the values of a world and those of a file. Players choose how deep values nest, so neither way recurses. */
import { type Datum, membersOf } from '../../../../compiler/moo/objdef/index.ts';
import { inPairs } from '../../../../compiler/moo/objdef/pairs.ts';
import {
  Anon,
  EMPTY_LIST,
  ERRORS,
  Err,
  Float,
  isKey,
  List,
  listOf,
  MooMap,
  mapEntries,
  Obj,
  toArray,
  type Value,
  valueBytes,
  type Waif,
} from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { savedMap } from '../converted.ts';

/** Stands for an anonymous object that has been recycled. */
const INVALID = 'invalid';

/** Converts from the inside out: `make` gets a value and, if it has members, what they became. */
function convert<From, To>(
  root: From,
  members: (from: From) => From[] | null,
  make: (from: From, made: To[]) => To,
): To {
  const open: { readonly from: From; readonly members: From[]; readonly made: To[] }[] = [];
  for (let next = root; ; ) {
    let inner = { from: next, members: members(next) ?? [], made: [] as To[] };
    while (inner.made.length === inner.members.length) {
      const result = make(inner.from, inner.made);
      const outer = open.pop();
      if (outer === undefined) return result;
      outer.made.push(result);
      inner = outer;
    }
    open.push(inner);
    next = inner.members[inner.made.length];
  }
}

export type Complain = (code: string, message: string) => never;

export class ValueMaker {
  /** By their ids in the files. Enter them all before converting anything. */
  readonly anonymous = new Map<string, Anon>();
  readonly waifs = new Map<string, Waif>();

  constructor(private readonly world: World) {}

  value(datum: Datum, complain: Complain): Value {
    return convert<Datum, Value>(datum, membersOf, (from, made) => {
      const value = this.make(from, made, complain);
      // The collector need not remember a list that is known to be small.
      if (made.length > 0) valueBytes(value);
      return value;
    });
  }

  private make(datum: Datum, members: Value[], complain: Complain): Value {
    if (typeof datum !== 'object') return datum;
    if (Array.isArray(datum)) return members.length === 0 ? EMPTY_LIST : listOf(members);
    switch (datum.kind) {
      case 'object':
        return this.world.obj(datum.id);
      case 'error':
        return ERRORS[datum.value];
      case 'float':
        return Number.isFinite(datum.value) ? new Float(datum.value) : complain('bad-value', 'a float must be finite');
      case 'map': {
        return inPairs(members).every(([key]) => isKey(key))
          ? savedMap(members, 'the source tree')
          : complain('bad-value', 'a list or a map cannot be the key of a map');
      }
      case 'anonymous':
        if (datum.id === INVALID) return new Anon();
        return this.anonymous.get(datum.id) ?? complain('unknown-object', `#anon_${datum.id} is not defined`);
      case 'waif':
        return this.waifs.get(datum.id) ?? complain('unknown-object', `#waif_${datum.id} is not defined`);
    }
  }
}

function membersOfValue(value: Value): Value[] | null {
  if (value instanceof List) return toArray(value);
  return value instanceof MooMap ? mapEntries(value).flat() : null;
}

function idIn<Key>(ids: Map<Key, string>, key: Key): string {
  if (!ids.has(key)) ids.set(key, `${ids.size + 1}`);
  return ids.get(key) as string;
}

export class DatumMaker {
  /** Those met so far, numbered in that order. */
  readonly anonymous = new Map<Anon, string>();
  readonly waifs = new Map<Waif, string>();

  datum(value: Value): Datum {
    return convert<Value, Datum>(value, membersOfValue, (from, made) => this.make(from, made));
  }

  private make(value: Value, members: Datum[]): Datum {
    if (typeof value !== 'object') return value;
    if (value instanceof List) return members;
    if (value instanceof MooMap) return { kind: 'map', entries: inPairs(members) };
    if (value instanceof Obj) return { kind: 'object', id: value.id };
    if (value instanceof Err) return { kind: 'error', value: value.code };
    if (value instanceof Float) return { kind: 'float', value: value.value };
    if (value instanceof Anon) return { kind: 'anonymous', id: value.record ? idIn(this.anonymous, value) : INVALID };
    return { kind: 'waif', id: idIn(this.waifs, value) };
  }
}
