/** Waiting tasks in the notation of LambdaMOO and Stunt. One that the server could not load is left out, and named. */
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
import { LineWriter } from '../textdump/line-writer.ts';
import { numberOf, type Positions, TaskWriter } from '../textdump/write-tasks.ts';
import { OlderOutput } from './output.ts';
import { positionsOn } from './positions.ts';

class OlderTaskWriter extends TaskWriter {
  constructor(
    private readonly output: OlderOutput,
    private readonly world: World,
  ) {
    super({ lines: output.lines, values: output });
  }

  protected override timeOf(start: Int): Int {
    return Math.min(Number(start), MOST_INT32);
  }

  protected override forkBody(program: Program): void {
    this.output.program(program.follow(this.world.older));
  }

  protected override stack(stack: StackRecord): void {
    super.stack({ ...stack, builtinNumber: 0, frames: withoutStandIns(stack.frames) });
  }

  protected override taskLocal(local: Value): void {
    if (this.output.server === 'stunt') super.taskLocal(local);
  }

  protected override code(frame: FrameRecord, vector: number): Positions | null {
    const { output } = this;
    this.lines.line(`language version ${OLDER_FORMATS[output.server]}`);
    const tree = output.program(new Program(frame.source, { version: frame.version }).follow(this.world.older));
    const positions = tree && positionsOn(output.server, frame, tree, vector);
    if (typeof positions !== 'string') return positions;
    output.lacks(positions);
    return null;
  }

  /** A predefined variable that the server lacks would be taken for the world's own of that name. */
  protected override variables(variables: Variables): void {
    const isOurs = ([name]: Variables[number], position: number): boolean =>
      PREDEFINED_VARIABLES[position] === name && isFreeName(name.toLowerCase(), this.output.server);
    super.variables(variables.filter((variable, position) => !isOurs(variable, position)));
  }

  protected override callAdditions({ self, definer }: CallRecord): void {
    const { output } = this;
    if (output.server === 'stunt') for (const value of [self, definer]) output.value(value);
    else if (!(self instanceof Obj)) output.lacks('a call on something that is no object');
  }

  protected override builtinData(record: BuiltinRecord): void {
    const { output } = this;
    const { builtin } = record;
    if (!OLDER_BUILTINS[output.server].includes(builtin)) output.lacks(`a call of ${builtin}()`);
    // Stunt writes these as a number and reads them as a value.
    const isMisread = output.server === 'stunt' && (builtin === 'create' || builtin === 'recycle');
    if (isMisread) output.lacks(`a wait inside ${builtin}()`);
    super.builtinData(record);
  }

  protected override moveFields([what, where]: Value[]): string {
    return `what = ${numberOf(what)}, where = ${numberOf(where)}`;
  }
}

/** Gives a line about each task that was left out. */
export function writeOlderTasks(output: OlderOutput, world: World, tasks: TaskRecords): string[] {
  const omissions: string[] = [];
  const nowhere = new LineWriter(() => {});

  function section<Task extends { id: number }>(
    label: string,
    all: readonly Task[],
    write: (writer: TaskWriter, task: Task) => void,
  ): void {
    const fitting = all.filter((task) => {
      const rehearsal = new OlderOutput(nowhere, output.server, 0);
      write(new OlderTaskWriter(rehearsal, world), task);
      for (const what of rehearsal.obstacles.values()) omissions.push(`Task ${task.id} is left out: it has ${what}`);
      return rehearsal.obstacles.size === 0;
    });
    output.lines.line(`${fitting.length} ${label} tasks`);
    for (const task of fitting) write(new OlderTaskWriter(output, world), task);
  }

  output.lines.line('0 clocks');
  section('queued', tasks.forked, (writer, task) => writer.forked(task));
  section('suspended', tasks.suspended, (writer, task) => writer.suspended(task));
  if (output.server === 'stunt')
    section('interrupted', tasks.interrupted, (writer, task) => writer.interrupted({ ...task, status: '' }));
  else
    for (const { id } of tasks.interrupted) omissions.push(`Task ${id} is left out: LambdaMOO keeps none that reads`);
  return omissions;
}
