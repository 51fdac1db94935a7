/**
 * A process that holds a database. A thread would not do: no SQLite library for Node can interrupt a query, so the
 * only way to end one is to end its process. `channel.ts` is the other end of the link, and describes it.
 */
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { readSync, writeSync } from 'node:fs';
import type { Socket } from 'node:net';
import { performance } from 'node:perf_hooks';
import { requireRoomToSpawn } from '../descriptors.ts';

/** Why there is no reply: the process could not start, ended, or was ended. */
export class NoReply {
  constructor(
    readonly reason: string,
    /** False if the request cannot have taken effect, so that it is safe to send again. */
    readonly wasSent = true,
  ) {}
}

/** Answers what the engine asks in the middle of a request. */
export type Answerer = (question: never) => unknown;

/** Node has no public way to block on a socket. */
interface SocketHandle {
  readonly fd: number;
  setBlocking(isOn: boolean): number;
}

/** How long the server stands still for a reply before it goes on with other work. */
const BRIEF_MS = 2;
const NEWLINE = 10;
const LATE = Symbol('late');
const ENDED = new NoReply('the database engine has stopped');
export const TOO_LATE = new NoReply('the query took too long');
export const STOPPED = new NoReply('interrupted');

const inbox = Buffer.allocUnsafeSlow(65536);

/** Takes one request at a time. */
export class Engine<Request, Reply extends object> {
  private child: ChildProcessByStdio<Socket, Socket, null> | undefined;
  private descriptor = -1;
  /** Set once the process is of no more use. */
  private end: NoReply | undefined;
  /** The start of a late reply, if it came together with the notice. */
  private early: Buffer | undefined;
  private onSignal: (() => void) | undefined;

  constructor(script: string) {
    try {
      this.start(script);
    } catch (error) {
      this.stop(new NoReply(`the database engine cannot start: ${(error as Error).message}`));
    }
  }

  get isAlive(): boolean {
    return this.end === undefined;
  }

  /** Gives the reply at once if it is quick, and otherwise a promise. */
  ask(request: Request, answerer?: Answerer): Reply | NoReply | Promise<Reply | NoReply> {
    const reply = this.converse(request, BRIEF_MS, answerer, false);
    return reply === LATE ? this.lateReply(answerer) : reply;
  }

  /** For a request that is known to be slow, such as the first. */
  async askSlowly(request: Request): Promise<Reply | NoReply> {
    return this.send(request, 0) ?? this.lateReply(undefined);
  }

  /** Holds up the whole server until the reply comes. If that takes too long, the engine is ended. */
  askAndBlock(request: Request, milliseconds: number, answerer?: Answerer): Reply | NoReply {
    const reply = this.converse(request, milliseconds, answerer, true);
    return reply === LATE ? this.stop(TOO_LATE) : reply;
  }

  /** Lets an idle engine close its database and exit. */
  dismiss(): void {
    this.end ??= ENDED;
    this.child?.stdin.destroy();
  }

  /** Ends the process. A request that is waiting gets `why`. */
  stop(why = STOPPED): NoReply {
    this.end ??= why;
    // Without a process id, Node would signal our own process group.
    if (this.child?.pid !== undefined) this.child.kill('SIGKILL');
    return this.end;
  }

  private start(script: string): void {
    requireRoomToSpawn();
    const env = { ...process.env, NODE_OPTIONS: '' };
    const child = spawn(process.execPath, ['-e', script], { stdio: ['pipe', 'pipe', 'ignore'], env });
    child.on('error', () => {});
    if (child.pid === undefined) throw new Error('the system has no process to spare');
    this.child = child as typeof this.child & object;
    const { stdin, stdout } = this.child;
    const handle = (stdin as unknown as { _handle: SocketHandle })._handle;
    if (handle.fd < 0 || handle.setBlocking(true) !== 0) throw new Error('it needs a Unix system, or WSL');
    this.descriptor = handle.fd;
    // A request is answered only after the exit, when the process no longer holds its locks.
    child.on('exit', () => {
      this.end ??= ENDED;
      this.onSignal?.();
    });
    stdin.on('error', () => {}).unref();
    stdout.on('error', () => {}).on('data', () => this.isAlive && this.onSignal?.());
    this.keepServerRunning(false);
  }

  private keepServerRunning(isOn: boolean): void {
    for (const resource of [this.child, this.child?.stdout]) resource?.[isOn ? 'ref' : 'unref']();
  }

  /** With `isStrict`, the answers to questions count against the time as well. */
  private converse(request: Request, milliseconds: number, answerer: Answerer | undefined, isStrict: boolean) {
    const deadline = performance.now() + milliseconds;
    let message = this.send(request, milliseconds) ?? this.read();
    while (message !== LATE && 'question' in message) {
      const left = Math.max(Math.ceil(deadline - performance.now()), 0);
      if (left === 0 && isStrict) return LATE;
      if (this.send(answerer?.(message.question as never), left)) return this.stop(ENDED);
      message = left === 0 ? LATE : this.read();
    }
    return message;
  }

  private async lateReply(answerer: Answerer | undefined): Promise<Reply | NoReply> {
    this.keepServerRunning(true);
    await new Promise<void>((resolve) => {
      this.onSignal = resolve;
    });
    this.onSignal = undefined;
    this.keepServerRunning(false);
    const message = this.end ?? (this.read() as Reply | NoReply);
    if (!('question' in message)) return message;
    const reply = this.ask(answerer?.(message.question as never) as Request, answerer);
    return reply instanceof NoReply ? this.stop(ENDED) : reply;
  }

  private send(message: unknown, patience: number): NoReply | undefined {
    if (this.end !== undefined) return new NoReply(this.end.reason, false);
    const line = `[${Math.min(patience, 2 ** 31 - 1)},${JSON.stringify(message)}]\n`;
    try {
      let sent = writeSync(this.descriptor, line);
      if (sent === Buffer.byteLength(line)) return undefined;
      for (const bytes = Buffer.from(line); sent < bytes.length; ) sent += writeSync(this.descriptor, bytes, sent);
      return undefined;
    } catch {
      return new NoReply(this.stop(ENDED).reason, false);
    }
  }

  private read(): Reply | NoReply | typeof LATE {
    const pieces = this.early === undefined ? [] : [this.early];
    this.early = undefined;
    while (pieces.at(-1)?.at(-1) !== NEWLINE) {
      const count = this.readSome();
      if (count === 0) return this.stop(ENDED);
      if (pieces.length === 0 && inbox[0] === NEWLINE) {
        if (count > 1) this.early = Buffer.from(inbox.subarray(1, count));
        return LATE;
      }
      if (pieces.length === 0 && inbox[count - 1] === NEWLINE) return JSON.parse(inbox.toString('utf8', 0, count));
      pieces.push(Buffer.from(inbox.subarray(0, count)));
    }
    return JSON.parse(Buffer.concat(pieces).toString());
  }

  private readSome(): number {
    for (;;) {
      try {
        return readSync(this.descriptor, inbox, 0, inbox.length, null);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EINTR') return 0;
      }
    }
  }
}
