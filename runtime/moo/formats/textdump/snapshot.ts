/**
 * A world at one moment, gathered while it runs. An image is taken of each thing, and taken again if it changes, until
 * none is lacking: the images then show the world as it is.
 */
import { Shelf } from '../../../host/shelf.ts';
import type { Steps } from '../../../host/write-in-slices.ts';
import type { Activity, ConnectionRecord, StackRecord, TaskRecords, Variables } from '../../tasks/task-records.ts';
import { Anon, EMPTY_LIST, List, type Obj, toArray, type Value, Waif } from '../../values/index.ts';
import type { Layout } from '../../world/layout.ts';
import type { ObjectRecord } from '../../world/record.ts';
import type { World } from '../../world/world.ts';
import { unresumableTasks } from '../saved-tasks/restore.ts';
import { recordTasks } from '../saved-tasks/save.ts';
import { imageOf, type ObjectImage, type WaifImage, type WorldView } from './view.ts';
import { findUnwritten } from './write.ts';

/** In a world of fewer objects, the collector finds the dead sooner than anyone would notice. */
const FEW_OBJECTS = 2000;

/** A task changes the lists in its variables in place once it runs again. */
const copied = <Slot>(slot: Slot): Slot | List =>
  slot instanceof List ? new List(toArray(slot), slot.length, slot.bytes) : slot;

const copiedVariables = (variables: Variables): Variables => variables.map(([name, value]) => [name, copied(value)]);

function withOwnStack<Task extends { readonly stack: StackRecord }>(task: Task): Task {
  const frames = task.stack.frames.map((frame) => ({
    ...frame,
    variables: copiedVariables(frame.variables),
    stack: frame.stack.map(copied),
  }));
  return { ...task, stack: { ...task.stack, frames } };
}

const withOwnLists = ({ forked, suspended, interrupted }: TaskRecords): TaskRecords => ({
  forked: forked.map((task) => ({ ...task, variables: copiedVariables(task.variables) })),
  suspended: suspended.map(withOwnStack),
  interrupted: interrupted.map(withOwnStack),
});

const FIELDS = [
  'name',
  'flags',
  'owner',
  'location',
  'lastMove',
  'contents',
  'access',
  'layout',
  'parents',
  'children',
  'definitions',
  'verbs',
  'programs',
] as const satisfies readonly (keyof ObjectImage)[];
const BLANK = Object.fromEntries([...FIELDS, 'values'].map((field) => [field, undefined]));

const flattened = (image: ObjectImage): unknown[] => FIELDS.map((field): unknown => image[field]).concat(image.values);

function unflattened(items: unknown[]): ObjectImage {
  const image: Partial<Record<keyof ObjectImage, unknown>> = { ...BLANK, values: items.slice(FIELDS.length) };
  for (let at = 0; at < FIELDS.length; at++) image[FIELDS[at]] = items[at];
  return image as ObjectImage;
}

export class Snapshot implements WorldView {
  maxObject = -1;
  players = EMPTY_LIST;
  private readonly objects: Shelf;
  private readonly anonymousObjects = new Map<Anon, ObjectImage>();
  private readonly waifs = new Map<Waif, WaifImage>();
  private readonly tasks = new Map<number, TaskRecords>();
  private readonly changedRecords: ObjectRecord[] = [];
  private readonly changedWaifs = new Set<Waif>();
  private readonly changedTasks = new Set<number>();

  constructor(private readonly world: World) {
    this.objects = new Shelf(world.maxObject + 1);
  }

  numbered(id: number): ObjectImage | undefined {
    const items = this.objects.get(id);
    return items && unflattened(items);
  }

  anonymous(self: Anon): ObjectImage {
    return this.anonymousObjects.get(self) as ObjectImage;
  }

  layoutOf(self: Obj | Anon): Layout | undefined {
    return (self instanceof Anon ? this.anonymousObjects.get(self) : this.numbered(Number(self.id)))?.layout;
  }

  waif(waif: Waif): WaifImage {
    return this.waifs.get(waif) ?? waif;
  }

  /** Gives what else the world held at the moment that it shows. */
  *take(connected: () => readonly ConnectionRecord[]): Steps<Activity> {
    const { world } = this;
    const stopListening = this.listen();
    try {
      yield* this.imageAll();
      yield* this.catchUp();
    } finally {
      stopListening();
    }
    this.maxObject = world.maxObject;
    this.players = world.players;
    const activity = { tasks: this.tasksInOrder(), connections: connected(), pendingFinalization: [] };
    if (this.anonymousObjects.size + world.waifs.length === 0) return activity;
    if (this.maxObject + this.anonymousObjects.size + world.waifs.length < FEW_OBJECTS)
      return { ...activity, pendingFinalization: world.collector.pendingFinalization() };
    const mortals: Iterable<Anon | Waif>[] = [this.anonymousObjects.keys(), world.waifs.slice()];
    const pendingFinalization: Value[] = yield* findUnwritten(this, activity, mortals);
    // As on ToastStunt, a checkpoint also ends cycles.
    if (pendingFinalization.length > 0) world.collector.collectEverything();
    return { ...activity, pendingFinalization };
  }

  /** A store may be listening too. Either may clear `dirty`, since both hear whenever it is set again. */
  private listen(): () => void {
    const { world } = this;
    const [onChange, onTaskChange] = [world.onChange, world.tasks.onChange];
    world.onChange = (changed) => {
      onChange?.(changed);
      if (changed instanceof Waif) this.changedWaifs.add(changed);
      else this.changedRecords.push(changed);
    };
    world.tasks.onChange = (task, waiting) => {
      onTaskChange?.(task, waiting);
      if (waiting !== null || this.tasks.has(task.id)) this.changedTasks.add(task.id);
      else this.changedTasks.delete(task.id);
    };
    return () => {
      world.onChange = onChange;
      world.tasks.onChange = onTaskChange;
    };
  }

  /** Whatever is made from now on is heard of, so these have an end. */
  private *imageAll(): Steps {
    const { world } = this;
    const [count, anonymous, waifs] = [world.maxObject + 1, [...world.anonymous], world.waifs.slice()];
    for (const { task } of world.tasks.all()) this.changedTasks.add(task.id);
    for (let id = 0; id < count; id++) yield this.imageObject(world.obj(id));
    for (const { self } of anonymous) yield this.imageObject(self);
    for (const waif of waifs) yield this.imageWaif(waif);
  }

  private *catchUp(): Steps {
    const { changedRecords, changedWaifs, changedTasks } = this;
    const lacking = (): number => changedRecords.length + changedWaifs.size + changedTasks.size;
    while (lacking() > 0 || this.world.tasks.turns.current !== null) {
      if (lacking() === 0) yield;
      for (const id of changedTasks) {
        changedTasks.delete(id);
        this.imageTask(id);
        yield lacking();
      }
      for (const waif of changedWaifs) {
        changedWaifs.delete(waif);
        this.imageWaif(waif);
        yield lacking();
      }
      for (let record = changedRecords.pop(); record !== undefined; record = changedRecords.pop()) {
        this.imageObject(record.self);
        yield lacking();
      }
    }
  }

  private imageObject(self: Obj | Anon): undefined {
    const { record } = self;
    if (record !== null) record.dirty = false;
    if (!(self instanceof Anon))
      this.objects.set(Number(self.id), record === null ? undefined : flattened(imageOf(record)));
    else if (record === null) this.anonymousObjects.delete(self);
    else this.anonymousObjects.set(self, imageOf(record));
  }

  private imageWaif(waif: Waif): undefined {
    this.waifs.set(waif, { classObject: waif.classObject, owner: waif.owner, values: new Map(waif.values) });
  }

  private imageTask(id: number): void {
    const waiting = this.world.tasks.find(id);
    if (waiting) this.tasks.set(id, withOwnLists(recordTasks([waiting])));
    else this.tasks.delete(id);
  }

  private tasksInOrder(): TaskRecords {
    const { world } = this;
    const live = Array.from(world.tasks.ordered(), ({ task }) => this.tasks.get(task.id) as TaskRecords);
    const all = [...live, unresumableTasks(world)];
    return {
      forked: all.flatMap(({ forked }) => forked),
      suspended: all.flatMap(({ suspended }) => suspended),
      interrupted: all.flatMap(({ interrupted }) => interrupted),
    };
  }
}
