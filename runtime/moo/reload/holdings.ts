/**
 * What objects hold in their properties, by name, apart from their layouts. A value thus survives the move of its
 * property to another definer, and permissions that only followed a parent's go on following, as they do in a tree.
 */
import type { Obj, Value } from '../values/index.ts';
import { heirsOf, inheritedAccess, parentsFirst } from '../world/inheritance.ts';
import type { Access } from '../world/layout.ts';
import { setSlotAccess, setSlotValue } from '../world/properties.ts';
import type { ObjectRecord } from '../world/record.ts';
import type { World } from '../world/world.ts';

export interface Holding {
  /** Undefined is clear. */
  value?: Value;
  /** Undefined when they are the ones that inheriting gives. */
  access?: Access;
}

export const isSameAccess = (a: Access | undefined, b: Access | undefined): boolean =>
  a?.owner === b?.owner && a?.flags === b?.flags;

/** With several parents, a name can come in twice. */
export function keyOf({ layout }: ObjectRecord, slot: number): string {
  const { key, definer } = layout.definitions[slot];
  return layout.slotOf(key) === slot ? key : `${key}\n${(definer.self as Obj).id}`;
}

function holdingsOf(record: ObjectRecord): Map<string, Holding> {
  const holdings = new Map<string, Holding>();
  for (const [slot, { definer }] of record.layout.definitions.entries()) {
    const [value, access] = [record.values[slot], record.access[slot]];
    const follows = definer !== record && isSameAccess(access, inheritedAccess(record, slot));
    if (value !== undefined || !follows)
      holdings.set(keyOf(record, slot), { value, access: follows ? undefined : access });
  }
  return holdings;
}

export class Holdings {
  private readonly heirs: Set<ObjectRecord>;
  private readonly byRecord: Map<ObjectRecord, Map<string, Holding>>;

  /** The changes to come may affect the heirs of `reshaped`, and only the objects themselves in `others`. */
  constructor(reshaped: readonly ObjectRecord[], others: readonly ObjectRecord[]) {
    this.heirs = heirsOf(reshaped);
    this.byRecord = new Map([...new Set([...others, ...this.heirs])].map((record) => [record, holdingsOf(record)]));
  }

  /** Change it, and `restore` applies that. */
  of(record: ObjectRecord, key: string): Holding {
    const holdings = this.byRecord.get(record) as Map<string, Holding>;
    if (!holdings.has(key)) holdings.set(key, {});
    return holdings.get(key) as Holding;
  }

  /** Writes everything into the layouts as they now are. Gives the values that have no property left. */
  restore(world: World): [record: ObjectRecord, key: string, value: Value][] {
    const others = [...this.byRecord.keys()].filter((record) => !this.heirs.has(record));
    return [...others, ...parentsFirst(this.heirs)].flatMap((record) => {
      const holdings = this.byRecord.get(record) as Map<string, Holding>;
      for (let slot = 0; slot < record.values.length; slot++) {
        const key = keyOf(record, slot);
        const { value, access = inheritedAccess(record, slot) } = holdings.get(key) ?? {};
        holdings.delete(key);
        if (value !== record.values[slot]) setSlotValue(world, record, slot, value);
        if (!isSameAccess(access, record.access[slot])) setSlotAccess(world, record, slot, access.owner, access.flags);
      }
      return [...holdings].flatMap(([key, { value }]) =>
        value === undefined ? [] : [[record, key, value] satisfies [ObjectRecord, string, Value]],
      );
    });
  }
}
