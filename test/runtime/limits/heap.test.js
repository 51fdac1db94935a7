/** Tasks that would fill the heap between two looks at their ticks, and the size of that heap. */
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import t from 'tap';
import { FROM_SOURCES, stampede } from '../../harness/command.js';
import { startServe } from '../../harness/serve.js';
import { TEXTDUMP } from '../moo/server/harness.js';

const MEGABYTE = 2 ** 20;
const doubled = (times) => `s = "x"; for i in [1..${times}] s = s + s; endfor`;
const times = (count, statement) => Array.from({ length: count }, (_, n) => statement(n)).join(' ');

async function startMoo(t, megabytes) {
  const folder = t.testdir({ 'world.db': TEXTDUMP });
  const files = [join(folder, 'world.db'), join(folder, 'saved.db')];
  const server = await startServe(t, files, [`--max-old-space-size=${megabytes}`]);
  const { wizard } = server;
  await wizard.evaluate('add_property(#0, "fg_seconds", 1000, {#2, ""})');
  await wizard.evaluate('add_property(#0, "fg_ticks", 10000000, {#2, ""})');
  async function runsOut(code, name) {
    const reply = await wizard.evaluate(code);
    t.match(reply, /Task ran out of memory$/, name);
    if (reply.includes('ran out')) while ((await wizard.line()) !== '(End of traceback)');
  }
  return { ...server, runsOut };
}

t.jobs = 2;

t.test('very long strings that are joined first and read later', async (t) => {
  const { wizard, runsOut } = await startMoo(t, 64);
  const joins = ['s + "N"', 'tostr(s, "N")', 'strsub("aN", "a", s)', 's; vN[1] = "y"', 's; vN[1..0] = "N"'];
  for (const join of joins) {
    const made = times(20, (n) => `vN = ${join};`.replaceAll('N', n));
    await runsOut(
      `${doubled(22)} ${made} ${times(20, (n) => `v${n}[5];`)} return {${times(20, (n) => `v${n}[6],`)} 0};`,
      join,
    );
  }
  t.equal(await wizard.evaluate(`${doubled(24)} return s[5];`), '=> "x"', 'what the stopped tasks held is free again');
});

t.test('shorter strings, however they are read', async (t) => {
  const { runsOut } = await startMoo(t, 64);
  // Ten lists of a hundred strings of 128 KiB, none of which has been copied yet.
  const fill = (n) => `v${n} = {}; for i in [100..199] v${n} = {@v${n}, tostr(s, i)}; endfor`;
  const reads = [
    'x[5]',
    'x[2..3]',
    'x == w',
    'x < w',
    'equal(x, w)',
    'x in {w}',
    '"y" in x',
    'toint(x)',
    'm[x]',
    '#0.(x)',
    '#0:(x)()',
    'slice({x})',
  ];
  for (const read of reads) {
    const loops = times(10, (n) => `for x in (v${n}) \`${read} ! ANY'; endfor`);
    const kept = times(10, (n) => `v${n}[1] ||`);
    await runsOut(`${doubled(17)} w = s + "abc"; m = [w -> 1]; ${times(10, fill)} ${loops} return ${kept} 0;`, read);
  }
});

t.test('long lists that are copied without a loop', async (t) => {
  const { runsOut } = await startMoo(t, 64);
  const list = 'l = {1}; for i in [1..19] l = {@l, @l}; endfor';
  for (const copy of ['{@l, 1}', '{1, @l}', 'l[100..$]', 'reverse(l)', 'l; vN[1] = 2', 'l; vN[1..2] = {}']) {
    const copies = times(30, (n) => `vN = ${copy};`.replaceAll('N', n));
    await runsOut(`${list} ${copies} return ${times(30, (n) => `v${n}[1] +`)} 0;`, copy);
  }
});

t.test('one builtin that makes many small values', async (t) => {
  const { runsOut } = await startMoo(t, 64);
  await runsOut(`${doubled(21)} return length(explode(strsub(s, "x", "abc ")));`);
  await runsOut(`${doubled(21)} return length(parse_json("[" + strsub(s, "x", "[],") + "1]"));`);
});

t.test('huge source code', async (t) => {
  const { wizard } = await startMoo(t, 64);
  const repeated = (text) => doubled(21).replace('"x"', `"${text}"`);
  t.equal(await wizard.evaluate(`${repeated('1;')} return eval(s);`), '=> {0, {"Line 1:  Program too large"}}');
  t.equal(
    await wizard.evaluate(`${repeated('\\\\n')} return eval("return length(\\"" + s + "\\");");`),
    '=> {1, 2097152}',
  );
});

t.test('softcode that fills the heap', async (t) => {
  const config = 'queue_entry_cpu_time 0\nbuffer_length 1000000\nmax_named_qregs 1000\n';
  const folder = t.testdir({ 'mush.cnf': config });
  const code = '[setq(0,repeat(x,999000))][null(iter(lnum(500),setq(r%i0,ucstr(%q0%i0))))]';
  const { status, stdout, stderr } = stampede(['eval', '--softcode', '--config', join(folder, 'mush.cnf'), code], {
    env: { NODE_OPTIONS: '--max-old-space-size=64' },
  });
  t.equal(status, 0);
  t.match(stdout + stderr, /Memory usage exceeded\./);
});

t.test('the room is the limit of the old generation', async (t) => {
  const heap = new URL('../../../runtime/host/heap.ts', import.meta.url);
  const print = (script, flags, NODE_OPTIONS = '') =>
    Number(spawnSync(process.execPath, [...flags, '-e', script], { env: { NODE_OPTIONS }, encoding: 'utf8' }).stdout);
  const script = `import('${heap}').then(({ heap }) => console.log(heap.roomFor(Infinity) / ${MEGABYTE}))`;
  const room = (flags, options) => print(script, [...FROM_SOURCES, ...flags], options);
  const chosen = print(
    `new worker_threads.Worker('console.log(require("worker_threads").resourceLimits.maxOldGenerationSizeMb)', { eval: true })`,
    [],
  );
  t.equal(room([]), chosen);
  t.equal(room(['--max-semi-space-size=100']), chosen);
  t.equal(room(['--max-semi-space-size=64'], '--max_old_space_size=512'), 512);
  t.equal(room(['--max-old-space-size=200'], '--max-old-space-size=512'), 200);
});
