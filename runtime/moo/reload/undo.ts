/** Puts objects back as they were, so that a save which fails half way leaves no trace. No task may run in between. */
import { NO_RECORDS, type ObjectRecord } from '../world/record.ts';
import type { World } from '../world/world.ts';

const copyOf = (records: ReadonlySet<ObjectRecord>) => (records === NO_RECORDS ? records : new Set(records));

export class Undo {
  private readonly states = new Map<ObjectRecord, Partial<ObjectRecord>>();
  private readonly created: ObjectRecord[] = [];
  private readonly maxObject: number;

  constructor(private readonly world: World) {
    this.maxObject = world.maxObject;
  }

  /** Call it before changing anything of these objects but their verbs, names, owners and flags. */
  keep(records: Iterable<ObjectRecord | null>): void {
    for (const record of records) {
      if (record === null || this.states.has(record)) continue;
      const { parents, parentsAreList, location, lastMove, contents, layout, access } = record;
      this.states.set(record, {
        ...{ parents, parentsAreList, location, lastMove, contents, layout, access },
        children: copyOf(record.children),
        definitions: [...record.definitions],
        values: record.values.slice(),
        verbTable: null,
        listings: null,
      });
    }
  }

  noteCreated(record: ObjectRecord): void {
    this.created.push(record);
  }

  rollBack(): void {
    for (const [record, state] of this.states) Object.assign(record, state);
    for (const record of this.created) record.self.record = null;
    this.world.maxObject = this.maxObject;
    this.world.verbGeneration++;
  }
}
