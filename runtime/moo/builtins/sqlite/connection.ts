/** An open database and its engine. A query is interrupted by ending the engine, and opening the database again. */
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { NoReply } from '../../../host/sql/engine.ts';
import { type SqliteEngine, startSqliteEngine } from '../../../host/sql/sqlite-engine.ts';
import type { SqliteReply, SqliteRequest } from '../../../host/sql/sqlite-program.ts';
import { searchBytes, searchText } from '../../../host/sql/sqlite-regexp.ts';
import { worldText } from '../../../host/text/world-text.ts';

/** Kept from the last database that was closed, for code that opens one for each query. */
let spare: SqliteEngine | undefined;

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

const replyOf = (reply: SqliteReply | NoReply): SqliteReply =>
  reply instanceof NoReply ? { error: reply.reason } : reply;

export class Connection {
  /** The queries that run or wait their turn. */
  pending = 0;
  private readonly regexp = worldText.isUnicode ? searchText : searchBytes;
  private readonly file: string;
  private engine: SqliteEngine | undefined;
  private isOpening = false;
  private lastTurn: Promise<unknown> = Promise.resolve();

  /** `path` is null for a database that lasts only until it is closed. */
  constructor(readonly path: string | null) {
    this.file = path ?? scratchFile();
  }

  async open(): Promise<SqliteReply> {
    const engine = spare?.isAlive ? spare : startSqliteEngine();
    spare = undefined;
    this.isOpening = true;
    const open = { path: this.file, isScratch: this.path === null, isUnguarded: true, regexpRefusesNull: true };
    const reply = replyOf(await engine.askSlowly({ open }));
    this.isOpening = false;
    if (reply.error === undefined) this.engine = engine;
    else engine.stop();
    return reply;
  }

  /** Runs a request after those before it. A quick one is answered at once. */
  ask(request: SqliteRequest): SqliteReply | Promise<SqliteReply> {
    const first = this.pending === 0 ? this.engine?.ask(request, this.regexp) : undefined;
    const mustWait = first === undefined || (first instanceof NoReply && !first.wasSent);
    if (!mustWait && !(first instanceof Promise)) return replyOf(first);
    this.pending++;
    const reply = mustWait ? this.lastTurn.then(() => this.reopenAndAsk(request)) : Promise.resolve(first);
    const turn = reply.then(replyOf).finally(() => this.pending--);
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  interrupt(): void {
    if (this.pending > 0 && !this.isOpening) this.engine?.stop();
  }

  async close(): Promise<void> {
    const { engine } = this;
    if (engine?.isAlive) {
      await engine.ask({ close: true });
      spare?.dismiss();
      spare = engine;
    }
    if (this.path === null) for (const suffix of ['', '-journal', '-wal']) rmSync(this.file + suffix, { force: true });
  }

  private async reopenAndAsk(request: SqliteRequest): Promise<SqliteReply | NoReply> {
    const reopened = this.engine?.isAlive ? {} : await this.open();
    return reopened.error === undefined ? (this.engine as SqliteEngine).ask(request, this.regexp) : reopened;
  }
}
