import { appliedFilesOf } from '../../../host/applied-files.ts';
import type { StoreReader } from '../../../host/store/read.ts';
import { newWorld } from '../../code/new-world.ts';
import type { ConnectionRecord, TaskRecords } from '../../tasks/task-records.ts';
import {
  type Anon,
  fromByteString,
  type Int,
  type List,
  NOTHING,
  type Obj,
  type Value,
  Waif,
} from '../../values/index.ts';
import { Program, type ProgramOptions } from '../../world/program.ts';
import type { Settings, World } from '../../world/world.ts';
import { restoreTasks } from '../saved-tasks/restore.ts';
import { Version } from '../textdump/format.ts';
import { LineReader } from '../textdump/line-reader.ts';
import { buildHierarchies } from '../textdump/read.ts';
import { type Draft, readObject } from '../textdump/read-objects.ts';
import { readConnections, readTasks } from '../textdump/read-tasks.ts';
import { type Input, ValueReader } from '../textdump/read-values.ts';
import { FIRST_SERIAL, LARGE_VALUE, Ledger, WorldRow } from './format.ts';

export interface StoredWorld {
  /** Its tasks are queued. */
  readonly world: World;
  readonly version: number | undefined;
  readonly connections: readonly ConnectionRecord[];
  readonly ledger: Ledger;
}

class RowReader extends ValueReader {
  readonly ledger = new Ledger();
  readonly large = new Map<Int, Value>();
  /** The waifs that some row names. */
  readonly named = new Set<Waif>();
  /** What the row that is being read describes. */
  holder: unknown;
  private readonly waifsById = new Map<number, Waif>();

  override ofType(type: Int): Value {
    if (type !== LARGE_VALUE) return super.ofType(type);
    const id = Number(this.lines.integer());
    const value = this.large.get(id) ?? this.lines.fail(`there is no large value ${id}`);
    const { largeValues } = this.ledger;
    largeValues.set(this.holder, (largeValues.get(this.holder) ?? new Map()).set(value, id));
    return value;
  }

  override anonymousNumbered(id: Int): Anon {
    return this.identified(super.anonymousNumbered(id), Number(id));
  }

  waifNumbered(id: number): Waif {
    if (!this.waifsById.has(id)) this.waifsById.set(id, this.identified(new Waif(NOTHING, NOTHING), id));
    return this.waifsById.get(id) as Waif;
  }

  noteSerial(id: number): void {
    this.ledger.nextSerial = Math.max(this.ledger.nextSerial, id + 1);
  }

  protected override startWaif(): Waif {
    const waif = this.waifNumbered(Number(this.lines.integer()));
    this.named.add(waif);
    return waif;
  }

  private identified<Mortal extends Anon | Waif>(mortal: Mortal, id: number): Mortal {
    this.ledger.ids.set(mortal, id);
    this.noteSerial(id);
    return mortal;
  }
}

class Loader {
  private readonly lines: LineReader;
  private readonly values: RowReader;
  private readonly input: Input;

  constructor(
    private readonly store: StoreReader,
    private readonly name: string,
    private readonly world: World,
  ) {
    this.lines = new LineReader(Buffer.alloc(0), name);
    this.values = new RowReader(this.lines, world);
    this.input = { lines: this.lines, values: this.values, world, version: Version.LATEST, recentAccess: new Map() };
  }

  load(): StoredWorld {
    const { world, values, input } = this;
    const [maxObject, version] = this.worldRow(WorldRow.NUMBERS).integers(2, 2, 'two numbers').map(Number);
    world.maxObject = maxObject;
    world.objects.allot(maxObject + 1);
    for (const id of this.rows('large_values')) {
      values.noteSerial(id);
      values.large.set(id, values.value());
    }
    this.worldRow(WorldRow.PLAYERS);
    world.players = values.value() as List;
    this.readObjects();
    this.readPrograms();
    const finalized = this.readWaifs();
    world.options.load();
    this.readTasks();
    appliedFilesOf(world).read(this.store);
    values.ledger.leftovers.push(...finalized.filter((waif) => !values.named.has(waif)));
    if (world.anonymous.size + world.waifs.length > 0) world.collector.noteLoaded();
    this.worldRow(WorldRow.CONNECTIONS);
    return { world, version: version || undefined, connections: readConnections(input), ledger: values.ledger };
  }

  /** Turns to each row, and gives its id. */
  private *rows(table: string): Generator<number> {
    for (const [id, data] of this.store.rows(table)) {
      this.lines.turnTo(data, `row ${id} of "${table}"`);
      this.values.holder = id;
      yield id;
    }
  }

  private worldRow(id: number): LineReader {
    this.lines.turnTo(this.store.row('world', id), `row ${id} of "world"`);
    this.values.holder = `world ${id}`;
    return this.lines;
  }

  private objectNumbered(id: number): Obj | Anon {
    if (id >= FIRST_SERIAL) return this.values.anonymousNumbered(id);
    return id >= 0 && id <= this.world.maxObject ? this.world.obj(id) : this.lines.fail(`#${id} is out of range`);
  }

  private readObjects(): void {
    const drafts: Draft[] = [];
    for (const id of this.rows('objects')) {
      const self = this.objectNumbered(id);
      this.values.holder = self;
      drafts.push(readObject(this.input, self, id));
    }
    buildHierarchies(this.input, drafts, this.name);
  }

  private readPrograms(): void {
    const { lines } = this;
    let known: [text: string, options: ProgramOptions | null] = ['null', null];
    for (const id of this.rows('programs')) {
      for (const verb of this.objectNumbered(id).record?.verbs ?? lines.fail('there is no such object')) {
        const text = lines.text();
        if (text !== known[0]) known = [text, JSON.parse(fromByteString(text))];
        verb.program = known[1] && new Program(lines.text(), known[1]);
      }
    }
  }

  /** Gives those whose `recycle` verbs have run. */
  private readWaifs(): Waif[] {
    const { lines, values, world } = this;
    const finalized: Waif[] = [];
    for (const id of this.rows('waifs')) {
      const waif = values.waifNumbered(id);
      waif.classObject = values.object();
      waif.classObject.mayHaveWaifs = true;
      waif.owner = values.object();
      (lines.integer() === 0 ? world.waifs : finalized).push(waif);
      const layout = waif.classObject.record?.layout;
      for (let count = lines.count(); count > 0; count--) {
        const [key, value] = [lines.text(), values.value()];
        const definition = layout?.definitions[layout.slotOf(key)];
        if (definition !== undefined) waif.values.set(definition, value);
      }
    }
    for (const waif of finalized) values.ledger.finalized.add(waif);
    return finalized;
  }

  private readTasks(): void {
    const { world, input } = this;
    const found: { id: number; due: number; serial: number; records: TaskRecords }[] = [];
    for (const id of this.rows('tasks')) {
      const [due, serial] = this.lines.line().split(' ').map(Number);
      found.push({ id, due, serial, records: readTasks(input) });
      this.values.ledger.taskIds.add(id);
    }
    this.worldRow(WorldRow.UNRESUMABLE_TASKS);
    const all = [...found.sort((a, b) => a.serial - b.serial).map(({ records }) => records), readTasks(input)];
    restoreTasks(world, {
      forked: all.flatMap(({ forked }) => forked),
      suspended: all.flatMap(({ suspended }) => suspended),
      interrupted: all.flatMap(({ interrupted }) => interrupted),
    });
    // A textdump's notation has only whole seconds.
    for (const { id, due, records } of found) {
      const waiting = world.tasks.find(id);
      if (waiting && records.interrupted.length === 0) waiting.due = due;
    }
  }
}

export function readMooStore(store: StoreReader, name: string, settings: Partial<Settings>): StoredWorld {
  return new Loader(store, name, newWorld(settings)).load();
}
