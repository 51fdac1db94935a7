/** What compiled code does to its own frame: parking, resuming, forking and handing variables on. */
import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import { refuel } from '../../tasks/budget.ts';
import { type CommandWords, Context, type Frame } from '../../tasks/frame.ts';
import { type Code, Method, type Outcome } from '../../tasks/method.ts';
import { Task } from '../../tasks/task.ts';
import { unwinding } from '../../tasks/unwinding.ts';
import { callerOf } from '../../tasks/variables.ts';
import { E_INVARG, EMPTY_LIST, Float, isInt, Obj, raise, typeMismatch, type Value } from '../../values/index.ts';
import { isWizard } from '../../world/record.ts';

export function refuelAt(frame: Frame, line: number): void {
  frame.line = line;
  refuel();
}

/** Leaves a verb that is unwinding. If the task parks, the frame keeps the verb's state. */
export function unwind(
  frame: Frame,
  point: number,
  variables: (Value | undefined)[],
  temporaries: unknown[],
): undefined {
  if (unwinding.error === null)
    frame.saved = { point, variables, temporaries, generator: frame.saved?.generator ?? null };
  return undefined;
}

export function resumed(): Outcome {
  return unwinding.resumed;
}

export function box(value: number | undefined): Float | undefined {
  return value === undefined ? undefined : new Float(value);
}

export function unbox(value: Float | undefined): number | undefined {
  return value?.value;
}

/** Only a wizard's change to `player` reaches the verbs that it calls. */
export function share(frame: Frame, player: Value, words: Partial<CommandWords>): void {
  const { task, words: inherited } = frame.context;
  const { argstr, dobj, dobjstr, prepstr, iobj, iobjstr } = inherited;
  frame.context = new Context(task, player instanceof Obj && isWizard(frame.programmer) ? player : frame.player, {
    argstr: words.argstr ?? argstr,
    dobj: words.dobj ?? dobj,
    dobjstr: words.dobjstr ?? dobjstr,
    prepstr: words.prepstr ?? prepstr,
    iobj: words.iobj ?? iobj,
    iobjstr: words.iobjstr ?? iobjstr,
  });
}

/** `idPosition` is the variable that gets the new task's id, or -1. */
export function fork(
  frame: Frame,
  code: Code,
  delay: Value,
  variables: (Value | undefined)[],
  idPosition: number,
): number {
  const seconds = isInt(delay)
    ? Number(delay)
    : delay instanceof Float
      ? delay.value
      : typeMismatch(delay, TypeCode.INT, TypeCode.FLOAT);
  if (seconds < 0) raise(E_INVARG);
  const { world, self, name, player, programmer, context } = frame;
  const { program, overridable, definer, names, debug } = frame.method;
  return world.tasks.fork(frame, seconds, (id) => {
    const method = new Method(code, program, overridable, definer, names, programmer, debug);
    const task = new Task(world, id, {
      method,
      self,
      name,
      args: EMPTY_LIST,
      player,
      caller: callerOf(frame),
      words: context.words,
    });
    if (idPosition >= 0) variables[idPosition] = id;
    task.root.saved = { point: 0, variables, temporaries: [], generator: null };
    task.root.line = code.line ?? 1;
    return task;
  });
}
