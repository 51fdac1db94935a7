/**
 * A process that holds a database. A thread would not do: no SQLite library for Node can interrupt a query, so the
 * only way to end one is to end its process.
 */
import { performance } from 'node:perf_hooks';
import { requireRoomToSpawn } from '../descriptors.ts';
import { LATE, type Link, type LinkListener, type LinkOpener } from './link.ts';
import { openRelayLink } from './relay-link.ts';
import { openSocketLink } from './socket-link.ts';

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

/** How long the server stands still for a reply before it goes on with other work. */
const BRIEF_MS = 2;
const ENDED = new NoReply('the database engine has stopped');
export const TOO_LATE = new NoReply('the query took too long');
export const STOPPED = new NoReply('interrupted');

const cannotStart = (fault: string): NoReply => new NoReply(`the database engine cannot start: ${fault}`);

/** Takes one request at a time. */
export class Engine<Request, Reply extends object> {
  private readonly link: Link | undefined;
  /** Set once the process is of no more use. */
  private end: NoReply | undefined;
  private onSignal: (() => void) | undefined;

  /** Where the `preferred` link cannot be had, a relay takes its place. */
  constructor(script: string, preferred: LinkOpener = openSocketLink) {
    const listener: LinkListener = {
      onReply: () => this.isAlive && this.onSignal?.(),
      // A request is answered only after the exit, when the process no longer holds its locks.
      onExit: (fault) => {
        this.end ??= fault === undefined ? ENDED : cannotStart(fault);
        this.onSignal?.();
      },
    };
    try {
      requireRoomToSpawn();
      this.link = preferred(script, listener) ?? openRelayLink(script, listener);
    } catch (error) {
      this.end = cannotStart((error as Error).message);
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
    this.link?.close();
  }

  /** Ends the process. A request that is waiting gets `why`. */
  stop(why = STOPPED): NoReply {
    this.end ??= why;
    this.link?.kill();
    return this.end;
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
    this.link?.keepServerRunning(true);
    await new Promise<void>((resolve) => {
      this.onSignal = resolve;
    });
    this.onSignal = undefined;
    this.link?.keepServerRunning(false);
    const message = this.end ?? (this.read() as Reply | NoReply);
    if (!('question' in message)) return message;
    const reply = this.ask(answerer?.(message.question as never) as Request, answerer);
    return reply instanceof NoReply ? this.stop(ENDED) : reply;
  }

  private send(message: unknown, patience: number): NoReply | undefined {
    if (this.end !== undefined) return new NoReply(this.end.reason, false);
    if (this.link?.send(JSON.stringify(message) ?? 'null', patience)) return undefined;
    return new NoReply(this.stop(ENDED).reason, false);
  }

  private read(): Reply | NoReply | typeof LATE {
    const json = this.link?.read();
    if (json === undefined) return this.stop(ENDED);
    return json === LATE ? LATE : JSON.parse(json);
  }
}
