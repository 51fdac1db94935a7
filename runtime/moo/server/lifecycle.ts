import { setImmediate as afterOutput } from 'node:timers/promises';
import { gathering } from '../../host/net/gathering.ts';
import type { Timer } from '../../host/scheduler.ts';
import type { Job } from '../tasks/lanes.ts';
import type { TaskResult } from '../tasks/task.ts';
import type { ConnectionRecord } from '../tasks/task-records.ts';
import { isTrue, listOf, NOTHING, toLiteral, type Value } from '../values/index.ts';
import { peekProperty } from '../world/record.ts';
import type { World } from '../world/world.ts';
import type { Server } from './server.ts';

export type SaveReason = 'checkpoint' | 'shutdown' | 'panic';

/** Where a world is kept. */
export interface Storage {
  /** No task runs until it is done. It throws if the world could not be saved. */
  save(reason: SaveReason, connected: readonly ConnectionRecord[]): void | Promise<void>;
  /** For `db_disk_size()`; null when nothing is on disk. */
  size(): number | null;
  /** A checkpoint during which tasks run, if this storage can make one now. It rejects as `save` throws. */
  saveMeanwhile?(connected: () => readonly ConnectionRecord[]): Promise<void> | null;
  /** For storage that also saves unasked: it may from now on. */
  start?(): void;
  /** After the last save. */
  close?(): Promise<void>;
}

export interface PortChoice {
  readonly ports: readonly number[];
  readonly tlsPorts?: readonly number[];
  /** Whether to open each port on IPv6 as well. */
  readonly ipv6?: boolean;
}

/** How a server ended. */
export type Ending = 'saved' | 'unsaved' | 'panicked';

const DUMP_INTERVAL_SECONDS = 3600;
const LEAST_DUMP_INTERVAL_SECONDS = 60;
const INTEGER_LIMITS = { maxint: 2n ** 63n - 1n, minint: 1n - 2n ** 63n };

/** A server's life: `open`, any `runScript`, `start`, checkpoints, and `shutDown`. */
export class Lifecycle {
  /** Without one, nothing is saved. */
  storage: Storage | null = null;
  isStopping = false;
  /** Asked when the last save fails: whether to try again. The world is still whole until it says no. */
  shouldRetry: () => Promise<boolean> = async () => false;
  /** Settles when the server has stopped and holds nothing open. */
  readonly ended: Promise<Ending>;
  private end: (ending: Ending) => void = () => {};
  private readonly world: World;
  private isWaitingToStart = false;
  private checkpointTimer: Timer | null = null;
  private checkpointWanted = false;

  constructor(private readonly server: Server) {
    this.world = server.world;
    this.ended = new Promise((resolve) => {
      this.end = resolve;
    });
  }

  /** Opens the ports of `#0` and gives their numbers. Nobody is served until `start`. Rejects if none opens. */
  async open({ ports, tlsPorts = [], ipv6 = false }: PortChoice): Promise<number[]> {
    const { world } = this;
    world.tasks.pause();
    this.isWaitingToStart = true;
    if (!world.older) this.publishIntegerLimits();
    const opened = new Set<number>();
    let failure = '';
    for (const [position, wanted] of [...ports, ...tlsPorts].entries()) {
      const request = { object: world.system, port: wanted, printsMessages: true, tls: position >= ports.length };
      for (const family of ipv6 ? [4, 6] : [4]) {
        try {
          request.port = (await this.server.listeners.add({ ...request, ipv6: family === 6 })).port;
          opened.add(request.port);
        } catch (error) {
          failure ||= (error as Error).message;
          world.log(
            `*** Error creating ${request.tls ? 'TLS ' : ''}IPv${family} listener on port ${wanted}: ${(error as Error).message}`,
          );
          // Whoever holds the IPv4 port may well be another copy of this server.
          if ((error as NodeJS.ErrnoException).code === 'EADDRINUSE') break;
        }
      }
    }
    if (opened.size === 0 && failure !== '') throw new Error(`Can't create initial connection point: ${failure}`);
    return [...opened];
  }

  /** Hands lines to `#0:do_start_script`. */
  async runScript(lines: string[]): Promise<void> {
    const result = await this.world.tasks.turns.finish(this.callSystem('do_start_script', lines));
    const summary = result.kind === 'parked' ? '*Suspended*' : '*Aborted*';
    this.world.log(`SCRIPT: ${result.kind === 'returned' ? `=> ${toLiteral(result.value)}` : summary}`);
  }

  /** Tells the world who is no longer connected and that the server has started, and begins to run tasks. */
  async start(formerlyConnected: readonly ConnectionRecord[] = []): Promise<void> {
    const { tasks } = this.world;
    this.storage?.start?.();
    tasks.start();
    await tasks.turns.finish(this.greet(formerlyConnected));
    this.world.collector.consider();
    this.planCheckpoint();
    this.proceed();
  }

  /** Saves the world once the running task has ended. */
  requestCheckpoint(): void {
    if (this.checkpointWanted || this.isStopping) return;
    this.checkpointWanted = true;
    this.world.tasks.later(() => this.checkpoint());
  }

  /** Offers a signal to `#0:handle_signal`, and does `otherwise` if that does not take it. */
  offerSignal(name: string, otherwise: () => void): void {
    this.world.tasks.later(() => this.signal(name, otherwise));
  }

  /** Saves the world and stops, once the running task has ended. */
  shutDown(message: string): Promise<Ending> {
    if (!this.isStopping) this.world.tasks.later(() => this.stop('shutdown', message));
    this.isStopping = true;
    return this.ended;
  }

  /** Stops and saves beside the last good copy. */
  panic(message: string): Promise<Ending> {
    this.world.log(`*** PANIC: ${message}`);
    if (!this.isStopping) this.world.tasks.later(() => this.stop('panic', 'server panic'));
    this.isStopping = true;
    return this.ended;
  }

  /** Stops at once, without saving or telling anyone. */
  halt(): void {
    this.isStopping = true;
    this.server.listeners.closeAll();
    for (const { connection } of this.server.allSessions()) connection.close();
    this.world.tasks.stop();
  }

  /** Lets queued work go on after `open`. Call it in place of `start` to finish a shutdown without starting. */
  proceed(): void {
    if (this.isWaitingToStart) this.world.tasks.unpause();
    this.isWaitingToStart = false;
  }

  connected(): ConnectionRecord[] {
    return this.server.allSessions().map(({ player, origin }) => ({ player, listener: origin.listener }));
  }

  private callSystem(name: string, args: Value[] = []): Job<TaskResult> {
    return this.world.tasks.turns.call({ player: NOTHING, target: this.world.system, name, args: listOf(args) });
  }

  private *greet(formerlyConnected: readonly ConnectionRecord[]): Job {
    for (const { player, listener } of formerlyConnected)
      yield* this.server.report(player, listener, 'user_disconnected');
    yield* this.callSystem('server_started');
  }

  private *signal(name: string, otherwise: () => void): Job {
    const result = yield* this.callSystem('handle_signal', [name]);
    if (result.kind === 'returned' && !isTrue(result.value)) otherwise();
  }

  private publishIntegerLimits(): void {
    const { record } = this.world.system;
    for (const [key, value] of Object.entries(INTEGER_LIMITS)) {
      const slot = record?.layout.slotOf(key) ?? -1;
      if (record === null || slot < 0) continue;
      record.values[slot] = value;
      this.world.touch(record);
    }
  }

  private planCheckpoint(): void {
    const { scheduler } = this.world.tasks;
    // The older servers look on `#0` itself. ToastStunt looks only among the options.
    const { older, options, system } = this.world;
    const onSystem = older && peekProperty(system.record, 'dump_interval');
    const wanted = typeof onSystem === 'number' ? onSystem : options.int('dump_interval', DUMP_INTERVAL_SECONDS);
    const seconds = wanted < LEAST_DUMP_INTERVAL_SECONDS ? DUMP_INTERVAL_SECONDS : wanted;
    if (this.checkpointTimer !== null) scheduler.cancel(this.checkpointTimer);
    this.checkpointTimer = scheduler.schedule(Date.now() + seconds * 1000, () => this.requestCheckpoint());
  }

  private *checkpoint(): Job {
    this.checkpointWanted = false;
    if (this.isStopping) return;
    yield* this.callSystem('checkpoint_started');
    const saving = this.storage?.saveMeanwhile?.(() => this.connected());
    if (!saving) return yield* this.finishCheckpoint(yield* this.save('checkpoint'));
    const finish = (saved: boolean): void =>
      this.world.tasks.later(() => (this.isStopping ? undefined : this.finishCheckpoint(saved)));
    saving.then(
      () => finish(true),
      (error: Error) => {
        this.logUnsaved(error);
        finish(false);
      },
    );
  }

  private logUnsaved(error: Error): void {
    this.world.log(`*** The world could not be saved: ${error.message}`);
  }

  private *finishCheckpoint(saved: boolean): Job {
    yield* this.callSystem('checkpoint_finished', [Number(saved)]);
    this.planCheckpoint();
  }

  private *save(reason: SaveReason): Job<boolean> {
    const connected = this.connected();
    let saved = false;
    gathering.sendAll();
    yield afterOutput()
      .then(async () => {
        await this.storage?.save(reason, connected);
        saved = this.storage !== null || reason !== 'checkpoint';
      })
      .catch((error: Error) => this.logUnsaved(error));
    return saved;
  }

  private *stop(reason: 'shutdown' | 'panic', message: string): Job {
    const { server, world } = this;
    if (reason === 'shutdown') world.log(`### SHUTDOWN: ${message}`);
    server.listeners.closeAll();
    for (const session of server.allSessions()) {
      session.writeText(`*** Shutting down: ${message} ***\r\n`);
      session.connection.close();
    }
    let saved = false;
    for (let tries = true; tries; ) {
      saved = yield* this.save(reason);
      if (saved || reason === 'panic') break;
      yield this.shouldRetry().then((answer) => {
        tries = answer;
      });
    }
    this.halt();
    if (this.storage?.close) yield this.storage.close();
    this.end(reason === 'panic' ? 'panicked' : saved ? 'saved' : 'unsaved');
  }
}
