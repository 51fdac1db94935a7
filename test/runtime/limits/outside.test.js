/** Files, SQLite and curl() neither hold the server past a task's seconds nor fill its heap, whatever they meet. */
import { once } from 'node:events';
import { createServer } from 'node:net';
import { join } from 'node:path';
import t from 'tap';
import { startServe } from '../../harness/serve.js';
import { needsSqlite } from '../../harness/sqlite.js';
import { TEXTDUMP } from '../moo/server/harness.js';
import { run, smallWorld } from '../moo/world/small-world.js';
import { runRacing } from './racing-clock.js';

const doubled = (text, times) => `s = "${text}"; for i in [1..${times}] s = s + s; endfor`;
const counting = (count, columns) =>
  `with recursive n(i) as (select 1 union all select i + 1 from n limit ${count}) select ${columns} from n`;

/** Gives the address of a server on loopback that answers `/NAME` with `replies[NAME]`. */
async function siteWith(t, replies) {
  const server = createServer((socket) => {
    socket.on('error', () => {});
    socket.once('data', (request) => socket.end(`HTTP/1.1 200 OK\r\n${replies[/\/(\w*)/.exec(request)[1]]}`));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

/** Gives a function that evaluates code in a server with a small heap, and gives the first line of the answer. */
async function crampedMoo(t) {
  const world = join(t.testdir({ 'world.db': TEXTDUMP }), 'world.db');
  const { wizard } = await startServe(t, [world, '--outbound'], ['--max-old-space-size=64']);
  for (const option of ['fg_seconds', 'bg_seconds'])
    await wizard.evaluate(`add_property(#0, "${option}", 999, {#2, ""})`);
  return async (code) => {
    const answer = await wizard.evaluate(code);
    if (answer.includes('ran out')) while ((await wizard.line()) !== '(End of traceback)');
    return answer;
  };
}

t.test('work on files runs out of seconds, though there is no loop', async (t) => {
  const many = Object.fromEntries(Array.from({ length: 1000 }, (_, n) => [n, '']));
  const filesFolder = t.testdir({ line: 'x'.repeat(2 ** 21), lines: 'x\n'.repeat(2 ** 18), many });
  const world = smallWorld({ filesFolder });
  for (const code of [
    'file_read(file_open("line", "r-tn"), 9999999);',
    'file_readline(file_open("line", "r-bn"));',
    'file_count_lines(file_open("lines", "r-tn"));',
    'file_grep(file_open("line", "r-tn"), "y");',
    'file_list("many", 1);',
    'file_list("many");'.repeat(30),
    'file_size("line");'.repeat(300),
    `h = file_open("line", "r-tn"); ${'file_read(h, 60000);'.repeat(30)}`,
  ])
    t.equal(await runRacing(world, code), 'aborted', code.slice(0, 60));
});

t.test('so does the reading of long SQL', needsSqlite(), async (t) => {
  const world = smallWorld({ filesFolder: t.testdir() });
  await run(world, 'sqlite_open(":memory:");');
  for (const code of [
    `${doubled('1,', 17)} sqlite_query(1, "values (" + s + "1);");`,
    `${doubled("attach 'a' as a;", 8)} sqlite_query(1, s);`,
    'l = {"x"}; for i in [1..16] l = {@l, @l}; endfor sqlite_execute(1, "select ?", l);',
  ])
    t.equal(await runRacing(world, code), 'aborted', code);
  const quotes = `${doubled("''", 20)} return sqlite_query(1, "select length('" + s + "');");`;
  t.equal(await run(world, quotes), `{{${2 ** 20}}}`, 'and doubled quotes cost no more than other text');
  await run(world, 'sqlite_close(1);');
});

t.test('SQL and its results do not fill the heap', needsSqlite(), async (t) => {
  const evaluate = await crampedMoo(t);
  await evaluate('sqlite_open(":memory:")');
  t.match(await evaluate(`${doubled('1,', 22)} sqlite_query(1, s)`), /Task ran out of memory$/, 'many tokens');
  const repeated = `${doubled('?1,', 10)} sql = "select " + s + "1"; ${doubled('x', 17)} sqlite_execute(1, sql, {s})`;
  t.match(await evaluate(repeated), /Task ran out of memory$/, 'one value for many parameters');
  const refuses = async (query, name) => t.equal(await evaluate(`sqlite_query(1, ${query})`), '!! E_QUOTA', name);
  await refuses(`"${counting(700_000, 'i')}"`, 'many rows');
  await refuses('"select zeroblob(4000000)"', 'bytes that grow on the way');
  t.equal(await evaluate(`return length(sqlite_query(1, "${counting(20_000, 'i')}"))`), '=> 20000');
});

t.test('nor do the replies to curl()', async (t) => {
  const site = await siteWith(t, {
    lists: `\r\n[${'[1],'.repeat(1_000_000)}1]`,
    crumbs: `Transfer-Encoding: chunked\r\n\r\n${'1\r\nx\r\n'.repeat(100_000)}0\r\n\r\n`,
    padded: `Transfer-Encoding: chunked\r\n\r\n${`10;${'p'.repeat(50_000)}\r\n${'x'.repeat(16)}\r\n`.repeat(2000)}0\r\n\r\n`,
  });
  const evaluate = await crampedMoo(t);
  t.equal(await evaluate(`return length(curl("${site}/crumbs"))`), '=> 100000');
  t.equal(await evaluate(`return length(curl("${site}/padded"))`), '=> 32000');
  t.equal(await evaluate(`return length(curl("${site}/lists", ["parse" -> 1]))`), '!! E_QUOTA');
});

t.test('what curl() sends and receives takes bounded time', async (t) => {
  const site = await siteWith(t, {
    repeated: `${'a:\n'.repeat(80_000)}\r\n`,
    numbers: `\r\n[${'1,'.repeat(900_000)}1]`,
  });
  const world = smallWorld({ allowsOutbound: true, log() {} });
  t.equal(await run(world, `return length(curl("${site}/repeated", ["full" -> 1])["headers"]["a"]);`), '80000');
  t.equal(await runRacing(world, `return length(curl("${site}/numbers", ["parse" -> 1]));`), 'raises E_QUOTA');
  const headers = `${doubled('x', 12)} l = {""}; for i in [1..10] l = {@l, @l}; endfor`;
  t.equal(await run(world, `${headers} curl("${site}/numbers", ["headers" -> [s -> l]]);`), 'raises E_INVARG');
  t.match(
    await run(world, `${doubled('x', 23)} return curl("${site}/numbers?" + s)["message"];`),
    'bad/illegal format',
  );
});
