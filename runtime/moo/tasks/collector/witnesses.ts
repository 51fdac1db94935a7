/**
 * Where a marking found its mortals. Values never change, so while each of those places holds what it held, they
 * are all still alive, and marking again would find nothing.
 */
import { Anon, Obj, type Value } from '../../values/index.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { Mortal } from './reachability.ts';

/** Checking more places than this after every task would cost more than it saves. */
const MOST_PLACES = 256;

export class Witnesses {
  /** Each says whether one place is unchanged. Null once some mortal was found that they cannot speak for. */
  private checks: (() => boolean)[] | null = [];

  addSlot(record: ObjectRecord, slot: number): void {
    const value = record.values[slot];
    this.add(() => record.values[slot] === value);
  }

  /** Everything that a mortal holds, since any of it may be what keeps another alive. */
  addContents(mortal: Mortal): void {
    const record = mortal instanceof Anon ? mortal.record : mortal.classObject.record;
    const layout = record?.layout;
    this.add(() => record?.layout === layout);
    if (mortal instanceof Anon) {
      for (const [slot, value] of record?.values.entries() ?? [])
        if (record && mayHold(value)) this.addSlot(record, slot);
      return;
    }
    for (const [property, value] of mortal.values)
      if (mayHold(value)) this.add(() => mortal.values.get(property) === value);
  }

  dismiss(): void {
    this.checks = null;
  }

  get vouchForAll(): boolean {
    return this.checks?.every((isUnchanged) => isUnchanged()) ?? false;
  }

  private add(check: () => boolean): void {
    if (this.checks?.length === MOST_PLACES) this.dismiss();
    this.checks?.push(check);
  }
}

export const mayHold = (value: Value | undefined): boolean => typeof value === 'object' && !(value instanceof Obj);
