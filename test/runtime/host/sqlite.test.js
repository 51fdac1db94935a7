import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { findSqlite, sqliteScriptOf } from '../../../runtime/host/sqlite/library.ts';
import { needsSqlite } from '../../harness/sqlite.js';

const open = findSqlite();

t.test('values keep their types, whichever library is used', needsSqlite(), async (t) => {
  const database = open(':memory:', { hasBigIntegers: true });
  database.exec('CREATE TABLE t (a)');
  const insert = database.prepare('INSERT INTO t VALUES (?)');
  t.same(insert.columns, []);
  const values = [null, 2n ** 62n, 1.5, 'é', new Uint8Array(0), Uint8Array.of(0, 1)];
  t.strictSame(values.map((value) => insert.run(value)).at(-1), { changes: 1, lastRowId: 6n });
  const select = database.prepare('SELECT typeof(a) AS a, a FROM t');
  t.same(select.columns, ['a', 'a']);
  const rows = [...select.rows()];
  t.same(
    rows.map(([type]) => type),
    ['null', 'integer', 'real', 'text', 'blob', 'blob'],
  );
  t.strictSame([rows[1][1], [...rows[5][1]]], [2n ** 62n, [0, 1]]);
  database.define('twice', (number) => number * 2n);
  t.equal(database.value('SELECT twice(?)', 21n), 42n);
  t.equal(database.value('SELECT 1 WHERE 0'), undefined);
  database.close();
  database.close();
});

t.test('errors have codes', needsSqlite(), async (t) => {
  const path = join(t.testdir(), 'a.db');
  t.throws(() => open(path, { mustExist: true }), { code: 'ENOENT' });
  t.notOk(existsSync(path));
  const [first, second] = [open(path), open(path, { timeoutMs: 0 })];
  t.throws(() => first.prepare('SELECT x'), { code: 'SQLITE_ERROR', message: 'no such column: x' });
  first.exec('BEGIN EXCLUSIVE');
  t.throws(() => second.exec('BEGIN EXCLUSIVE'), { code: 'SQLITE_BUSY' });
  for (const each of [first, second]) each.close();
  t.throws(() => open(path, { isReadOnly: true }).exec('CREATE TABLE t (a)'), { code: 'SQLITE_READONLY' });
});

t.test('it travels to another process, which prints no warning', needsSqlite(), async (t) => {
  const script = sqliteScriptOf((_, open) => console.log(`${open(':memory:').value('SELECT 6 * 7')}`));
  const { stdout, stderr } = spawnSync(process.execPath, ['-e', script], { encoding: 'utf8' });
  t.same([stdout, stderr], ['42\n', '']);
});
