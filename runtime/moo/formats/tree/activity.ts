/** Tasks and connections as MOO values, which is how a tree's `world` block holds them. One description serves both ways. */

import {
  type Activity,
  type BuiltinRecord,
  type CallRecord,
  type ConnectionRecord,
  type ForkedRecord,
  type FrameRecord,
  type InterruptedRecord,
  StackMarker,
  type StackRecord,
  type StackSlot,
  type SuspendedRecord,
  type Variables,
} from '../../tasks/task-records.ts';
import { type Int, isInt, List, listOf, MooMap, mapGet, mapOf, Obj, toArray, type Value } from '../../values/index.ts';
import { Version } from '../textdump/format.ts';

/** Reports what was wanted at the place that is being read. */
export type Mismatch = (wanted: string) => never;

interface Shape<Data> {
  /** `undefined` leaves a field out. */
  write(data: Data): Value | undefined;
  read(value: Value | undefined, mismatch: Mismatch): Data;
}

function plain<Data extends Value>(wanted: string, fits: (value: Value) => boolean): Shape<Data> {
  return {
    write: (data) => data,
    read: (value, mismatch) => (value !== undefined && fits(value) ? (value as Data) : mismatch(wanted)),
  };
}

function optional<Data, Absent extends null | undefined>(shape: Shape<Data>, absent: Absent): Shape<Data | Absent> {
  return {
    write: (data) => (data === absent ? undefined : shape.write(data as Data)),
    read: (value, mismatch) => (value === undefined ? absent : shape.read(value, mismatch)),
  };
}

function many<Item>(item: Shape<Item>): Shape<Item[]> {
  return {
    write: (items) => listOf(items.map((data) => item.write(data) as Value)),
    read: (value, mismatch) =>
      value instanceof List ? toArray(value).map((member) => item.read(member, mismatch)) : mismatch('a list'),
  };
}

function fields<Data>(shapes: { [Name in keyof Data]-?: Shape<Data[Name]> }): Shape<Data> {
  const names = Object.keys(shapes) as (keyof Data & string)[];
  return {
    write: (data) =>
      mapOf(
        names
          .map((name): [string, Value | undefined] => [name, shapes[name].write(data[name])])
          .filter((entry): entry is [string, Value] => entry[1] !== undefined),
      ),
    read(value, mismatch) {
      const map = value instanceof MooMap ? value : mismatch('a map');
      const field = (name: keyof Data & string) =>
        shapes[name].read(mapGet(map, name), (wanted) => mismatch(`${wanted} in "${name}"`));
      return Object.fromEntries(names.map((name) => [name, field(name)])) as Data;
    },
  };
}

const anything = plain<Value>('a value', () => true);
const small = plain<number>('an integer', (value) => typeof value === 'number');
const between = (least: number, most: number): Shape<number> =>
  plain(`an integer from ${least} to ${most}`, (value) => typeof value === 'number' && value >= least && value <= most);
const version = between(0, Version.LATEST);
const id = between(-(2 ** 32), 2 ** 32);
const integer = plain<Int>('an integer', isInt);
const text = plain<string>('a string', (value) => typeof value === 'string');
const flag = plain<boolean>('true or false', (value) => typeof value === 'boolean');
const object = plain<Obj>('an object', (value) => value instanceof Obj);

export const OBJECTS = many(object);

const source: Shape<string> = {
  write: (code) => many(text).write(code.split('\n')),
  read: (value, mismatch) => many(text).read(value, mismatch).join('\n'),
};

/** `{name, value}`, or `{name}` when unset. */
const variables: Shape<Variables> = many<Variables[number]>({
  write: ([name, value]) => listOf(value === undefined ? [name] : [name, value]),
  read(pair, mismatch) {
    const [name, value] = many(anything).read(pair, mismatch);
    return [text.read(name, mismatch), value];
  },
});

/** `{}` when empty, `{value}`, or a marker such as `{"catch", 1}`. */
const stackSlot: Shape<StackSlot> = {
  write: (slot) => listOf(slot instanceof StackMarker ? [slot.kind, slot.value] : slot === undefined ? [] : [slot]),
  read(value, mismatch) {
    const [first, second] = many(anything).read(value, mismatch);
    if (second === undefined) return first;
    const kind = first === 'catch' || first === 'finally' ? first : mismatch('"catch" or "finally"');
    return new StackMarker(kind, small.read(second, mismatch));
  },
};

const call = fields<CallRecord>({
  self: anything,
  receiver: object,
  definer: anything,
  player: object,
  programmer: object,
  debug: flag,
  threaded: flag,
  name: text,
  names: text,
});

const builtinCall = fields<BuiltinRecord>({
  builtin: plain<string>("a builtin's name", (value) => typeof value === 'string' && /^\w+$/.test(value)),
  step: between(1, 255),
  data: many(anything),
  indirections: optional(between(0, 2 ** 20), undefined),
});

const frame = fields<FrameRecord>({
  version,
  source,
  variables,
  stack: many(stackSlot),
  call,
  temporary: optional(anything, undefined),
  pc: small,
  errorPc: small,
  via: optional(builtinCall, null),
  isLambdaMoo: optional(flag, undefined),
});

const stack = fields<StackRecord>({
  local: anything,
  rootVector: small,
  builtinNumber: small,
  maxDepth: small,
  frames: {
    write: many(frame).write,
    read: (value, mismatch) =>
      value instanceof List && value.length > 0 ? many(frame).read(value, mismatch) : mismatch('frames'),
  },
});

const FORKED = many(fields<ForkedRecord>({ id, start: integer, firstLine: small, call, variables, version, source }));
const SUSPENDED = many(fields<SuspendedRecord>({ id, start: integer, value: anything, stack }));
const INTERRUPTED = many(fields<InterruptedRecord>({ id, status: text, stack }));
const CONNECTIONS = many(fields<ConnectionRecord>({ player: object, listener: object }));

/** Gives the items of the `world` block's entry of that name; none when it is absent. */
export type EntryReader = <Item>(name: string, shape: Shape<Item[]>) => Item[];

export function readActivity(entry: EntryReader): Activity {
  return {
    tasks: {
      forked: entry('forked_tasks', FORKED),
      suspended: entry('suspended_tasks', SUSPENDED),
      interrupted: entry('interrupted_tasks', INTERRUPTED),
    },
    pendingFinalization: entry('pending_finalization', many(anything)),
    connections: entry('connections', CONNECTIONS),
  };
}

/** Only the entries that are not empty. */
export function activityEntries({ tasks, pendingFinalization, connections }: Activity): [string, Value][] {
  const entry = <Item>(name: string, shape: Shape<Item[]>, items: readonly Item[]): [string, Value][] =>
    items.length === 0 ? [] : [[name, shape.write([...items]) as Value]];
  return [
    ...entry('forked_tasks', FORKED, tasks.forked),
    ...entry('suspended_tasks', SUSPENDED, tasks.suspended),
    ...entry('interrupted_tasks', INTERRUPTED, tasks.interrupted),
    ...entry('pending_finalization', many(anything), pendingFinalization),
    ...entry('connections', CONNECTIONS, connections),
  ];
}
