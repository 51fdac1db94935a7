import type { InputSource, Job } from '../tasks/lanes.ts';
import type { Task } from '../tasks/task.ts';
import { asInput, type Waiting } from '../tasks/waiting.ts';
import { fromBinary, toBinary } from '../values/binary.ts';
import { E_INVARG, equalsCaseless, listOf, type Obj, type Value } from '../values/index.ts';
import { splitWords } from './commands/parse.ts';
import type { HttpReader } from './http-reader.ts';
import { Interpreter } from './interpreter.ts';
import { Line, type LineKind, LineQueue } from './line-queue.ts';
import { handleLoginLine } from './login.ts';
import type { Server } from './server.ts';
import type { Session } from './session.ts';

const OUT_OF_BAND_PREFIX = '#$#';
const QUOTE_PREFIX = '#$"';
/** Reading from the network stops above this weight of waiting input, and goes on below half of it. */
const MOST_QUEUED_INPUT = 65536;

export function kindOf(text: string): LineKind {
  if (text.startsWith(OUT_OF_BAND_PREFIX)) return 'out-of-band';
  return text.startsWith(QUOTE_PREFIX) ? 'quoted' : 'plain';
}

/** A player's input and who gets it. It outlives the connection until what was typed has been handled. */
export class Inbox implements InputSource {
  readonly lines = new LineQueue();
  readonly interpreter: Interpreter = new Interpreter(this);
  session: Session | null = null;
  holdsInput = false;
  ignoresOutOfBand = false;
  /** Empty when there is none. */
  flushCommand: string;
  /** The task of the latest line, which may call `read()` without an argument. */
  lastTaskId = 0;
  reader: Waiting | null = null;
  http: HttpReader | null = null;
  paused = false;
  /** Once the peer has finished sending: how many more lines to handle before hanging up. */
  linesBeforeEnd = Number.POSITIVE_INFINITY;

  constructor(
    readonly server: Server,
    public player: Obj,
    /** Whose `do_command` and other hooks are called. */
    readonly handler: Obj,
  ) {
    const flushCommand = server.world.options.get('default_flush_command') ?? '.flush';
    this.flushCommand = typeof flushCommand === 'string' ? flushCommand : '';
  }

  get isExhausted(): boolean {
    return this.session === null && this.lines.count === 0;
  }

  /** A line from the network. */
  receive(text: string, kind: LineKind): void {
    if (this.flushCommand !== '' && equalsCaseless(text, this.flushCommand)) this.flush(true);
    else this.add(text, kind, false);
  }

  add(text: string, kind: LineKind, atFront: boolean): void {
    this.lines.add(new Line(text, kind), atFront);
    if (this.lines.weight > MOST_QUEUED_INPUT) this.pause();
    this.wake();
  }

  /** Stops decoding what arrives until a line is taken and few enough remain. */
  pause(): void {
    this.paused = this.session !== null;
  }

  wake(): void {
    this.server.world.tasks.activate(this.player);
  }

  flush(reports: boolean): void {
    const tell = (text: string): void => {
      if (reports) this.server.notify(this.player, text);
    };
    if (this.lines.count === 0) {
      tell('>> No pending input to flush...');
      return;
    }
    tell('>> Flushing the following pending input:');
    for (let line = this.take(); line !== null; line = this.take()) tell(`>>     ${this.textOf(line)}`);
    tell('>> (Done flushing)');
    this.wake();
  }

  /** The next line that is in band, for a `read()` that does not wait. */
  readNow(): string | null {
    const line = this.take(this.ignoresOutOfBand ? undefined : false);
    this.wake();
    return line && this.textOf(line);
  }

  /** Gives the coming input to a task that is about to park. */
  startReading(task: Task, http: HttpReader | null): void {
    const forget = (): void => void this.stopReading();
    this.reader = this.server.world.tasks.block(task, 'reading', this.player, 'interrupted reading task', forget);
    this.http = http;
    if (this.lines.count > 0) this.wake();
  }

  /** Drops the input and fails the reading task, because another connection has taken the player over. */
  abandon(): void {
    this.flush(false);
    const reader = this.stopReading();
    if (reader !== null) this.server.world.tasks.release(reader, asInput(E_INVARG));
  }

  nextJob(): Job | null {
    const isHeld = this.holdsInput && this.reader === null;
    const hasEnded = this.linesBeforeEnd <= 0 && this.session !== null;
    const line = hasEnded || (isHeld && this.ignoresOutOfBand) ? null : this.take(isHeld || undefined);
    if (line !== null) return this.handle(line);
    if (this.session !== null) {
      return this.linesBeforeEnd === Number.POSITIVE_INFINITY ? null : this.server.clientLeft(this.session);
    }
    if (this.reader !== null) return this.answer(E_INVARG);
    // Lines held for a closed connection wait for a `read()` that may never come, so only so many are kept.
    if (this.lines.count === 0 || this.server.hasManyOrphans) this.server.removeInbox(this);
    return null;
  }

  private *handle(line: Line): Job {
    this.linesBeforeEnd--;
    const text = this.textOf(line);
    const { player, handler, server } = this;
    if (line.kind === 'out-of-band' && !this.ignoresOutOfBand) {
      const args = listOf(splitWords(text));
      yield* server.world.tasks.turns.call({
        player,
        target: handler,
        name: 'do_out_of_band_command',
        args,
        argstr: text,
      });
    } else if (this.http !== null) {
      const message = this.feed(this.http, text);
      if (message !== undefined) yield* this.answer(message);
    } else if (this.reader !== null) {
      yield* this.answer(text);
    } else if (player.id < 0) {
      yield* handleLoginLine(this, text);
    } else {
      yield* this.interpreter.handle(text);
    }
  }

  private feed(http: HttpReader, text: string): Value | undefined {
    const bytes = fromBinary(text);
    if (bytes === null) return 0;
    const message = http.feed(bytes);
    // What follows the message belongs to the next reader.
    if (message !== undefined && /[^\r\n]/.test(http.rest)) this.add(toBinary(http.rest), 'plain', true);
    return message;
  }

  private *answer(value: Value): Job {
    const { tasks } = this.server.world;
    const reader = this.stopReading() as Waiting;
    tasks.take(reader);
    yield* tasks.turns.run(reader.task, false, asInput(value));
  }

  private stopReading(): Waiting | null {
    const { reader } = this;
    this.reader = this.http = null;
    return reader;
  }

  private take(outOfBand?: boolean): Line | null {
    const line = this.lines.take(outOfBand);
    if (this.paused && this.lines.weight < MOST_QUEUED_INPUT / 2) {
      this.paused = false;
      this.session?.decodeSoon();
    }
    return line;
  }

  private textOf({ text, kind }: Line): string {
    return kind === 'quoted' && !this.ignoresOutOfBand ? text.slice(QUOTE_PREFIX.length) : text;
  }
}
