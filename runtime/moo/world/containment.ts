/** Where objects are. These check no permissions and call no verbs. */
import {
  EMPTY_LIST,
  exactly,
  List,
  listOf,
  MapNode,
  MooMap,
  NOTHING,
  noteWork,
  type Obj,
  toArray,
  UNMEASURED,
} from '../values/index.ts';
import { type ObjectRecord, WORK_PER_OBJECT } from './record.ts';
import type { World } from './world.ts';

const LAST_MOVE_KEYS = ['source', 'time'];

/** The server's own lists are not subject to `max_list_value_bytes`. */
export function withObject(list: List, object: Obj): List {
  const items = list.length > 0 ? exactly(list) : [];
  items.push(object);
  return new List(items, list.length + 1, UNMEASURED);
}

export function withoutObject(list: List, object: Obj): List {
  const { items, length } = list;
  const position = items.indexOf(object);
  if (position < 0 || position >= length) return list;
  if (length === 1) return EMPTY_LIST;
  noteWork(length);
  return listOf(exactly(list).toSpliced(position, 1));
}

/** Whether `place` is `container`, or is anywhere inside it. */
export function isWithin(place: Obj, container: Obj): boolean {
  if (container.record?.contents.length === 0) return place === container;
  let outer = place;
  let steps = 0;
  for (; outer !== container && outer.record !== null; steps++) outer = outer.record.location;
  noteWork(steps * WORK_PER_OBJECT);
  return outer === container;
}

function arrive(world: World, record: ObjectRecord, place: Obj): void {
  if (world.recordsLastMove) {
    const values = [record.location, Math.floor(Date.now() / 1000)];
    record.lastMove = new MooMap(new MapNode(LAST_MOVE_KEYS, values, null), values.length, UNMEASURED, null, null);
  }
  record.location = place;
  world.touch(record);
}

/** `place` is valid or `#-1`, and not within the object. `position` counts from 1; 0 is the end. */
export function setLocation(world: World, record: ObjectRecord, place: Obj, position = 0): void {
  const self = record.self as Obj;
  const from = record.location.record;
  if (from !== null) {
    from.contents = withoutObject(from.contents, self);
    world.touch(from);
  }
  const to = place.record;
  if (to !== null) {
    const isLast = position === 0 || position > to.contents.length;
    to.contents = isLast
      ? withObject(to.contents, self)
      : listOf(toArray(to.contents).toSpliced(position - 1, 0, self));
    world.touch(to);
  }
  arrive(world, record, place);
}

/** Sends all that is in an object to `#-1`. */
export function emptyOut(world: World, record: ObjectRecord): void {
  if (record.contents.length === 0) return;
  for (const inside of toArray(record.contents)) arrive(world, (inside as Obj).record as ObjectRecord, NOTHING);
  record.contents = EMPTY_LIST;
  world.touch(record);
}
