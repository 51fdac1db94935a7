/** One command of a compiled action list, as that list's code calls it. */
import { NO_COMMAND, readSwitches, shapeOf } from '../../../compiler/softcode/command-signature.ts';
import type { Filling } from '../../../compiler/softcode/holes.ts';
import { argumentsOf, type Line, parseLine, TOKENS } from '../../../compiler/softcode/parse/line.ts';
import type { Demands } from '../eval/code-store.ts';
import { beginArguments, endArguments, mayInline } from '../eval/evaluate.ts';
import { isTrue } from '../values/value.ts';
import { upper } from '../world/text.ts';
import { Choice, INLINE, Rounds, runInner, stopList } from './control.ts';
import { evaluatedLine, implied, isWatched, offerLine, runCommand, tryNamed } from './dispatch.ts';
import { Invocation, ParsedLine, type SideValue, type Usage, usageOf } from './line.ts';
import type { ListCode } from './queue/entry.ts';
import type { Task } from './queue/task.ts';
import { type Command, type CommandTable, Head } from './table.ts';

/** Stands for the name of an attribute that is computed, until it is. */
const SOME_ATTRIBUTE = '&?';

export class Site {
  private readonly head: Head;
  private readonly token: string | undefined;
  /** What the word meant when it was last looked up, and whether the code was compiled for such a command. */
  private command: Command | undefined = undefined;
  private attribute: string | undefined = undefined;
  private fits: boolean;
  private usage: Usage | undefined = undefined;
  /** The line as it last ran. It changes only if it has holes. */
  private text = '';
  private line: Line | undefined = undefined;
  private source = '';

  constructor(
    private readonly table: CommandTable,
    private readonly demands: Demands,
    private readonly word: string,
    private readonly shape: string,
  ) {
    this.token = TOKENS.get(word);
    this.head = new Head(word === '&' && shape !== NO_COMMAND ? SOME_ATTRIBUTE : word);
    this.fits = shape === NO_COMMAND;
  }

  /**
   * Starts the command, and says whether the compiled code is to evaluate its arguments. If not, all has been done:
   * the executor was refused, or something unusual has had the line run from its text.
   */
  begin(task: Task, text: string): boolean {
    if (!task.beginCommand(text)) return false;
    const { frame } = task;
    const who = frame.executor;
    if (text !== this.text) this.read(text);
    const isUsual =
      mayInline(frame, this.demands) &&
      who.type !== 'garbage' &&
      !isWatched(who) &&
      this.bind() &&
      (this.token !== undefined || !implied(task.game, who, (this.line as Line).body.text));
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
    runCommand(task, this.usage as Usage, this.source, left, right, rightCode);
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

  private read(text: string): void {
    this.text = text;
    this.line = parseLine({ text, offset: 0 });
    this.source = argumentsOf(this.line, this.token !== undefined).text;
  }

  /** Looks the command up afresh, so that `@command` and `@hook` take effect at once. */
  private bind(): boolean {
    const { table, head, token } = this;
    const attribute = token ? undefined : table.attributeSetBy(head);
    const command = token ? table.get(token) : table.commandFor(head, attribute);
    if (command !== this.command || attribute !== this.attribute) {
      const switches = attribute ? undefined : head.switches;
      this.command = command;
      this.attribute = attribute;
      this.usage = command && usageOf(command, switches, attribute);
      this.fits = this.shape === (command ? shapeOf(command, readSwitches(command, switches)) : NO_COMMAND);
    }
    return this.fits && (command === undefined || command.isUnadorned);
  }

  /** A control command's `%u` holds all its actions and is seldom read, so it is put together only then. */
  private noteLine({ frame }: Task, left: string): void {
    const { source } = this;
    const usage = this.usage as Usage;
    const right = (): SideValue | undefined => new Invocation(usage.command, { source }, false).right(frame);
    frame.evaluation.evaluatedCommand = { toString: () => evaluatedLine(usage, source, left, right()) };
  }
}
