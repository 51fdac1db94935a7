/** One command of a compiled action list, as that list's code calls it. */

import { NO_COMMAND, readSwitches, shapeOf } from '../../../compiler/softcode/command-signature.ts';
import type { Filling } from '../../../compiler/softcode/holes.ts';
import { argumentsOf, type Line, parseLine, TOKENS } from '../../../compiler/softcode/parse/line.ts';
import type { Demands } from '../eval/code-store.ts';
import { beginArguments, endArguments, mayInline } from '../eval/evaluate.ts';
import type { Frame } from '../eval/frame.ts';
import { isTrue } from '../values/value.ts';
import { upper } from '../world/text.ts';
import { evaluatedLine } from './call.ts';
import { Choice, Rounds, runInner, stopList } from './control.ts';
import { implied, isWatched, mayImply, offerLine, runCommand, tryNamed } from './dispatch.ts';
import { Invocation, ParsedLine, type SideValue, type Usage, usageOf } from './line.ts';
import type { ListCode } from './queue/entry.ts';
import type { Task } from './queue/task.ts';
import { INLINE } from './queue/task.ts';
import { type Command, type CommandTable, Head } from './table.ts';

/** Stands for the name of an attribute that is computed, until it is. */
const SOME_ATTRIBUTE = '&?';

const lineOf = (text: string): Line => parseLine({ text, offset: 0 });

/** The text of a line's arguments, which few commands read. */
export class Arguments {
  constructor(
    private readonly line: string,
    private readonly hasToken: boolean,
  ) {}

  toString(): string {
    return argumentsOf(lineOf(this.line), this.hasToken).text;
  }
}

/** A control command's `%u` holds all its actions and is seldom read, so it is put together only then. */
export class ControlLine {
  constructor(
    private readonly frame: Frame,
    private readonly usage: Usage,
    private readonly line: string,
    private readonly left: string,
  ) {}

  toString(): string {
    const { usage } = this;
    const source = argumentsOf(lineOf(this.line), false).text;
    return evaluatedLine(usage, source, this.left, new Invocation(usage.command, { source }, false).right(this.frame));
  }
}

export class Site {
  private readonly head: Head;
  private readonly token: string | undefined;
  /** What the word meant when it was last looked up, and whether the code was compiled for such a command. */
  private command: Command | undefined = undefined;
  private attribute: string | undefined = undefined;
  private fits: boolean;
  private usage: Usage | undefined = undefined;

  private boundAt = -1;
  /** The line as it last ran. It changes only if it has holes. */
  private text = '';
  private readonly initial: string;

  constructor(
    private readonly table: CommandTable,
    private readonly demands: Demands,
    private readonly word: string,
    private readonly shape: string,
  ) {
    this.token = TOKENS.get(word);
    this.head = new Head(word === '&' && shape !== NO_COMMAND ? SOME_ATTRIBUTE : word);
    this.fits = shape === NO_COMMAND;
    this.initial = word.charAt(0);
  }

  /**
   * Starts the command, and says whether the compiled code is to evaluate its arguments. If not, all has been done:
   * the executor was refused, or something unusual has had the line run from its text.
   */
  begin(task: Task, text: string): boolean {
    if (!task.beginCommand(text)) return false;
    const { frame } = task;
    const who = frame.executor;
    this.text = text;
    const isUsual =
      mayInline(frame, this.demands) &&
      who.type !== 'garbage' &&
      !isWatched(who) &&
      this.bind() &&
      (this.token !== undefined || !mayImply(who.world, this.initial) || !implied(task.game, who, text.trimStart()));
    if (!isUsual) {
      task.interpret(text);
      return false;
    }
    who.world.orator = who;
    if (this.command && !this.command.allows(who, true)) return false;
    beginArguments(frame);
    return true;
  }

  /** For `&name`: takes the first word as evaluated, and says whether it names an attribute. */
  names(task: Task, word: string): boolean {
    if (word.length > 1) {
      this.usage = usageOf(this.command as Command, undefined, upper(word.slice(1)));
      return true;
    }
    endArguments();
    const unclaimed = tryNamed(task, new ParsedLine(this.text), word);
    if (unclaimed !== undefined) offerLine(task, unclaimed);
    task.endCommand();
    return false;
  }

  run(task: Task, left: SideValue, right?: SideValue, rightCode?: ListCode): void {
    endArguments();
    runCommand(task, this.usage as Usage, new Arguments(this.text, this.token !== undefined), left, right, rightCode);
    task.endCommand();
  }

  /** For a line that names no command. */
  offer(task: Task, rest?: string): void {
    endArguments();
    offerLine(task, rest === undefined ? this.word : `${this.word} ${rest}`);
    task.endCommand();
  }

  /** The condition of `@break`, `@if` and their kin. */
  holds(task: Task, condition: string): boolean {
    endArguments();
    this.noteLine(task, condition);
    return isTrue(condition);
  }

  stop(task: Task, actions: string, code?: ListCode): void {
    stopList(task, (this.usage as Usage).switches, actions, code);
    task.endCommand();
  }

  inline(task: Task, actions: string, code?: ListCode): void {
    runInner(task, actions, code, INLINE);
    task.endCommand();
  }

  /** The patterns are still to be evaluated. */
  choose(task: Task, subject: string): Choice {
    const { command, switches } = this.usage as Usage;
    this.noteLine(task, subject);
    return new Choice(task, switches, command.choosesOne(switches), subject);
  }

  endChoice(task: Task, choice: Choice, hasCases: boolean): void {
    endArguments();
    choice.end(hasCases);
    task.endCommand();
  }

  loop(task: Task, list: string, source: string, code?: ListCode, filling?: Filling): Rounds {
    endArguments();
    this.noteLine(task, list);
    return new Rounds(task, (this.usage as Usage).switches, list, source, code, filling);
  }

  endLoop(task: Task, rounds: Rounds): void {
    rounds.end();
    task.endCommand();
  }

  /** Whether the word still means a command that the code was compiled for, and that no hook or the like adorns. */
  private bind(): boolean {
    const isCurrent = this.boundAt === this.table.meaningsVersion && this.command?.isUnadorned === true;
    return isCurrent ? this.fits : this.lookUp();
  }

  private lookUp(): boolean {
    const { table, head, token } = this;
    const attribute = token ? undefined : table.attributeSetBy(head);
    const command = token ? table.get(token) : table.commandFor(head, attribute);
    // What `@desc` and its like set also hangs on the flags of standard attributes, which have no version.
    this.boundAt = attribute === head.attribute ? table.meaningsVersion : -1;
    if (command !== this.command || attribute !== this.attribute) {
      const switches = attribute ? undefined : head.switches;
      this.command = command;
      this.attribute = attribute;
      this.usage = command && usageOf(command, switches, attribute);
      this.fits = this.shape === (command ? shapeOf(command, readSwitches(command, switches)) : NO_COMMAND);
    }
    return this.fits && (command === undefined || command.isUnadorned);
  }

  private noteLine({ frame }: Task, left: string): void {
    frame.evaluation.evaluatedCommand = new ControlLine(frame, this.usage as Usage, this.text, left);
  }
}
