import type { Obj } from '../values/index.ts';
import type { ObjectRecord } from './record.ts';

/** One `add_property`. Its identity is what inline caches compare, so a rename makes a new one. */
export class PropertyDefinition {
  constructor(
    readonly name: string,
    /** The name, case folded. */
    readonly key: string,
    readonly definer: ObjectRecord,
  ) {}
}

export const PropertyFlag = { READ: 1, WRITE: 2, CHOWN: 4 } as const;

/** Who owns one object's copy of a property. Immutable, so that objects can share it. */
export class Access {
  constructor(
    readonly owner: Obj,
    readonly flags: number,
  ) {}
}

/**
 * Which property each of an object's slots holds: its first parent's whole layout, then what further
 * parents add, then its own. A property thus has one slot number all the way down a chain of first
 * parents. Immutable; an object with one parent and no properties of its own shares the parent's.
 */
export class Layout {
  private slots: Map<string, number> | null = null;

  constructor(readonly definitions: readonly PropertyDefinition[]) {}

  /** `key` is case folded. -1 when absent. */
  slotOf(key: string): number {
    this.slots ??= new Map(this.definitions.map((definition, slot) => [definition.key, slot]));
    return this.slots.get(key) ?? -1;
  }
}

export const EMPTY_LAYOUT = new Layout([]);
