/** A game's connection to its database: made at the first query, and made again when it is lost. */
import { performance } from 'node:perf_hooks';
import { type Answerer, type Engine, NoReply } from '../../../host/sql/engine.ts';
import type { World } from '../../world/world.ts';
import type { ServerReply } from './server-program.ts';

type SqlEngine = Engine<object, ServerReply>;

/** One kind of database. A string in place of a result says why there is none. */
export interface Platform {
  /** As the events give it. */
  readonly name: string;
  /** Whether queries run on this machine's processor. */
  readonly isLocal: boolean;
  readonly answerer?: Answerer;
  start(): SqlEngine | string;
  opening(world: World): object;
  request(query: string, mostBytes: number): object | string;
  escape(text: string, hasEscapes: boolean): string;
}

/** Longer than any driver waits by itself, and than a process takes to start on a busy machine. */
const OPENING_MS = 30_000;
const SHORTEST_REST_MS = 1000;
const LONGEST_REST_MS = 60_000;

export class Link {
  private engine: SqlEngine | undefined = undefined;
  private isConnected = false;
  private hasEscapes = false;
  private restMs = 0;
  private nextAttempt = 0;

  constructor(
    private readonly world: World,
    readonly platform: Platform,
  ) {}

  /** Whether there is a connection, after trying for one. */
  connect(): boolean {
    if (this.isConnected) return true;
    const began = performance.now();
    if (began < this.nextAttempt) return false;
    const error = this.open();
    this.isConnected = error === undefined;
    if (error === undefined) {
      this.restMs = 0;
      this.world.engine.event('SQL`CONNECT', undefined, this.platform.name);
      return true;
    }
    // Each attempt holds up the game, so they grow rarer, and a slow one earns a long rest.
    const now = performance.now();
    const slowness = now - began > SHORTEST_REST_MS ? 10 * (now - began) : 0;
    this.restMs = Math.min(Math.max(2 * this.restMs, SHORTEST_REST_MS, slowness), LONGEST_REST_MS);
    this.nextAttempt = now + this.restMs;
    this.report('CONNECTFAIL', `Failed ${this.platform.name} connection`, error);
    return false;
  }

  /** Undefined if there is no connection. A query is sent again only if the first sending cannot have arrived. */
  query(text: string, mostBytes: number, milliseconds: number): ServerReply | undefined {
    const request = this.platform.request(text, mostBytes);
    if (typeof request === 'string') return { error: request };
    let reply: ServerReply | undefined;
    for (let attempt = 0; attempt < 2 && (reply === undefined || reply.lost === 'before'); attempt++) {
      if (!this.connect()) return undefined;
      reply = this.ask(request, milliseconds);
      if (reply.lost === undefined) break;
      this.isConnected = false;
      this.report('DISCONNECT', `Lost the ${this.platform.name} connection`, reply.error ?? '');
    }
    return reply;
  }

  /** Undefined if there is no connection, without which the server's rules for quoting are not known. */
  escape(text: string): string | undefined {
    return this.connect() ? this.platform.escape(text, this.hasEscapes) : undefined;
  }

  close(): void {
    this.engine?.dismiss();
  }

  private open(): string | undefined {
    const engine = this.engine?.isAlive ? this.engine : this.platform.start();
    if (typeof engine === 'string') return engine;
    this.engine = engine;
    return this.ask(this.platform.opening(this.world), OPENING_MS).error;
  }

  private ask(request: object, milliseconds: number): ServerReply {
    const reply = (this.engine as SqlEngine).askAndBlock(request, milliseconds, this.platform.answerer);
    if (reply instanceof NoReply) return { error: reply.reason, lost: reply.wasSent ? 'during' : 'before' };
    this.hasEscapes = reply.hasEscapes ?? false;
    return reply;
  }

  private report(event: string, heading: string, error: string): void {
    this.world.log(`${heading}: ${error.trimEnd()}`);
    this.world.engine.event(`SQL\`${event}`, undefined, this.platform.name, error);
  }
}
