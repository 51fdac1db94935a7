/** Queries as softcode sees them, whichever database `sql_platform` names. */
import { performance } from 'node:perf_hooks';
import { perWorld } from '../../../host/per-world.ts';
import { TOO_LATE } from '../../../host/sql/engine.ts';
import type { Cell } from '../../../host/sql/sqlite-program.ts';
import { admitted, textOf, worldText } from '../../../host/text/world-text.ts';
import type { CpuClock, Evaluation } from '../../eval/evaluation.ts';
import { MarkedText } from '../../values/marked-text.ts';
import { hasMarkup } from '../../values/markup.ts';
import type { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';
import { Link } from './link.ts';
import { platformOf } from './platforms.ts';

/** Cells are text, and NULL is empty. */
export interface Answer {
  /** Why the statement did not run. */
  readonly error?: string;
  /** Why SQLite gave up a statement that had begun. PennMUSH's functions keep quiet about it. */
  readonly failure?: string;
  readonly columns: string[];
  readonly rows: string[][];
  /** For a statement that gives no rows. */
  readonly changed?: number;
}

export const NO_DATABASE = 'No SQL database connection.';

/** Used when the game puts no limit on time, since a query holds up everyone. */
const LONGEST_QUERY_MS = 60_000;
/** Waiting for a disk or a server is not processor time, so a queue entry may wait this many times its limit. */
const WAITING_FACTOR = 20;
const MOST_RESULT_BYTES = 16 << 20;

/** SQLite's short descriptions of its errors. */
const FAILURES = new Map([
  ['SQLITE_CONSTRAINT', 'constraint failed'],
  ['SQLITE_MISMATCH', 'datatype mismatch'],
  ['SQLITE_ERROR', 'SQL logic error'],
]);

const currentOf = perWorld<World, { settings?: string; link?: Link }>(() => ({}));
const waitedMs = new WeakMap<CpuClock, number>();

export const hasSql = ({ config }: World): boolean => platformOf(config) !== undefined;

export const mayQuery = (who: MushObject): boolean => who.wizard || who.hasPower('SQL_OK');

export function closeLink(world: World): void {
  currentOf(world).link?.close();
}

/** The link follows the configuration when that changes. Ask `hasSql` first. */
export function linkOf(world: World): Link {
  const { sql_platform, sql_host, sql_username, sql_password, sql_database } = world.config;
  const settings = `${sql_platform}\n${sql_host}\n${sql_username}\n${sql_password}\n${sql_database}`;
  const current = currentOf(world);
  const platform = platformOf(world.config);
  if (platform !== undefined && current.settings !== settings) {
    current.link?.close();
    Object.assign(current, { settings, link: new Link(world, platform) });
  }
  return current.link as Link;
}

/** Colour may be stored, and is made whole. Control characters go, and what the game lacks becomes a question mark. */
function printable(cell: Cell): string {
  const text = typeof cell === 'string' ? cell : textOf(cell?.bytes ?? '');
  if (!/[^ -~]/.test(text)) return text;
  const held = worldText.isUnicode ? admitted(text) : text.replace(/[^\0-\xff]/gu, '?');
  const kept = held.replace(/[^\x02\x03\x07\t\n\x1b -~\xa0-\uffff]/g, '');
  return hasMarkup(kept) ? MarkedText.parse(kept).toString() : kept;
}

/** Runs one statement while the game waits. Undefined if there is no connection. */
export function runQuery({ world, clock }: Evaluation, query: string): Answer | undefined {
  const link = linkOf(world);
  const limit = world.config.queue_entry_cpu_time;
  const waited = waitedMs.get(clock) ?? 0;
  const left = (limit > 0 ? WAITING_FACTOR * limit : LONGEST_QUERY_MS) - waited;
  if (left <= 0) return { error: TOO_LATE.reason, columns: [], rows: [] };
  // Connecting does not count against the time.
  if (!link.connect()) return undefined;
  const began = performance.now();
  const reply = link.query(query, MOST_RESULT_BYTES, link.platform.isLocal && limit > 0 ? Math.min(limit, left) : left);
  waitedMs.set(clock, waited + performance.now() - began);
  if (reply === undefined) return undefined;
  const { error, runningCode, results: [result] = [], changed, isCut } = reply;
  if (isCut) world.log(`An SQL result was cut short after ${result?.rows.length} rows`);
  const columns = result?.columns?.map(printable) ?? [];
  const rows = result?.rows.map((row) => row.map(printable)) ?? [];
  if (error === undefined) return { columns, rows, changed };
  if (runningCode === undefined) return { error: printable(error), columns, rows: [] };
  world.log(`An SQL statement failed: ${error}`);
  return { failure: FAILURES.get(runningCode.split('_', 2).join('_')) ?? printable(error), columns, rows };
}

const MOST_FIELDS = 29;

export interface RowArguments {
  readonly args: string[];
  readonly namedArgs?: ReadonlyMap<string, string>;
}

/** What softcode is called with: the row's number and then its cells, which `r(column, args)` gives too. */
export function* rowArguments({ columns, rows }: Answer, withHeading: boolean): Generator<RowArguments> {
  const names = columns.slice(0, MOST_FIELDS);
  if (withHeading) yield { args: ['0', ...names] };
  const named = [...names.entries()].filter(([, name]) => !/^[+-]?\d*$/.test(name));
  for (const [index, row] of rows.entries()) {
    const namedArgs = new Map(named.map(([column, name]) => [name.toUpperCase(), row[column]]));
    yield { args: [String(index + 1), ...row.slice(0, MOST_FIELDS)], namedArgs };
  }
}
