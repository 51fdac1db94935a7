import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { perWorld } from '../../../host/per-world.ts';
import { findSqlite, SQLITE_NEEDS } from '../../../host/sqlite/library.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { waitFor } from '../../tasks/wait-for.ts';
import {
  E_INVARG,
  E_NONE,
  E_PERM,
  E_QUOTA,
  fromByteString,
  type Int,
  isTrue,
  listOf,
  mapOf,
  raise,
  toArray,
  toByteString,
} from '../../values/index.ts';
import { builtin } from '../declare.ts';
import { HandleTable } from '../files/handle-table.ts';
import { Reading, toBinding } from './cells.ts';
import { Connection } from './connection.ts';
import { Database, LIMITS, type Query } from './database.ts';
import { databasePath } from './statements.ts';

const MOST_HANDLES = 20;
const LIMIT_NAMES = Object.keys(LIMITS) as (keyof typeof LIMITS)[];

const databasesOf = perWorld(() => new HandleTable<Database>());

const databaseAt = ({ world }: Frame, handle: Int): Database =>
  databasesOf(world).get(handle) ?? raise(E_INVARG, 'Invalid database handle', handle);

function open(frame: Frame, name: string, reading: number): Outcome {
  const { world } = frame;
  const { filesFolder } = world.settings;
  const databases = databasesOf(world);
  if (databases.items.size >= world.options.int('sqlite_max_handles', MOST_HANDLES))
    raise(E_QUOTA, 'Too many database connections open.');
  const path =
    name === '' || name === ':memory:' ? null : (databasePath(filesFolder, fromByteString(name)) ?? raise(E_INVARG));
  const shown = path === null ? name : join(toByteString(filesFolder), name);
  for (const [handle, other] of databases.items) {
    if (path !== null && other.name === shown) raise(E_INVARG, `Database already open with handle: ${handle}`, handle);
  }
  if (path !== null && !existsSync(dirname(path))) raise(E_NONE, 'unable to open database file');
  if (findSqlite() === undefined) raise(E_INVARG, `SQLite needs ${SQLITE_NEEDS}`);
  const start = async () => {
    const connection = new Connection(path);
    const { error } = await connection.open();
    if (error === undefined) return databases.add(new Database(world, connection, shown, reading));
    await connection.close();
    return raise(E_NONE, toByteString(error));
  };
  return waitFor(frame, start, { exclusive: true });
}

/** As on ToastStunt, a handle that is not open gives the error as a value. */
function query(frame: Frame, handle: Int, request: Query): Outcome {
  const database = databasesOf(frame.world).get(handle);
  if (database === undefined) return E_INVARG;
  return waitFor(frame, () => database.run(request));
}

export const sqliteBuiltins = [
  builtin({
    name: 'sqlite_open',
    params: ['str path', 'int options?'],
    returns: 'int',
    waits: true,
    wizardOnly: true,
    summary:
      'Opens a database under the files folder, or `":memory:"`, and gives its handle. The options are a sum ' +
      '(6 unless given) of 2 to read numbers, 4 to read object numbers, and 8 to turn newlines into tabs.',
    run: (frame, name, options) => open(frame, name, Number(options ?? Reading.PARSE_TYPES | Reading.PARSE_OBJECTS)),
  }),
  builtin({
    name: 'sqlite_close',
    params: ['int handle'],
    returns: 'count',
    waits: true,
    wizardOnly: true,
    summary: 'Closes the database. Raises `E_PERM` while a query runs.',
    run(frame, handle) {
      const { connection } = databaseAt(frame, handle);
      if (connection.pending > 0) raise(E_PERM, "Handle can't be closed until all worker threads are finished");
      databasesOf(frame.world).delete(handle);
      return waitFor(frame, () => connection.close().then(() => 0), { exclusive: true });
    },
  }),
  builtin({
    name: 'sqlite_handles',
    params: [],
    returns: 'list',
    wizardOnly: true,
    summary: 'The handles of the open databases, the latest first.',
    run: ({ world }) => listOf([...databasesOf(world).items.keys()].reverse()),
  }),
  builtin({
    name: 'sqlite_info',
    params: ['int handle'],
    returns: 'map',
    wizardOnly: true,
    summary: 'The path and options of the database, and under `"locks"` how many queries are in progress.',
    run(frame, handle) {
      const { name, reading, connection } = databaseAt(frame, handle);
      const has = (option: number) => Number((reading & option) !== 0);
      return mapOf(
        Object.entries({
          path: name,
          parse_types: has(Reading.PARSE_TYPES),
          parse_objects: has(Reading.PARSE_OBJECTS),
          sanitize_strings: has(Reading.SANITIZE),
          locks: connection.pending,
        }),
      );
    },
  }),
  builtin({
    name: 'sqlite_query',
    params: ['int handle', 'str sql', 'any nameColumns?'],
    returns: 'any',
    waits: true,
    wizardOnly: true,
    summary: 'Runs statements and gives their rows, or an error message. A named cell is `{column, value}`.',
    run: (frame, handle, sql, nameColumns) => query(frame, handle, { sql, namesColumns: isTrue(nameColumns ?? 0) }),
  }),
  builtin({
    name: 'sqlite_execute',
    params: ['int handle', 'str sql', 'list values'],
    returns: 'any',
    waits: true,
    wizardOnly: true,
    summary: 'Runs one statement with the values for its parameters, and gives its rows, or an error message.',
    run: (frame, handle, sql, values) => query(frame, handle, { sql, values: toArray(values).map(toBinding) }),
  }),
  builtin({
    name: 'sqlite_last_insert_row_id',
    params: ['int handle'],
    returns: 'int',
    wizardOnly: true,
    summary: 'The id of the row that was inserted last.',
    run: (frame, handle) => databaseAt(frame, handle).lastRowId,
  }),
  builtin({
    name: 'sqlite_limit',
    params: ['int handle', 'any category', 'int value'],
    returns: 'int',
    wizardOnly: true,
    summary:
      'Gives a limit, by name or number, and sets it unless the value is negative. Only `LIMIT_LENGTH`, ' +
      '`LIMIT_SQL_LENGTH`, `LIMIT_COLUMN` and `LIMIT_VARIABLE_NUMBER` take effect, on what goes in and comes out.',
    run(frame, handle, category, value) {
      const { limits } = databaseAt(frame, handle);
      const name = LIMIT_NAMES.find((known, number) => category === known || category === number) ?? raise(E_INVARG);
      const before = limits[name];
      if (value >= 0) limits[name] = Math.min(Number(value), LIMITS[name]);
      return before;
    },
  }),
  builtin({
    name: 'sqlite_interrupt',
    params: ['int handle'],
    returns: 'count',
    wizardOnly: true,
    summary:
      'Ends the running query, which gives `"interrupted"`. The database is then opened afresh: an open ' +
      'transaction is rolled back, and temporary tables, attachments and pragmas are gone.',
    run(frame, handle) {
      databaseAt(frame, handle).connection.interrupt();
      return 0;
    },
  }),
];
