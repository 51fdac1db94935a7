import { rowsOf } from '../../../../runtime/host/store/store.ts';

/** A store without a disk, a thread or a clock, that does as little at each step as a real one ever may. */
export class MemoryStore {
  #tables = new Map();
  #batch = new Map();
  #rows = null;
  #made = [];
  #expected;

  /** `describe` gives what the world is like now. */
  constructor(journal, describe) {
    this.use(journal, describe);
    for (const table of journal.tables) this.#tables.set(table, new Map());
  }

  use(journal, describe) {
    this.journal = journal;
    this.describe = describe;
  }

  /** Does some slices of work. After a commit, gives what the world was like at the moment that the batch shows. */
  work(slices) {
    for (let left = slices; left > 0; left--) {
      if (this.#rows === null) {
        if (this.journal.capture(this.#batch, () => true) > 0) continue;
        this.#expected = this.describe();
        this.#rows = rowsOf(this.#batch);
      }
      const { done, value } = this.#rows.next();
      if (done) return this.#commit();
      if (value) this.#made.push(value);
    }
    return undefined;
  }

  /** Gives the rows that it wrote. */
  flush() {
    if (this.#rows !== null) this.work(Number.POSITIVE_INFINITY);
    this.work(Number.POSITIVE_INFINITY);
    return this.committed;
  }

  rows(table) {
    return [...this.#tables.get(table)].sort(([a], [b]) => a - b).values();
  }

  row(table, id) {
    return this.#tables.get(table).get(id);
  }

  #commit() {
    this.committed = this.#made.splice(0);
    for (const { table, id, data } of this.committed) {
      if (data) this.#tables.get(table).set(id, Buffer.from(data));
      else this.#tables.get(table).delete(id);
    }
    this.#rows = null;
    return this.#expected;
  }
}

/** Throws with the lines around the first difference. */
export function assertSameText(found, expected) {
  if (found === expected) return;
  const [ours, theirs] = [found.split('\n'), expected.split('\n')];
  const at = ours.findIndex((line, number) => line !== theirs[number]);
  const around = (lines) => JSON.stringify(lines.slice(Math.max(at - 8, 0), at + 4));
  throw new Error(`line ${at + 1} differs: found ${around(ours)}, expected ${around(theirs)}`);
}
