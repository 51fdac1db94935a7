/** The `connlog_db`. Its tables and columns have PennMUSH's names, so that a game's old file goes on being used. */
import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import type { SqliteDatabase, SqliteValue } from '../../../host/sqlite/driver.ts';
import { findSqlite, SQLITE_NEEDS } from '../../../host/sqlite/library.ts';
import type { Site } from '../../world/site-rules.ts';
import { now } from '../../world/text.ts';
import { type Range, STILL_OPEN, type Visit, type Visits } from './visits.ts';

const TABLES = `
  CREATE TABLE addrs (id INTEGER PRIMARY KEY, ipaddr TEXT UNIQUE, hostname TEXT);
  CREATE TABLE timestamps (id INTEGER PRIMARY KEY, conn INTEGER, disconn INTEGER);
  CREATE TABLE connections (
    id INTEGER PRIMARY KEY, addrid INTEGER, dbref INTEGER, name TEXT, reason TEXT, ssl INTEGER, websocket INTEGER);
  CREATE INDEX by_player ON connections (dbref);
  CREATE TABLE checkpoint (id INTEGER PRIMARY KEY, timestamp INTEGER);`;

const SELECT = `SELECT visit.id, dbref, name, ipaddr, hostname, conn, disconn, reason, ssl, websocket
  FROM connections visit JOIN timestamps USING (id) JOIN addrs ON addrs.id = addrid`;

function visitOf([id, player, name, address, host, start, end, reason, secure, webSocket]: SqliteValue[]): Visit {
  return {
    id,
    player,
    name,
    address,
    host,
    start,
    end,
    reason,
    secure: secure === 1,
    webSocket: webSocket === 1,
  } as Visit;
}

export class StoredVisits implements Visits {
  private readonly database: SqliteDatabase;

  /** Throws if there is no SQLite, or the file is something else. */
  constructor(path: string) {
    const open = findSqlite();
    if (!open) throw new Error(`it needs ${SQLITE_NEEDS}`);
    mkdirSync(dirname(path), { recursive: true });
    // The game must not wait for another program's lock.
    const database = open(path, { timeoutMs: 50 });
    this.database = database;
    try {
      if (database.value('SELECT count(*) FROM sqlite_master') === 0) this.together(() => database.exec(TABLES));
      this.get(0);
      database.exec('PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL');
      this.closeLeftovers();
    } catch (error) {
      database.close();
      throw error;
    }
  }

  add(visit: Visit): void {
    this.together(() => {
      visit.id = Number(this.database.value('SELECT max(id) FROM connections') ?? 0) + 1;
      const { id, address, host, start, secure, webSocket } = visit;
      this.run(
        'INSERT INTO addrs (ipaddr, hostname) VALUES (?, ?) ON CONFLICT (ipaddr) DO UPDATE SET hostname = ?',
        address,
        host,
        host,
      );
      this.run('INSERT INTO timestamps VALUES (?, ?, ?)', id, start, STILL_OPEN);
      const row = 'SELECT ?, id, -1, ?, ? FROM addrs WHERE ipaddr = ?';
      this.run(
        `INSERT INTO connections (id, addrid, dbref, ssl, websocket) ${row}`,
        id,
        Number(secure),
        Number(webSocket),
        address,
      );
    });
  }

  update({ id, player, name, end, reason }: Visit): void {
    this.together(() => {
      this.run('UPDATE connections SET dbref = ?, name = ?, reason = ? WHERE id = ?', player, name, reason, id);
      this.run('UPDATE timestamps SET disconn = ? WHERE id = ?', end, id);
    });
  }

  get(id: number): Visit | undefined {
    return Array.from(this.database.prepare(`${SELECT} WHERE visit.id = ?`).rows(id), visitOf)[0];
  }

  *within({ players, times }: Range): Iterable<Visit> {
    const query = `${SELECT} WHERE dbref BETWEEN ? AND ? AND disconn >= ? AND conn <= ? ORDER BY visit.id`;
    for (const row of this.database.prepare(query).rows(...players, ...times)) yield visitOf(row);
  }

  *sites(): Iterable<Site> {
    for (const [address, host] of this.database.prepare('SELECT ipaddr, hostname FROM addrs ORDER BY id').rows())
      yield { address, host } as Site;
  }

  close(): void {
    this.database.close();
  }

  /** After a crash, connections are taken to have ended when the file was last written. */
  private closeLeftovers(): void {
    const last = this.database.value('SELECT timestamp FROM checkpoint') ?? now();
    const open = [...this.within({ players: [-1, STILL_OPEN], times: [STILL_OPEN, STILL_OPEN] })];
    for (const visit of open)
      this.update({ ...visit, end: Math.max(visit.start, Number(last)), reason: 'unexpected shutdown' });
  }

  /** Every number here is an integer. */
  private run(sql: string, ...values: SqliteValue[]): void {
    this.database.prepare(sql).run(...values.map((value) => (typeof value === 'number' ? BigInt(value) : value)));
  }

  private together(write: () => void): void {
    this.database.exec('BEGIN IMMEDIATE');
    try {
      write();
      this.run('REPLACE INTO checkpoint VALUES (1, ?)', now());
      this.database.exec('COMMIT');
    } catch (error) {
      this.database.exec('ROLLBACK');
      throw error;
    }
  }
}
