import type { Value } from '../../values/index.ts';

/** Numbers what MOOcode has opened. Numbers count up, and start again from 1 once nothing is open. */
export class HandleTable<Item> {
  readonly items = new Map<number, Item>();
  private last = 0;

  get(handle: Value): Item | undefined {
    return typeof handle === 'number' ? this.items.get(handle) : undefined;
  }

  add(item: Item): number {
    if (this.items.size === 0) this.last = 0;
    this.items.set(++this.last, item);
    return this.last;
  }

  delete(handle: Value): void {
    this.items.delete(handle as number);
  }
}
