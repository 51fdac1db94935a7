/** Whatever the first release stored must open whole, in every later one. */
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { compileWorld, openMoo, openMush } from '../dist/index.js';
import { stampede } from './harness/command.js';
import { needsSqlite } from './harness/sqlite.js';

const MINIMAL = fileURLToPath(new URL('../bench/workloads/minimal.db', import.meta.url));

function copyOf(t, language) {
  const folder = t.testdir();
  cpSync(new URL(`./fixtures/release-1/${language}`, import.meta.url), folder, { recursive: true });
  return folder;
}

async function checkMoo(t, moo, lit) {
  const kinds = [1, { float: 2.5 }, 'café', { object: 1 }, { error: 'E_PERM' }, new Map([['a', []]]), 2n ** 53n + 1n];
  t.same(await moo.evaluate('$lamp.kinds'), kinds);
  t.same(
    await moo.evaluate(`{$lamp:shine(21), $lamp.lit, $lamp.big[400], $lamp.table["k399"], length($lamp.table),
      $lamp.waif.colour, parent($lamp.anon) == $lamp, toint(max_object()), length(queued_tasks())}`),
    ['lamp shines 42', lit, 400, 399, 399 + lit, 'red', 1, 5, 2],
  );
  const wake = 'for task in (queued_tasks()) if (task[7] == "nap") resume(task[1], 2); endif endfor';
  t.equal(await moo.evaluate(`${wake} while (!$lamp.woke) suspend(0); endwhile return $lamp.woke;`), 42);
}

async function checkMush(t, mush, tone, hasQueue = true) {
  t.equal(
    mush.evaluate('[u(#3/RING,21)]|[get(#3/TONE)]|[lock(#3)]|[name(#4)]|[mail(1)]|[channels(#1)]|[malias(+all)]'),
    `Bell rings 42|${tone}|=#1|Tower|A letter|Public|#1`,
  );
  if (!hasQueue) return;
  t.equal(mush.evaluate('words(lpids())'), '2');
  mush.type('@notify #3');
  t.equal(mush.evaluate('get(#3/WOKE)'), 'yes');
}

const LANGUAGES = [
  { language: 'moo', open: openMoo, check: checkMoo, benchFlags: ['--world', MINIMAL] },
  { language: 'mush', open: openMush, check: checkMush, benchFlags: [] },
];

/** The names of the fields, at every depth. */
const shapeOf = (data) =>
  typeof data === 'object' && data !== null
    ? Object.fromEntries(Object.entries(data).map(([name, value]) => [name, shapeOf(value)]))
    : typeof data;

for (const { language, open, check, benchFlags } of LANGUAGES) {
  for (const name of ['world.db', 'tree', 'compiled', 'world.store', 'crashed.store']) {
    t.test(`${language}: ${name} opens and runs`, name.endsWith('.store') ? needsSqlite() : {}, async (t) => {
      const world = await open(join(copyOf(t, language), name));
      await check(t, world, name === 'crashed.store' ? 2 : 1, name !== 'tree');
      await world.close();
    });
  }

  for (const name of ['world.store', 'crashed.store']) {
    t.test(`${language}: ${name} is carried on`, needsSqlite(), async (t) => {
      const store = join(copyOf(t, language), name);
      await (await open(undefined, { store })).close();
      const world = await open(undefined, { store });
      await check(t, world, name === 'crashed.store' ? 2 : 1);
      await world.close();
    });
  }

  t.test(`${language}: workloads run, and the JSON of bench and check keeps its fields`, async (t) => {
    const cwd = copyOf(t, language);
    const read = (name) => JSON.parse(readFileSync(join(cwd, name), 'utf8'));
    t.has(JSON.parse(stampede(['check', `mistake.${language}`, '--json'], { cwd }).stdout), read('check.json'));
    const quick = ['--launches', '1', '--warm-ups', '0', '--runs', '1', '--no-pin', '--json', 'now.json'];
    const { status, stdout } = stampede(['bench', 'workloads.json', ...quick, ...benchFlags], { cwd });
    t.equal(status, 0, stdout);
    const [before, now] = [read('bench.json'), read('now.json')];
    const resultOf = ({ suites }) => suites[0].workloads[0].servers[0].result;
    t.equal(resultOf(now), resultOf(before));
    // Memory is read from /proc.
    if (process.platform === 'linux') t.has(shapeOf(now), shapeOf(before));
  });
}

t.test("a compiled folder keeps its verbs' dialect and places, also when it is compiled anew", async (t) => {
  const cwd = copyOf(t, 'moo');
  const [old, anew] = [join(cwd, 'compiled-extended'), join(cwd, 'anew')];
  await compileWorld(old, anew);
  for (const folder of [old, anew]) {
    const moo = await openMoo(folder, { log: () => {} });
    const source = ['extended', ['// Counts up.', 'n = args[1]', 'n += 1', 'return n']];
    t.same(await moo.evaluate('{#0:count(1), verb_source(#0, "count")}'), [2, source]);
    const [system] = moo.opened.world.records();
    const origins = system.verbs.map(({ program }) => program.options.origin);
    t.strictSame(
      origins,
      [2, 9].map((line) => ({ file: join(folder, 'objects/0.moo'), line })),
    );
    await moo.close();
  }
});

for (const { language } of LANGUAGES) {
  t.test(`${language}: compiling over a folder brings it to today's layout`, async (t) => {
    const cwd = copyOf(t, language);
    await compileWorld(join(cwd, 'world.db'), join(cwd, 'compiled'));
    t.equal(JSON.parse(readFileSync(join(cwd, 'compiled/stampede.json'), 'utf8')).format, 2);
    t.notOk(existsSync(join(cwd, 'compiled/runtime.mjs')));
  });
}
