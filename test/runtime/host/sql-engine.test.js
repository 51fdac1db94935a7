/** The process that holds a database: when it answers, and that it never outlives its use. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import t from 'tap';
import { NoReply, STOPPED, TOO_LATE } from '../../../runtime/host/sql/engine.ts';
import { startSqliteEngine } from '../../../runtime/host/sql/sqlite-engine.ts';
import { findSqlite } from '../../../runtime/host/sqlite/library.ts';
import { needsSqlite } from '../../harness/sqlite.js';

const counting = (limit) =>
  `with recursive n(i) as (select 1 union all select i + 1 from n limit ${limit}) select max(i) from n`;
const ENDLESS = counting(-1);
const running = (...statements) => ({ run: statements.map((sql) => [sql]), mostBytes: 1 << 24 });
const cellOf = (reply) => reply.results[0].rows[0][0];

async function opened(t, path = ':memory:') {
  const engine = startSqliteEngine();
  t.teardown(() => engine.stop());
  t.same(await engine.askSlowly({ open: { path } }), {});
  return engine;
}

/** Waits until nothing holds the file's lock. */
async function untilFree(path) {
  const database = findSqlite()(path, { timeoutMs: 0 });
  for (;;) {
    try {
      database.exec('begin exclusive');
      return database.close();
    } catch {
      await pause(50);
    }
  }
}

t.test('each reply belongs to its request, however near it comes to being late', needsSqlite(), async (t) => {
  const engine = await opened(t);
  const sizes = Array.from({ length: 200 }, (_, round) => 1 + 100 * round);
  const answers = [];
  for (const size of sizes) answers.push(Number(cellOf(await engine.ask(running(counting(size))))));
  t.same(answers, sizes);
});

t.test('an endless query leaves the server free, or is ended', needsSqlite(), async (t) => {
  const [patient, strict] = [await opened(t), await opened(t)];
  const reply = patient.ask(running(ENDLESS));
  t.type(reply, Promise);
  patient.stop();
  t.equal(await reply, STOPPED);
  t.equal(strict.askAndBlock(running(ENDLESS), 50), TOO_LATE);
  t.strictSame(strict.ask(running('select 1')), new NoReply(TOO_LATE.reason, false));
});

t.test('a dismissed engine lets go of its file', needsSqlite(), async (t) => {
  const path = join(t.testdir(), 'held.db');
  const engine = await opened(t, path);
  t.notOk((await engine.ask(running('begin exclusive'))).error);
  engine.dismiss();
  await t.resolves(untilFree(path));
});

t.test('so does one whose server is killed during an endless query', needsSqlite(), async (t) => {
  const path = join(t.testdir(), 'held.db');
  const script = `
    const { startSqliteEngine } = await import(${JSON.stringify(new URL('../../../runtime/host/sql/sqlite-engine.ts', import.meta.url))});
    const engine = startSqliteEngine();
    await engine.askSlowly(${JSON.stringify({ open: { path } })});
    await engine.ask(${JSON.stringify(running('begin exclusive'))});
    engine.ask(${JSON.stringify(running(ENDLESS))});
    process.kill(process.pid, 'SIGKILL');`;
  const server = spawn(process.execPath, ['--import', 'tsx', '--input-type=module', '-e', script], { stdio: 'ignore' });
  t.equal((await once(server, 'exit'))[1], 'SIGKILL');
  await t.resolves(untilFree(path));
});
