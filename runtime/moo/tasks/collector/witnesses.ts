/**
 * Where a marking found its mortals. Values never change, so while each of those places holds what it held, they
 * are all still alive, and marking again would find nothing.
 */
import { Anon, Obj, type Value } from '../../values/index.ts';
import type { Layout } from '../../world/layout.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { Mortal } from './reachability.ts';

/** Checking more places than this after every task would cost more than it saves. */
const MOST_HOLDERS = 64;

type Holder = ObjectRecord | Mortal;

interface Testimony {
  readonly holder: Holder;
  readonly layout: Layout | undefined;
  readonly held: readonly (Value | undefined)[];
}

function recordBehind(holder: Holder): ObjectRecord | null {
  return 'self' in holder ? holder : holder instanceof Anon ? holder.record : holder.classObject.record;
}

function heldBy(holder: Holder): readonly (Value | undefined)[] {
  return 'classObject' in holder ? [...holder.values.values()] : (recordBehind(holder)?.values ?? []);
}

function stillHolds({ holder, layout, held }: Testimony): boolean {
  const now = heldBy(holder);
  const isKept = (value: Value | undefined, slot: number): boolean =>
    value === now[slot] || typeof value !== 'object' || value instanceof Obj;
  return recordBehind(holder)?.layout === layout && held.every(isKept);
}

export class Witnesses {
  /** Null once some mortal was found that they cannot speak for. */
  private testimonies: Testimony[] | null = [];

  add(holder: Holder): void {
    if (this.testimonies?.length === MOST_HOLDERS) this.dismiss();
    this.testimonies?.push({ holder, layout: recordBehind(holder)?.layout, held: [...heldBy(holder)] });
  }

  dismiss(): void {
    this.testimonies = null;
  }

  get vouchForAll(): boolean {
    return this.testimonies?.every(stillHolds) ?? false;
  }
}
