/** The SQLite database that the options `sql_platform` and `sql_database` name. */

import { resolve } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { locatePackage, scriptOf } from '../../../host/background.ts';
import { filePath } from '../../world/config.ts';
import type { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';
import { type Answer, type Request, relayQueries, serveQueries } from './engine.ts';

/** Used when the game puts no limit on time, since a query holds up everyone. */
const LONGEST_QUERY_MS = 60_000;
const RELAY_GRACE_MS = 10_000;

class Relay {
  private readonly channel = new MessageChannel();
  private readonly signal = new Int32Array(new SharedArrayBuffer(4));

  constructor() {
    const port = this.channel.port2;
    const workerData = { port, signal: this.signal, script: scriptOf(serveQueries) };
    new Worker(scriptOf(relayQueries), { eval: true, execArgv: [], workerData, transferList: [port] })
      .on('error', () => {})
      .unref();
  }

  ask(request: Request, milliseconds: number): Answer | undefined {
    Atomics.store(this.signal, 0, 0);
    this.channel.port1.postMessage({ request, milliseconds });
    Atomics.wait(this.signal, 0, 0, milliseconds + RELAY_GRACE_MS);
    return receiveMessageOnPort(this.channel.port1)?.message;
  }
}

const relays = new WeakMap<World, Relay>();

export const hasSql = ({ config }: World): boolean =>
  /^sqlite3?$/i.test(config.sql_platform) && config.sql_database !== '';

export const mayQuery = (who: MushObject): boolean => who.wizard || who.hasPower('SQL_OK');

const COMMENTS = /--[^\n]*|\/\*.*?(?:\*\/|$)/gs;
const STATEMENTS =
  /^(?:select|values|with|insert|replace|update|delete|create|drop|alter|begin|commit|end|rollback|savepoint|release|analyze|reindex)\b/i;
const HARMLESS =
  /^(?:vacuum[\s;]*$|pragma\s+(?:table_x?info|table_list|index_(?:list|x?info)|foreign_key(?:s|_list|_check)|user_version|(?:integrity|quick)_check)\b(?!\s*\.))/i;

/** ATTACH, VACUUM INTO and most pragmas reach other files or lift the limits. */
function refusalOf(query: string): string | undefined {
  const start = query
    .replace(COMMENTS, ' ')
    .trimStart()
    .replace(/^explain\s+(?:query\s+plan\s+)?/i, '');
  if (STATEMENTS.test(start) || HARMLESS.test(start)) return undefined;
  const word = /^\w+/.exec(start)?.[0];
  const isMistake = word !== undefined && !/^(?:attach|detach|vacuum|pragma)$/i.test(word);
  return isMistake ? `near "${word}": syntax error` : 'that kind of statement is not allowed';
}

const failure = (error: string): Answer => ({ error, columns: [], rows: [] });

/** Colour may be stored; what the game cannot show becomes a question mark. */
const printable = (text: string): string => text.replace(/[^\x02\x03\x07\t\n\r\x1b -~\xa0-\xff]/gu, '?');

/** Runs one statement, for no longer than a queue entry may run. */
export function runQuery(world: World, query: string): Answer {
  const library = locatePackage('better-sqlite3');
  if (library === undefined) return failure('the package better-sqlite3 is not installed');
  const refusal = refusalOf(query);
  if (refusal) return failure(refusal);
  const { sql_database: name, queue_entry_cpu_time: limit } = world.config;
  const path = name === ':memory:' ? name : filePath(world, name);
  const relay = relays.get(world) ?? new Relay();
  const answer = relay.ask({ library, path: resolve(path), query }, limit > 0 ? limit : LONGEST_QUERY_MS);
  // A relay that is late must not have its answer taken for the next query's.
  if (answer) relays.set(world, relay);
  else relays.delete(world);
  if (!answer || answer.error !== undefined) return failure(printable(answer?.error ?? 'the database does not answer'));
  return { ...answer, columns: answer.columns.map(printable), rows: answer.rows.map((row) => row.map(printable)) };
}

const MOST_FIELDS = 29;

export interface RowArguments {
  readonly args: string[];
  readonly namedArgs?: ReadonlyMap<string, string>;
}

/** What softcode is called with: the row's number and then its cells, which `r(column, args)` gives too. */
export function rowArguments({ columns, rows }: Answer, withHeading: boolean): RowArguments[] {
  const names = columns.slice(0, MOST_FIELDS);
  const calls = rows.map((row, index) => ({
    args: [String(index + 1), ...row.slice(0, MOST_FIELDS)],
    namedArgs: new Map(names.map((name, column) => [name.toUpperCase(), row[column]])),
  }));
  return withHeading ? [{ args: ['0', ...names] }, ...calls] : calls;
}
