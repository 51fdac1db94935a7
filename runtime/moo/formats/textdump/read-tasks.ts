import {
  type BuiltinRecord,
  type CallRecord,
  type ConnectionRecord,
  type ForkedRecord,
  type FrameRecord,
  type InterruptedRecord,
  NEVER,
  type StackRecord,
  type SuspendedRecord,
  type TaskRecords,
  type Variables,
} from '../../tasks/task-records.ts';
import { Anon, EMPTY_MAP, type Value } from '../../values/index.ts';
import { Version } from './format.ts';
import { parseInteger } from './line-reader.ts';
import type { Input } from './read-values.ts';

const DEFAULT_MAX_DEPTH = 50;

export function readTasks(input: Input): TaskRecords {
  const { lines, version } = input;
  const section = <T>(label: string, read: (input: Input) => T): T[] => {
    lines.place = `the ${label}`;
    return lines.repeat(lines.countOf(label), () => read(input));
  };
  section('clocks', () => lines.line());
  const forked = section('queued tasks', readForked);
  const suspended = endsEarly(input) ? [] : section('suspended tasks', readSuspended);
  const hasInterrupted = version >= Version.INTERRUPTED_TASKS && !endsEarly(input);
  return { forked, suspended, interrupted: hasInterrupted ? section('interrupted tasks', readInterrupted) : [] };
}

/** Older servers end the file before the sections that they did not have. */
function endsEarly({ lines, version }: Input): boolean {
  return version < Version.ANONYMOUS && lines.atEnd;
}

export function readConnections(input: Input): ConnectionRecord[] {
  const { lines, world } = input;
  if (endsEarly(input)) return [];
  lines.place = 'the active connections';
  const [, count] = lines.match(/^(\d{1,15}) active connections( with listeners)?$/, '"N active connections"');
  return lines.repeat(lines.checkCount(Number(count)), () => {
    const [player, listener = 0] = lines.integers(1, 2, 'a player and a listener');
    return { player: world.obj(player), listener: world.obj(listener) };
  });
}

function readForked(input: Input): ForkedRecord {
  const { lines, version } = input;
  const [, firstLine, start, id] = lines.integers(4, 4, 'the four numbers of a forked task');
  const call = readCall(input);
  const variables = readVariables(input);
  return { id: Number(id), start, firstLine: Number(firstLine), call, variables, version, source: lines.program() };
}

function readSuspended(input: Input): SuspendedRecord {
  const [start, id, type] = input.lines.integers(2, 3, 'the time and id of a suspended task');
  const value = type === undefined ? 0 : input.values.ofType(type);
  // A 32-bit server writes "never" as the largest time that it has, or as -1.
  const isEndless = start < 0 || start === 2 ** 31 - 1;
  return { id: Number(id), start: isEndless ? NEVER : start, value, stack: readStack(input) };
}

function readInterrupted(input: Input): InterruptedRecord {
  const [, id, status] = input.lines.match(/^(-?\d{1,15}) ?(.*)$/s, 'the id of an interrupted task');
  return { id: Number(id), status, stack: readStack(input) };
}

function readStack(input: Input): StackRecord {
  const { lines, values, version } = input;
  const local = version >= Version.TASK_LOCAL ? values.value() : EMPTY_MAP;
  const [top, rootVector, builtinNumber, maxDepth = DEFAULT_MAX_DEPTH] = lines
    .integers(3, 4, "the numbers of a task's stack")
    .map(Number);
  const frames = lines.repeat(lines.checkCount(top) + 1, () => readFrame(input));
  return { local, rootVector, builtinNumber, maxDepth, frames };
}

function readFrame(input: Input): FrameRecord {
  const { lines, values } = input;
  let { version } = input;
  if (version >= Version.LANGUAGE_VERSIONS) {
    version = Number(lines.match(/^language version (\d+)$/, '"language version N"')[1]);
    if (version > Version.LATEST) lines.fail(`language version ${version} is unknown`);
  }
  const source = lines.program();
  const variables = readVariables(input);
  const stack = lines.repeat(lines.countOf('rt_stack slots in use'), () => values.stackSlot());
  const call = readCall(input);
  const temporary = values.optional();
  const [pc, step, errorPc = pc] = lines.integers(2, 3, "the numbers of a frame's position").map(Number);
  const via = step === 0 ? null : readBuiltin(input, step, call.self);
  const frame = { version, source, variables, stack, call, temporary, pc, errorPc, via };
  return input.version < Version.HIERARCHY_LISTS ? { ...frame, isLambdaMoo: true } : frame;
}

function readVariables({ lines, values }: Input): Variables {
  return lines.repeat(lines.countOf('variables'), () => [lines.text(), values.optional()] as const);
}

function readCall({ lines, values, world, version }: Input): CallRecord {
  values.optional();
  const self = version >= Version.THIS_VALUE ? values.value() : undefined;
  const definer = version >= Version.ANONYMOUS ? values.value() : undefined;
  const threaded = version < Version.THREAD_MODE || lines.integer() !== 0;
  const [receiver, , , player, , programmer, definerId, , debug] = lines.integers(9, 9, 'the nine numbers of a call');
  // Four lines that once held the words of the command.
  lines.repeat(4, () => lines.line());
  return {
    self: self ?? world.obj(receiver),
    receiver: world.obj(receiver),
    definer: definer ?? world.obj(definerId),
    player: world.obj(player),
    programmer: world.obj(programmer),
    debug: debug !== 0,
    threaded,
    name: lines.text(),
    names: lines.text(),
  };
}

function readBuiltin(input: Input, step: number, self: Value): BuiltinRecord {
  let builtin = input.lines.line();
  let indirections = 0;
  for (; builtin === 'call_function'; indirections++) {
    builtin = input.lines.match(/^bf_call_function data: fname = (.*)$/, 'the state of call_function()')[1];
  }
  const data = readBuiltinData(input, builtin, self);
  return indirections === 0 ? { builtin, step, data } : { builtin, step, data, indirections };
}

const MOVE_STATE = /^bf_move data: what = (-?\d{1,20}), where = (-?\d{1,20})(?:, position = (-?\d{1,20}))?$/;
const OBJECT_STATE = /^bf_(?:create|recycle) data: oid = (-?\d{1,20})(?:, cont = -?\d+)?$/;

function readBuiltinData({ lines, world }: Input, builtin: string, self: Value): Value[] {
  if (builtin === 'move') {
    const [, what, where, position = '0'] = lines.match(MOVE_STATE, 'the state of move()');
    return [world.obj(parseInteger(what)), world.obj(parseInteger(where)), parseInteger(position)];
  }
  if (builtin !== 'create' && builtin !== 'recreate' && builtin !== 'recycle') return [];
  const [, id] = lines.match(OBJECT_STATE, `the state of ${builtin}()`);
  // An anonymous object has no number to write, but it is the `this` of the verb that was called.
  return [self instanceof Anon ? self : world.obj(parseInteger(id))];
}
