/** How a MOO lies in a store. Rows are in the notation of a textdump, with the differences named here. */
import type { Anon, Value, Waif } from '../../values/index.ts';

export const TABLES = ['world', 'objects', 'programs', 'waifs', 'tasks', 'large_values', 'sources'] as const;

/** The rows of the table `world`. */
export const WorldRow = { NUMBERS: 1, PLAYERS: 2, CONNECTIONS: 3, UNRESUMABLE_TASKS: 4 } as const;

/** The type code of a value that has a row of its own, so that it is not written again while it stays the same. */
export const LARGE_VALUE = 100;

/** Anonymous objects, waifs and large values take their ids from one series, which starts above every object number. */
export const FIRST_SERIAL = 2 ** 40;

/** What has been given an id, and what the store holds of it. Reading a store fills it, and saving keeps it up. */
export class Ledger {
  readonly ids = new WeakMap<Anon | Waif, number>();
  /** By what holds them: an object, or the id of a waif or of a task. */
  readonly largeValues = new Map<unknown, Map<Value, number>>();
  readonly taskIds = new Set<number>();
  /** The waifs that have rows although their `recycle` verbs have run, which may have kept them alive. */
  readonly finalized = new WeakSet<Waif>();
  /** Those of them that nothing held when the store was read. */
  readonly leftovers: Waif[] = [];
  nextSerial = FIRST_SERIAL;

  idOf(mortal: Anon | Waif): number {
    let id = this.ids.get(mortal);
    if (id === undefined) {
      id = this.nextSerial++;
      this.ids.set(mortal, id);
    }
    return id;
  }
}
