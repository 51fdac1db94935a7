import { AMBIGUOUS_MATCH, FAILED_MATCH, type Int, NOTHING, Obj } from '../values/index.ts';

const SPECIAL = [NOTHING, AMBIGUOUS_MATCH, FAILED_MATCH];

/** Interns object numbers. Numbers that were never allotted are held weakly, since a loop can name any amount. */
export class ObjectTable {
  private readonly allotted: Obj[] = [];
  private readonly strays = new Map<Int, WeakRef<Obj>>();
  private readonly sweeper = new FinalizationRegistry<Int>((id) => {
    if (this.strays.get(id)?.deref() === undefined) this.strays.delete(id);
  });

  get(id: Int): Obj {
    if (typeof id === 'number' && id < this.allotted.length && id >= -SPECIAL.length) {
      return id >= 0 ? this.allotted[id] : SPECIAL[-id - 1];
    }
    let object = this.strays.get(id)?.deref();
    if (object === undefined) {
      object = new Obj(id);
      this.strays.set(id, new WeakRef(object));
      this.sweeper.register(object, id);
    }
    return object;
  }

  /** Holds every number below `count` for good. A number must be allotted before it is given a record. */
  allot(count: number): void {
    for (let id = this.allotted.length; id < count; id++) {
      this.allotted.push(this.strays.get(id)?.deref() ?? new Obj(id));
      this.strays.delete(id);
    }
  }
}
