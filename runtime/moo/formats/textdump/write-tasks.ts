import { finishSteps, type Steps } from '../../../host/write-in-slices.ts';
import type {
  BuiltinRecord,
  CallRecord,
  FrameRecord,
  StackRecord,
  TaskRecords,
  Variables,
} from '../../tasks/task-records.ts';
import { Obj, toStr, type Value } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import { HiddenType } from './format.ts';
import { portableSource } from './portable-source.ts';
import type { Output } from './write-values.ts';

export function writeTasks(output: Output, tasks: TaskRecords): void {
  finishSteps(taskSteps(output, tasks));
}

export function* taskSteps(output: Output, { forked, suspended, interrupted }: TaskRecords): Steps {
  const { lines, values } = output;
  lines.line('0 clocks');
  lines.line(`${forked.length} queued tasks`);
  for (const { id, start, firstLine, call, variables, source, version } of forked) {
    lines.line(`0 ${firstLine} ${start} ${id}`);
    writeCall(output, call);
    writeVariables(output, variables);
    lines.program(portableSource(new Program(source, { version })));
    yield;
  }
  lines.line(`${suspended.length} suspended tasks`);
  for (const { id, start, value, stack } of suspended) {
    lines.words(`${start} ${id} `);
    values.value(value);
    writeStack(output, stack);
    yield;
  }
  lines.line(`${interrupted.length} interrupted tasks`);
  for (const { id, status, stack } of interrupted) {
    // A reader skips blanks after the id, line feeds among them.
    lines.line(`${id} ${status.replace(/[\0\n]/g, ' ').trim() || 'interrupted task'}`);
    writeStack(output, stack);
    yield;
  }
}

function writeStack(output: Output, { local, rootVector, builtinNumber, maxDepth, frames }: StackRecord): void {
  output.values.value(local);
  output.lines.line(`${frames.length - 1} ${rootVector} ${builtinNumber} ${maxDepth}`);
  for (const frame of frames) writeFrame(output, frame);
}

function writeFrame(output: Output, frame: FrameRecord): void {
  const { lines, values } = output;
  lines.line(`language version ${frame.version}`);
  lines.program(frame.source);
  writeVariables(output, frame.variables);
  lines.line(`${frame.stack.length} rt_stack slots in use`);
  for (const slot of frame.stack) {
    // The only empty slot is a finished iterator. Given NONE, ToastStunt would start its loop again.
    if (slot === undefined) lines.integer(HiddenType.CLEAR);
    else values.slot(slot);
  }
  writeCall(output, frame.call);
  values.slot(frame.temporary);
  lines.line(`${frame.pc} ${frame.via?.step ?? 0} ${frame.errorPc}`);
  if (frame.via !== null) writeBuiltin(output, frame.via);
}

function writeVariables({ lines, values }: Output, variables: Variables): void {
  lines.line(`${variables.length} variables`);
  for (const [name, value] of variables) {
    lines.text(name);
    values.slot(value);
  }
}

function numberOf(value: Value): string {
  return value instanceof Obj ? `${value.id}` : '-1';
}

/** The format keeps places for things that it no longer holds; these are what other servers fill them with. */
function writeCall({ lines, values }: Output, call: CallRecord): void {
  const { receiver, player, programmer, definer, debug } = call;
  for (const value of [-111, call.self, definer]) values.value(value);
  lines.integer(call.threaded ? 1 : 0);
  lines.line(`${receiver.id} -7 -8 ${player.id} -9 ${programmer.id} ${numberOf(definer)} -10 ${debug ? 1 : 0}`);
  for (const text of ['No', 'More', 'Parse', 'Infos', call.name, call.names]) lines.text(text);
}

function writeBuiltin({ lines }: Output, { builtin, data, indirections = 0 }: BuiltinRecord): void {
  for (let i = 0; i <= indirections; i++) {
    const name = i < indirections ? 'call_function' : builtin;
    lines.line(i === 0 ? name : `bf_call_function data: fname = ${name}`);
  }
  if (builtin === 'move') {
    lines.line(`bf_move data: what = ${numberOf(data[0])}, where = ${numberOf(data[1])}, position = ${toStr(data[2])}`);
  } else if (builtin === 'create' || builtin === 'recreate') {
    lines.line(`bf_create data: oid = ${numberOf(data[0])}`);
  } else if (builtin === 'recycle') {
    lines.line(`bf_recycle data: oid = ${numberOf(data[0])}, cont = 0`);
  }
}
