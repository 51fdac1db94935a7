/** Hears of every change to a MOO, and gives a store images of what has changed. */
import { type AppliedFiles, appliedFilesOf } from '../../../host/applied-files.ts';
import type { Batch, Journal } from '../../../host/store/store.ts';
import { isDoomed } from '../../tasks/collector/collector.ts';
import type { ConnectionRecord } from '../../tasks/task-records.ts';
import { type List, Obj, Waif } from '../../values/index.ts';
import { type Layout, waifDefinitions } from '../../world/layout.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { World } from '../../world/world.ts';
import { unresumableTasks } from '../saved-tasks/restore.ts';
import { writeTasks } from '../textdump/write-tasks.ts';
import type { Output } from '../textdump/write-values.ts';
import { Ledger, TABLES, WorldRow } from './format.ts';
import { Images } from './images.ts';

const IMAGES_BETWEEN_CLOCKS = 32;

function haveSameWaifs(a: Layout, b: Layout): boolean {
  const [ours, theirs] = [waifDefinitions(a), waifDefinitions(b)];
  return ours.length === theirs.length && ours.every((definition, at) => definition === theirs[at]);
}

export class MooJournal implements Journal {
  readonly tables = TABLES;
  private readonly ledger: Ledger;
  private readonly images: Images;
  private readonly records: ObjectRecord[] = [];
  private readonly waifs = new Set<Waif>();
  private readonly deadWaifs: Waif[];
  private readonly taskIds = new Set<number>();
  private readonly files: AppliedFiles;
  /** The layout that each class had when its waifs were saved. */
  private readonly classLayouts = new Map<Obj, Layout>();
  private readonly worldRows = new Map<number, (output: Output) => void>();
  private maxObject: number | undefined;
  private players: List | undefined;
  private connections = '';

  /** `saved` comes from reading the store. Without it, everything counts as changed. */
  constructor(
    private readonly world: World,
    /** The format of the textdump that the world began as. */
    private readonly version: number | undefined,
    connections: readonly ConnectionRecord[],
    saved?: Ledger,
  ) {
    this.ledger = saved ?? new Ledger();
    this.deadWaifs = this.ledger.leftovers.splice(0);
    this.images = new Images(this.ledger);
    for (const record of [...world.records(), ...world.anonymous].reverse()) {
      record.dirty = saved === undefined;
      if (saved) this.images.noteSaved(record);
      else this.records.push(record);
    }
    for (const waif of world.waifs) {
      if (saved) this.noteClass(waif);
      else this.noteWaif(waif);
    }
    for (const id of this.ledger.taskIds) if (!world.tasks.find(id)) this.taskIds.add(id);
    for (const { task } of world.tasks.all()) if (!this.ledger.taskIds.has(task.id)) this.taskIds.add(task.id);
    this.files = appliedFilesOf(world);
    this.files.keepInStore(saved === undefined);
    this.worldRows.set(WorldRow.UNRESUMABLE_TASKS, (output) => writeTasks(output, unresumableTasks(world)));
    this.noteConnections(connections);
    this.listen();
  }

  get isAtRest(): boolean {
    return this.world.tasks.turns.current === null;
  }

  noteConnections(connections: readonly ConnectionRecord[]): void {
    const pairs = connections.map(({ player, listener }) => `${player.id} ${listener.id}`);
    const text = [`${pairs.length} active connections with listeners`, ...pairs].join('\n');
    if (text !== this.connections) this.worldRows.set(WorldRow.CONNECTIONS, ({ lines }) => lines.line(text));
    this.connections = text;
  }

  capture(batch: Batch, isLate: () => boolean): number {
    this.world.enter();
    this.images.writer.batch = batch;
    if (this.captureObjects(batch, isLate) && this.captureWaifs(isLate) && this.captureTasks(batch, isLate)) {
      this.captureWorld(batch);
      this.files.capture(batch);
    }
    return this.records.length + this.deadWaifs.length + this.waifs.size + this.taskIds.size;
  }

  private captureObjects(batch: Batch, isLate: () => boolean): boolean {
    const { records, images } = this;
    for (let record = records.pop(); record !== undefined; record = records.pop()) {
      record.dirty = false;
      batch.set(record.self, images.object(record.self));
      if (record.self instanceof Obj) {
        if (record.self.mayHaveWaifs) this.checkClass(record.self);
        if (record.self.record !== record) this.files.noteDestroyed(Number(record.self.id));
      }
      if (records.length % IMAGES_BETWEEN_CLOCKS === 1 && isLate()) return false;
    }
    return true;
  }

  private listen(): void {
    const { world, ledger, taskIds } = this;
    world.onChange = (changed) => (changed instanceof Waif ? this.noteWaif(changed) : this.records.push(changed));
    world.tasks.onChange = ({ id }, waiting) => {
      if (waiting !== null || ledger.taskIds.has(id)) taskIds.add(id);
      else taskIds.delete(id);
    };
    world.collector.onDoomed = (doomed) => {
      for (const mortal of doomed) if (mortal instanceof Waif) this.forget(mortal);
    };
  }

  private noteWaif(waif: Waif): void {
    this.waifs.add(waif);
  }

  private forget(waif: Waif): void {
    this.waifs.delete(waif);
    if (this.ledger.ids.has(waif)) this.deadWaifs.push(waif);
  }

  private noteClass({ classObject }: Waif): void {
    if (classObject.record && !this.classLayouts.has(classObject))
      this.classLayouts.set(classObject, classObject.record.layout);
  }

  /** Waifs lose a property with their class, which nothing reports. */
  private checkClass(classObject: Obj): void {
    const [before, now] = [this.classLayouts.get(classObject), classObject.record?.layout];
    if (before === undefined || now === undefined || before === now) return;
    this.classLayouts.set(classObject, now);
    if (haveSameWaifs(before, now)) return;
    for (const waif of this.world.waifs) if (waif.classObject === classObject) this.noteWaif(waif);
  }

  private captureWaifs(isLate: () => boolean): boolean {
    const { waifs, images, deadWaifs } = this;
    for (let waif = deadWaifs.pop(); waif !== undefined; waif = deadWaifs.pop()) {
      images.removeWaif(waif);
      if (deadWaifs.length % IMAGES_BETWEEN_CLOCKS === 1 && isLate()) return false;
    }
    for (const waif of waifs) {
      waifs.delete(waif);
      // A `recycle` verb may write to its own waif.
      if (isDoomed(waif) && !this.ledger.ids.has(waif)) continue;
      this.noteClass(waif);
      images.addWaif(waif);
      if (waifs.size % IMAGES_BETWEEN_CLOCKS === 1 && isLate()) return false;
    }
    return true;
  }

  private captureTasks(batch: Batch, isLate: () => boolean): boolean {
    const { taskIds, images, ledger } = this;
    for (const id of taskIds) {
      taskIds.delete(id);
      const waiting = this.world.tasks.find(id);
      if (waiting) ledger.taskIds.add(id);
      else ledger.taskIds.delete(id);
      batch.set(id, waiting ? images.task(waiting) : [images.writer.rowOf(id, 'tasks', id)]);
      if (taskIds.size > 0 && isLate()) return false;
    }
    return true;
  }

  private captureWorld(batch: Batch): void {
    const { maxObject, players } = this.world;
    const { worldRows, version = 0 } = this;
    if (maxObject !== this.maxObject)
      worldRows.set(WorldRow.NUMBERS, ({ lines }) => lines.line(`${maxObject} ${version}`));
    if (players !== this.players) worldRows.set(WorldRow.PLAYERS, ({ values }) => values.value(players));
    this.maxObject = maxObject;
    this.players = players;
    if (worldRows.size === 0) return;
    for (const [id, write] of worldRows)
      batch.set(`world ${id}`, this.images.writer.later(`world ${id}`, 'world', id, write));
    worldRows.clear();
  }
}
