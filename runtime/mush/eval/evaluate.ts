/** The ways into compiled softcode. */

import { Mode } from '../../../compiler/softcode/modes.ts';
import { isPlainText } from '../../../compiler/softcode/parse/expression.ts';
import { MOST_NESTING } from '../../../compiler/softcode/parse/state.ts';
import { functionName, notFoundError } from '../../../compiler/softcode/signature.ts';
import { effort } from '../values/effort.ts';
import { Errors } from '../values/errors.ts';
import { useSettings } from '../values/settings.ts';
import { clip, text, type Value } from '../values/value.ts';
import { notify } from '../world/notify.ts';
import type { Code, Demands } from './code-store.ts';
import { type Evaluation, OUT_OF_TIME } from './evaluation.ts';
import type { Frame } from './frame.ts';
import { isTraced } from './trace.ts';

/** Locks and messages start evaluations of their own from inside functions. */
const MOST_NESTED_EVALUATIONS = 50;

let running: Evaluation | undefined;
let nestedEvaluations = 0;

/** Runs code, in its usual form unless a limit is near or the executor is halted or being debugged. */
export function runCode(frame: Frame, code: Code): Value {
  const { evaluation, executor } = frame;
  const isUsual =
    frame.depth + code.depth <= evaluation.depthLimit &&
    frame.recursion + code.recursion < evaluation.recursionLimit &&
    !executor.halted &&
    !(frame.debug ?? executor.debugged);
  if (!isUsual) return runCarefully(frame, code);
  return code.texts === undefined ? code.run(frame) : evaluation.softcode.code.runShared(frame, code);
}

function runCarefully(frame: Frame, code: Code): Value {
  const { evaluation } = frame;
  if (evaluation.depthLimit < frame.depth) return Errors.callLimit;
  if (frame.executor.halted) return code.source;
  evaluation.checkClock();
  const depthLeft = evaluation.depthLimit - frame.depth;
  const recursionLeft = Math.max(0, Math.min(evaluation.recursionLimit - frame.recursion, code.recursion + 1));
  const within = (most: number): Code =>
    evaluation.softcode.code.variant(code, { depthLeft: most, recursionLeft, trace: isTraced(frame) });
  // One variant serves every depth that leaves room, unless the arguments that it skips nest deeper than the code did.
  const shared = within(Math.min(depthLeft, code.depth));
  return (shared.depth > code.depth ? within(Math.min(depthLeft, MOST_NESTING)) : shared).run(frame);
}

/** Evaluates text from inside running softcode, at a site this much deeper than the frame. */
export function evaluateNested(frame: Frame, source: string, mode: number, depth = 0, recursion = 0): Value {
  const { evaluation } = frame;
  if (isPlainText(source) && evaluation.depthLimit > frame.depth + depth) return clip(source);
  const code = evaluation.softcode.code.get(clip(source), mode, frame);
  frame.depth += depth;
  frame.recursion += recursion;
  const value = runCode(frame, code);
  frame.depth -= depth;
  frame.recursion -= recursion;
  return value;
}

/** A parenthesis after `before`: a call if that names a function, and otherwise an error or more text. */
export function callComputed(
  frame: Frame,
  before: Value,
  call: string,
  mode: number,
  depth: number,
  recursion: number,
  otherwise?: () => Value,
): Value {
  const name = functionName(text(before));
  const { functions } = frame.evaluation.softcode;
  if (functions.find(name)) return evaluateNested(frame, name + call, mode, depth, recursion);
  if (otherwise) return clip(`${before}${otherwise()}`);
  const meant = functions.likeliestFor(name);
  return clip(notFoundError(name) + (meant === undefined ? '' : ` DID YOU MEAN '${meant}'`));
}

/** The value of softcode that `thrown` has stopped. `outer` is the evaluation that set it off, if any. */
function explain({ evaluation, enactor }: Frame, thrown: unknown, outer: Evaluation | undefined): string {
  if (thrown instanceof RangeError) return Errors.callLimit;
  if (thrown !== OUT_OF_TIME) return evaluation.softcode.reportFault(thrown);
  evaluation.timedOut = true;
  if (outer) outer.interrupt();
  else if (!enactor.is('QUIET')) notify(enactor, evaluation.clock.complaint);
  return '';
}

/** Whether a compiled action list may evaluate a command's arguments itself, without the care that `runCode` takes. */
export function mayInline({ evaluation, executor, debug }: Frame, { depth, recursion, epoch }: Demands): boolean {
  return (
    running === undefined &&
    depth <= evaluation.depthLimit &&
    recursion < evaluation.recursionLimit &&
    epoch === evaluation.softcode.functions.epoch &&
    !executor.halted &&
    !(debug ?? executor.debugged)
  );
}

/** What `contain` does before and after, for a list's own code. What is thrown between goes to `abandonArguments`. */
export function beginArguments({ evaluation }: Frame): void {
  running = evaluation;
  nestedEvaluations = 1;
}

export function endArguments(): void {
  if (effort.isSpent) throw OUT_OF_TIME;
  running = undefined;
  nestedEvaluations = 0;
}

/** Gives the text of the error, if it has not been told. What a command threw, not its arguments, is thrown again. */
export function abandonArguments(frame: Frame, thrown: unknown): string {
  if (running !== frame.evaluation) throw thrown;
  running = undefined;
  nestedEvaluations = 0;
  return explain(frame, thrown, undefined);
}

/** Runs softcode on behalf of the game, which no exception may reach. */
export function contain(frame: Frame, run: () => Value): string {
  const { evaluation, loop, switched, captures, depth, recursion } = frame;
  if (running === evaluation) return text(run());
  if (evaluation.timedOut) return '';
  if (nestedEvaluations >= MOST_NESTED_EVALUATIONS) return Errors.recursionLimit;
  const outer = running;
  const { registers } = evaluation;
  useSettings(evaluation.world.config);
  running = evaluation;
  nestedEvaluations++;
  try {
    if (outer) {
      evaluation.clock = outer.clock;
      evaluation.checkClock();
    }
    const result = text(run());
    // Patterns have stopped matching, so the result may be wrong.
    if (effort.isSpent) throw OUT_OF_TIME;
    return result;
  } catch (thrown) {
    Object.assign(frame, { loop, switched, captures, depth, recursion });
    Object.assign(evaluation, { registers, trace: undefined });
    return explain(frame, thrown, outer);
  } finally {
    running = outer;
    nestedEvaluations--;
  }
}

/** Evaluates text. Never throws. */
export function evaluate(frame: Frame, source: string, mode: number = Mode.normal): string {
  if (mode === Mode.raw || isPlainText(source)) return source;
  return contain(frame, () => evaluateNested(frame, source, mode));
}

/** Text that one game evaluates again and again, such as an argument in an action list. It keeps hold of its code. */
export class Evaluable {
  readonly isConstant: boolean;
  private code: Code | undefined = undefined;

  constructor(
    readonly source: string,
    private readonly mode: number,
  ) {
    this.isConstant = mode === Mode.raw || isPlainText(source);
  }

  /** Like `evaluate`. */
  evaluate(frame: Frame): string {
    return this.isConstant ? this.source : contain(frame, () => this.run(frame));
  }

  private run(frame: Frame): Value {
    const { softcode } = frame.evaluation;
    if (this.code?.epoch !== softcode.functions.epoch)
      this.code = softcode.code.get(clip(this.source), this.mode, frame);
    return runCode(frame, this.code);
  }
}
