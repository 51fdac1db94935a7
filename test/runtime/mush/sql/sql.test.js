import { existsSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { needsSqlite } from '../../../harness/sqlite.js';
import { replayTranscript } from '../commands/replay.js';
import { Table } from '../commands/table.js';

const folder = t.testdir();
const table = new Table();
const think = (code, who) => table.type(`think ${code}`, who).join('\n');

t.test('without a database, the functions are disabled', async (t) => {
  t.equal(think('[sql(select 1)] [sqlescape(a)]'), '#-1 FUNCTION DISABLED #-1 FUNCTION DISABLED');
  t.same(table.type('@sql select 1'), ['No SQL database connection.']);
});

t.test('as on PennMUSH', needsSqlite(), async (t) => {
  const fresh = new Table();
  Object.assign(fresh.world.config, { sql_platform: 'sqlite3', sql_database: ':memory:', queue_entry_cpu_time: 0 });
  replayTranscript(t, new URL('transcripts/sqlite3.txt', import.meta.url), fresh);
});

t.test('queries', needsSqlite(), async (t) => {
  Object.assign(table.world.config, {
    sql_platform: 'sqlite3',
    sql_database: join(folder, 'game.sqlite'),
    queue_entry_cpu_time: 0,
  });
  think('sql(create table p (name text\\, score real))');
  t.equal(think("[sql(insert into p values ('Ann'\\,2.5)\\,('[sqlescape(O'Neil)]'\\,NULL),,,n)]%qn"), '2');
  t.equal(think('sql(select * from p,|,:)'), "Ann:2.5|O'Neil:");
  t.equal(think('sql(select 3.0\\, 1e20\\, 9007199254740993)'), '3.0 1.0e+20 9007199254740993');
  t.equal(think('sql(selec 1)'), '#-1 SQL ERROR: near "selec": syntax error');
  t.equal(think('sql(select * from none)'), '#-1 SQL ERROR: no such table: none');
  t.same(table.type('@sql select score from p'), ['Row 1, Field score: 2.5', 'Row 2, Field score: NULL']);

  table.type('&ROW me=%0:%1:[r(score,args)]');
  t.equal(think('mapsql(me/ROW,select * from p,|,1)'), "0:name:|1:Ann:2.5|2:O'Neil:");
  table.type('&SHOW me=think row %0 %1');
  t.same(table.type("@mapsql me/SHOW=select '\\[add(1,2)\\]'"), ['row 1 [add(1,2)]'], 'cells are not evaluated');
});

t.test('only wizards and holders of SQL_OK may query', needsSqlite(), async (t) => {
  table.type('@pcreate Bob=pw');
  t.equal(think('sql(select 1)', 'Bob'), '#-1 PERMISSION DENIED');
  t.same(table.type('@mapsql me/X=select 1', 'Bob'), ['Permission denied.']);
  table.type('@power *Bob=sql_ok');
  t.equal(think('sql(select 1)', 'Bob'), '1');
});

t.test('no statement reaches another file', needsSqlite(), async (t) => {
  const other = join(folder, 'other.db');
  for (const query of [`attach '${other}' as o`, `/* */ VACUUM INTO '${other}'`, 'pragma max_page_count=9999999'])
    t.same(table.type(`@sql ${query}`), ['SQL: Error: that kind of statement is not allowed']);
  t.same(table.type(`@sql select 1; attach '${other}' as o`), ['Row 1, Field 1: 1']);
  t.notOk(existsSync(other));
});

t.test('an endless query is stopped, and the next one is answered', needsSqlite(), async (t) => {
  table.world.config.queue_entry_cpu_time = 200;
  const endless = 'with recursive n(i) as (select 1 union all select i+1 from n) select max(i) from n';
  t.match(table.type(`@sql ${endless}`).join('\n'), 'SQL: Error: the query took too long');
  table.world.config.queue_entry_cpu_time = 0;
  t.equal(think('sql(select 7)'), '7');
});
