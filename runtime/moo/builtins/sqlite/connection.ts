/**
 * An open database lives in a process of its own. A thread would not do: better-sqlite3 cannot interrupt a query, so
 * the only way to end one is to end the process and open the database again.
 */
import { type ChildProcess, spawn } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { scriptOf } from '../../../host/background.ts';
import { type Reply, type Request, serveDatabase } from './engine.ts';

const INTERRUPTED: Reply = { error: 'interrupted' };

class Engine {
  private readonly child: ChildProcess = spawn(process.execPath, ['-e', scriptOf(serveDatabase)], {
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    serialization: 'advanced',
    env: { ...process.env, NODE_OPTIONS: '' },
  });
  private deliver: ((reply: Reply) => void) | null = null;
  isAlive = true;

  constructor() {
    const end = () => {
      this.isAlive = false;
      this.finish(INTERRUPTED);
    };
    this.child.on('error', end).on('exit', end);
    this.child.on('message', (reply) => this.child.killed || this.finish(reply as Reply));
  }

  /** One at a time. */
  ask(request: Request): Promise<Reply> {
    return new Promise((resolve) => {
      this.deliver = resolve;
      this.child.ref();
      this.child.send(request);
    });
  }

  interrupt(): void {
    if (this.deliver !== null) this.kill();
  }

  kill(): void {
    this.child.kill('SIGKILL');
  }

  /** An idle engine does not keep the server from exiting. */
  private finish(reply: Reply): void {
    const { deliver } = this;
    this.deliver = null;
    this.child.unref();
    this.child.channel?.unref();
    deliver?.(reply);
  }
}

/** Kept from the last database that was closed, for code that opens one for each query. */
let spare: Engine | undefined;

let scratchFolder: string | undefined;
let scratchFiles = 0;

/** A database "in memory" is a temporary file, so that it outlives an interrupt. */
function scratchFile(): string {
  if (scratchFolder === undefined) {
    const folder = mkdtempSync(join(tmpdir(), 'stampede-sqlite-'));
    process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
    scratchFolder = folder;
  }
  return join(scratchFolder, `${++scratchFiles}.db`);
}

export class Connection {
  /** The queries that run or wait their turn. */
  pending = 0;
  private readonly file: string;
  private engine: Engine | undefined;
  private queue: Promise<unknown> = Promise.resolve();

  /** `path` is null for a database that lasts only until it is closed. */
  constructor(
    private readonly library: string,
    readonly path: string | null,
  ) {
    this.file = path ?? scratchFile();
  }

  open(): Promise<Reply> {
    this.engine = spare?.isAlive ? spare : new Engine();
    spare = undefined;
    return this.engine.ask({ kind: 'open', library: this.library, path: this.file, isScratch: this.path === null });
  }

  /** Runs `work` once the work before it has ended. */
  inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    this.pending++;
    const result = this.queue.then(work).finally(() => this.pending--);
    this.queue = result.catch(() => {});
    return result;
  }

  async ask(request: Request): Promise<Reply> {
    const reopened = this.engine?.isAlive ? {} : await this.open();
    return reopened.error === undefined ? (this.engine as Engine).ask(request) : reopened;
  }

  interrupt(): void {
    this.engine?.interrupt();
  }

  async close(): Promise<void> {
    const { engine } = this;
    if (engine?.isAlive) {
      await engine.ask({ kind: 'close' });
      spare?.kill();
      spare = engine;
    }
    if (this.path === null) for (const suffix of ['', '-journal', '-wal']) rmSync(this.file + suffix, { force: true });
  }
}
