import { BUILTIN_PROPERTIES } from '../../../compiler/moo/vocabulary.ts';
import type { Obj } from '../values/index.ts';
import type { ObjectRecord } from './record.ts';

export const BUILT_IN_PROPERTIES: ReadonlySet<string> = new Set(BUILTIN_PROPERTIES);

/** One `add_property`. Its identity is what inline caches compare, so a rename makes a new one. */
export class PropertyDefinition {
  /** Only a world from an older server has such a property, and a built-in one may hide it. */
  readonly hasBuiltinName: boolean;

  constructor(
    readonly name: string,
    /** The name, case folded. */
    readonly key: string,
    readonly definer: ObjectRecord,
  ) {
    this.hasBuiltinName = BUILT_IN_PROPERTIES.has(key);
  }
}

export const PropertyFlag = { READ: 1, WRITE: 2, CHOWN: 4 } as const;

/** Who owns one object's copy of a property. Immutable, so that objects can share it. */
export class Access {
  constructor(
    readonly owner: Obj,
    readonly flags: number,
  ) {}
}

const SEARCHES_BEFORE_INDEX = 4;

/**
 * Which property each of an object's slots holds: its first parent's whole layout, then what further
 * parents add, then its own. A property thus has one slot number all the way down a chain of first
 * parents. Immutable; an object with one parent and no properties of its own shares the parent's.
 */
export class Layout {
  private slots: Map<string, number> | null = null;
  private waifSlots: Map<string, number> | null = null;
  private searches = 0;

  constructor(
    readonly definitions: readonly PropertyDefinition[],
    /** The first slot of each definer's properties, in the order of the lineage. */
    readonly runs: readonly number[],
  ) {}

  /** `key` is case folded. -1 when absent. */
  slotOf(key: string): number {
    return this.slots === null ? this.search(key) : (this.slots.get(key) ?? -1);
  }

  /** Many layouts are replaced or forgotten after a few lookups, so the index is made only when it is earned. */
  private search(key: string): number {
    const { definitions } = this;
    // Multiple inheritance can bring one name in twice; the first in the lineage wins.
    if (++this.searches > SEARCHES_BEFORE_INDEX) {
      const order = slotsInLineageOrder(this).reverse();
      this.slots = new Map(order.map((slot) => [definitions[slot].key, slot]));
    }
    for (const start of this.runs) {
      const { definer } = definitions[start];
      for (let slot = start; slot < definitions.length && definitions[slot].definer === definer; slot++) {
        if (definitions[slot].key === key) return slot;
      }
    }
    return -1;
  }

  /** `shorter` lacks only the last slot, and no object has it any more. */
  takeIndexOf(shorter: Layout): void {
    const slot = shorter.definitions.length;
    this.searches = shorter.searches;
    this.slots = shorter.slots?.set(this.definitions[slot].key, slot) ?? null;
    shorter.slots = null;
  }

  /** As `slotOf` for `:key`, without building that string each time. */
  waifSlotOf(key: string): number {
    this.waifSlots ??= new Map(
      this.definitions.flatMap(({ key }, slot) => (key[0] === ':' ? [[key.slice(1), slot]] : [])),
    );
    return this.waifSlots.get(key) ?? -1;
  }
}

export const EMPTY_LAYOUT = new Layout([], []);

/** The layout that an object's parents and own properties give it. */
export function layoutFor(parents: readonly ObjectRecord[], own: readonly PropertyDefinition[]): Layout {
  const base = parents.length === 0 ? EMPTY_LAYOUT : parents[0].layout;
  if (parents.length <= 1 && own.length === 0) return base;
  const definitions = base.definitions.slice();
  const runs = base.runs.slice();
  if (parents.length > 1) {
    const definers = new Set(runs.map((start) => definitions[start].definer));
    for (const { layout } of parents.slice(1)) {
      for (const start of layout.runs) {
        const { definer } = layout.definitions[start];
        if (definers.has(definer)) continue;
        definers.add(definer);
        runs.push(definitions.length);
        for (let slot = start; layout.definitions[slot]?.definer === definer; slot++) {
          definitions.push(layout.definitions[slot]);
        }
      }
    }
  }
  if (own.length > 0) runs.unshift(definitions.length);
  return runs.length === base.runs.length ? base : new Layout(definitions.concat(own), runs);
}

/** The slots in the order of a textdump: an object's own properties, then those of each ancestor. */
export function slotsInLineageOrder({ definitions, runs }: Layout): number[] {
  const slots: number[] = [];
  for (const start of runs) {
    const { definer } = definitions[start];
    for (let slot = start; slot < definitions.length && definitions[slot].definer === definer; slot++) slots.push(slot);
  }
  return slots;
}

/** The properties that a class gives its waifs, in the order of a textdump. */
export function waifDefinitions(layout: Layout): PropertyDefinition[] {
  return slotsInLineageOrder(layout)
    .map((slot) => layout.definitions[slot])
    .filter(({ name }) => name.startsWith(':'));
}

const accesses = new WeakMap<Obj, Access[]>();

/** Interned, since a world has millions of slots and few owners. */
export function accessOf(owner: Obj, flags: number): Access {
  owner.mayOwn = true;
  let byFlags = accesses.get(owner);
  if (byFlags === undefined) {
    byFlags = [];
    accesses.set(owner, byFlags);
  }
  byFlags[flags] ??= new Access(owner, flags);
  return byFlags[flags];
}
