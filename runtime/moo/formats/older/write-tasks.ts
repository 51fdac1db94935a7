/** Waiting tasks in the notation of LambdaMOO and Stunt. One that the server could not load is left out, and named. */
import { MAIN_VECTOR } from '../../../../compiler/moo/bytecode/layout.ts';
import { OLDER_BUILTINS } from '../../../../compiler/moo/older/builtin-names.ts';
import { isFreeName, MOST_INT32, OLDER_FORMATS } from '../../../../compiler/moo/older/language.ts';
import { PREDEFINED_VARIABLES } from '../../../../compiler/moo/vocabulary.ts';
import type {
  BuiltinRecord,
  CallRecord,
  FrameRecord,
  StackRecord,
  TaskRecords,
  Variables,
} from '../../tasks/task-records.ts';
import { type Int, Obj, type Value } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import type { World } from '../../world/world.ts';
import { withoutStandIns } from '../saved-tasks/stand-ins.ts';
import { HiddenType } from '../textdump/format.ts';
import { LineWriter } from '../textdump/line-writer.ts';
import { OlderOutput } from './output.ts';
import { positionsOn } from './positions.ts';

const numberOf = (value: Value): Int => (value instanceof Obj ? value.id : -1);
const timeOf = (start: Int): number => Math.min(Number(start), MOST_INT32);

function writeCall(output: OlderOutput, call: CallRecord): void {
  const { receiver, player, programmer, definer, debug } = call;
  output.value(-111);
  if (output.server === 'stunt') for (const value of [call.self, definer]) output.value(value);
  else if (!(call.self instanceof Obj)) output.lacks('a call on something that is no object');
  output.lines.line(`${receiver.id} -7 -8 ${player.id} -9 ${programmer.id} ${numberOf(definer)} -10 ${Number(debug)}`);
  for (const text of ['No', 'More', 'Parse', 'Infos', call.name, call.names]) output.lines.text(text);
}

/** A predefined variable that the server lacks would be taken for the world's own of that name. */
function writeVariables(output: OlderOutput, variables: Variables): void {
  const isOurs = ([name]: Variables[number], position: number): boolean =>
    PREDEFINED_VARIABLES[position] === name && isFreeName(name.toLowerCase(), output.server);
  const kept = variables.filter((variable, position) => !isOurs(variable, position));
  output.lines.line(`${kept.length} variables`);
  for (const [name, value] of kept) {
    output.lines.text(name);
    output.slot(value);
  }
}

function writeBuiltin(output: OlderOutput, { builtin, data, indirections = 0 }: BuiltinRecord): void {
  const { lines } = output;
  if (!OLDER_BUILTINS[output.server].includes(builtin)) output.lacks(`a call of ${builtin}()`);
  for (let i = 0; i <= indirections; i++) {
    const name = i < indirections ? 'call_function' : builtin;
    lines.line(i === 0 ? name : `bf_call_function data: fname = ${name}`);
  }
  if (builtin === 'move') lines.line(`bf_move data: what = ${numberOf(data[0])}, where = ${numberOf(data[1])}`);
  if (builtin !== 'create' && builtin !== 'recycle') return;
  // Stunt writes these as a number and reads them as a value.
  if (output.server === 'stunt') output.lacks(`a wait inside ${builtin}()`);
  lines.line(`bf_${builtin} data: oid = ${numberOf(data[0])}${builtin === 'recycle' ? ', cont = 0' : ''}`);
}

function writeFrame(output: OlderOutput, world: World, frame: FrameRecord, vector: number): void {
  const { lines, server } = output;
  lines.line(`language version ${OLDER_FORMATS[server]}`);
  const tree = output.program(new Program(frame.source, { version: frame.version }).follow(world.older));
  const positions = tree && positionsOn(server, frame, tree, vector);
  if (positions === null || typeof positions === 'string') return void output.lacks(positions ?? undefined);
  writeVariables(output, frame.variables);
  lines.line(`${positions.stack.length} rt_stack slots in use`);
  for (const slot of positions.stack) {
    if (slot === undefined) lines.integer(HiddenType.CLEAR);
    else output.slot(slot);
  }
  writeCall(output, frame.call);
  output.slot(frame.temporary);
  lines.line(`${positions.pc} ${frame.via?.step ?? 0} ${positions.errorPc}`);
  if (frame.via !== null) writeBuiltin(output, frame.via);
}

function writeStack(output: OlderOutput, world: World, { local, rootVector, maxDepth, frames }: StackRecord): void {
  const plain = withoutStandIns(frames);
  if (output.server === 'stunt') output.value(local);
  output.lines.line(`${plain.length - 1} ${rootVector} 0 ${maxDepth}`);
  for (const [depth, frame] of plain.entries())
    writeFrame(output, world, frame, depth === 0 ? rootVector : MAIN_VECTOR);
}

/** Gives a line about each task that was left out. */
export function writeOlderTasks(output: OlderOutput, world: World, tasks: TaskRecords): string[] {
  const omissions: string[] = [];

  function section<Task extends { id: number }>(
    label: string,
    all: readonly Task[],
    write: (to: OlderOutput, task: Task) => void,
  ): void {
    const fitting = all.filter((task) => {
      const rehearsal = new OlderOutput(nowhere, output.server, 0);
      write(rehearsal, task);
      for (const what of rehearsal.obstacles.values()) omissions.push(`Task ${task.id} is left out: it has ${what}`);
      return rehearsal.obstacles.size === 0;
    });
    output.lines.line(`${fitting.length} ${label}`);
    for (const task of fitting) write(output, task);
  }

  const nowhere = new LineWriter(() => {});
  output.lines.line('0 clocks');
  section('queued tasks', tasks.forked, (to, { id, start, firstLine, call, variables, source, version }) => {
    to.lines.line(`0 ${firstLine} ${timeOf(start)} ${id}`);
    writeCall(to, call);
    writeVariables(to, variables);
    to.program(new Program(source, { version }).follow(world.older));
  });
  section('suspended tasks', tasks.suspended, (to, { id, start, value, stack }) => {
    to.lines.words(`${timeOf(start)} ${id} `);
    to.value(value);
    writeStack(to, world, stack);
  });
  if (output.server === 'lambdamoo')
    return [
      ...omissions,
      ...tasks.interrupted.map(({ id }) => `Task ${id} is left out: LambdaMOO keeps none that reads`),
    ];
  section('interrupted tasks', tasks.interrupted, (to, { id, stack }) => {
    to.lines.line(`${id} interrupted task`);
    writeStack(to, world, stack);
  });
  return omissions;
}
