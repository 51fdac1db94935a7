/** The process that holds a database: when it answers, and that it never outlives its use. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import t from 'tap';
import { Engine, NoReply, STOPPED, TOO_LATE } from '../../../runtime/host/sql/engine.ts';
import { openSocketLink } from '../../../runtime/host/sql/socket-link.ts';
import { startSqliteEngine } from '../../../runtime/host/sql/sqlite-engine.ts';
import { findSqlite } from '../../../runtime/host/sqlite/library.ts';
import { FROM_SOURCES } from '../../harness/command.js';
import { needsSqlite } from '../../harness/sqlite.js';

const counting = (limit) =>
  `with recursive n(i) as (select 1 union all select i + 1 from n limit ${limit}) select max(i) from n`;
const ENDLESS = counting(-1);
const running = (...statements) => ({ run: statements.map((sql) => [sql]), mostBytes: 1 << 24 });
const cellOf = (reply) => reply.results[0].rows[0][0];

async function opened(t, link, path = ':memory:') {
  const engine = startSqliteEngine(link);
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

/** What a system without a blockable descriptor makes of the socket link, so that the engine turns to its relay. */
const unavailable = () => undefined;

function onEachLink(name, body) {
  t.test(`socket: ${name}`, needsSqlite(), (t) => body(t, openSocketLink));
  t.test(`relay: ${name}`, needsSqlite(), (t) => body(t, unavailable));
}

onEachLink('each reply belongs to its request, however near it comes to being late', async (t, link) => {
  const engine = await opened(t, link);
  const sizes = Array.from({ length: 200 }, (_, round) => 1 + 100 * round);
  const answers = [];
  for (const size of sizes) answers.push(Number(cellOf(await engine.ask(running(counting(size))))));
  t.same(answers, sizes);
});

onEachLink('an endless query leaves the server free, or is ended', async (t, link) => {
  const [patient, strict] = [await opened(t, link), await opened(t, link)];
  const reply = patient.ask(running(ENDLESS));
  t.type(reply, Promise);
  patient.stop();
  t.equal(await reply, STOPPED);
  t.equal(strict.askAndBlock(running(ENDLESS), 50), TOO_LATE);
  t.strictSame(strict.ask(running('select 1')), new NoReply(TOO_LATE.reason, false));
});

onEachLink('a dismissed engine lets go of its file', async (t, link) => {
  const path = join(t.testdir(), 'held.db');
  const engine = await opened(t, link, path);
  t.notOk((await engine.ask(running('begin exclusive'))).error);
  engine.dismiss();
  await t.resolves(untilFree(path));
});

onEachLink('so does one whose server is killed during an endless query', async (t, link) => {
  const path = join(t.testdir(), 'held.db');
  const script = `
    const { startSqliteEngine } = await import(${JSON.stringify(new URL('../../../runtime/host/sql/sqlite-engine.ts', import.meta.url))});
    const engine = startSqliteEngine(${link === unavailable ? link : ''});
    await engine.askSlowly(${JSON.stringify({ open: { path } })});
    await engine.ask(${JSON.stringify(running('begin exclusive'))});
    engine.ask(${JSON.stringify(running(ENDLESS))});
    process.kill(process.pid, 'SIGKILL');`;
  const server = spawn(process.execPath, [...FROM_SOURCES, '--input-type=module', '-e', script], { stdio: 'ignore' });
  t.equal((await once(server, 'exit'))[1], 'SIGKILL');
  await t.resolves(untilFree(path));
});

onEachLink('questions are answered in the middle of a request, early or late', async (t, link) => {
  const engine = await opened(t, link);
  // With no subject short enough for the engine's own matcher, it asks about each.
  const answerer = ({ subject }) => ({ value: subject === undefined ? { source: '', longest: -1 } : subject === 'b' });
  const matching = "select group_concat(column1 regexp 'x', '') from (values ('a'), ('b'), ('c'))";
  t.equal(cellOf(engine.askAndBlock(running(matching), 600_000, answerer)), '010');
  const late = await engine.ask(running(counting(200_000), matching), answerer);
  t.same(late.results[1].rows, [['010']]);
});

onEachLink('a message may be longer than a pipe holds', async (t, link) => {
  const engine = await opened(t, link);
  const text = 'é€😀\n'.repeat(100_000);
  const request = { run: [['select ?', text]], mostBytes: 1 << 24 };
  t.ok(cellOf(await engine.ask(request)) === text);
  t.ok(cellOf(engine.askAndBlock(request, 600_000)) === text);
});

onEachLink('a process that dies frees a server that is blocking on it', async (t, link) => {
  const engine = new Engine("require('node:fs').readSync(0, Buffer.alloc(100))", link);
  t.strictSame(engine.askAndBlock({}, 600_000), new NoReply('the database engine has stopped'));
  t.notOk(engine.isAlive);
});
