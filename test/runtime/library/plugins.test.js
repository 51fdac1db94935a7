import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { builtins as twoFactor } from '../../../docs/examples/two-factor.mjs';
import { checkWorld, MooError, openMoo, openMush } from '../../../runtime/index.ts';
import { stampede } from '../../harness/command.js';
import { startServe } from '../../harness/serve.js';
import { needsSqlite } from '../../harness/sqlite.js';
import { TEXTDUMP } from '../moo/server/harness.js';

const EXAMPLE = fileURLToPath(new URL('../../../docs/examples/two-factor.mjs', import.meta.url));
const folder = t.testdir({
  'test.db': TEXTDUMP,
  'good.moo': 'return totp_check("a", "b");',
  'bad.moo': 'return totp_check("a");',
  'bad.mush': '&A me=[totp_check(a)]',
  'broken.mjs': '\nthrow new Error("no settings");',
  'empty.mjs': 'export const other = 1;',
  'taken.mjs': 'export default { builtins: { length: () => 0 } };',
  'softcode.mjs': 'export const functions = { one: () => 1 };',
});
const world = join(folder, 'test.db');

async function opened(t, open, ...args) {
  const each = await open(...args);
  t.teardown(() => each.close());
  return each;
}

/** A plugin's function whose calls are answered by the test. */
function pending() {
  let started;
  const call = new Promise((resolve) => {
    started = resolve;
  });
  async function run() {
    return new Promise((resolve) => started({ resolve, caller: this }));
  }
  return { run, call };
}

const fail = (error) => () => {
  throw error;
};

t.test('builtins', async (t) => {
  const builtins = {
    twice: async (n) => n * 2,
    Echo: (...args) => args,
    scale: { params: ['number', 'int?'], access: 'anyone', run: (size, by = 3) => size * by },
    whose() {
      return this.programmer;
    },
    nothing() {},
    broken: fail(new Error('two\nlines')),
    denied: async () => fail(new MooError('Not yours', { error: 'E_PERM' }))(),
    odd: () => Symbol('odd'),
  };
  const moo = await opened(t, openMoo, world, { builtins });
  const caught = (code) => moo.evaluate(`try ${code}; except e (ANY) return tostr(toliteral(e[1]), " ", e[2]); endtry`);
  t.same(await moo.evaluate('{1 + twice(21), echo({"é"}, #2), scale(1.5), whose(), nothing()}'), [
    43,
    [['é'], { object: 2 }],
    { float: 4.5 },
    { object: 2 },
    0,
  ]);
  t.match(await caught('scale("x")'), /^E_TYPE .*scale\(\) expected number/);
  t.match(await caught('scale()'), /^E_ARGS/);
  t.equal(await caught('broken()'), 'E_INVARG two lines');
  t.equal(await caught('denied()'), 'E_PERM Not yours');
  t.match(await caught('odd()'), /^E_TYPE The result of odd\(\) cannot be used/);
  t.match(await caught('set_task_perms(#3); twice(1)'), /^E_PERM/);
  t.equal(await caught('set_task_perms(#3); return scale(2, 2)'), 4);
  await moo.evaluate('add_property(#0, "protect_scale", 1, {#2, "r"}); load_server_options();');
  t.match(await caught('set_task_perms(#3); scale(2)'), /^E_PERM/);
  t.same(await moo.evaluate('function_info("scale")'), ['scale', 1, 2, [-2, 0]]);
  t.same(await moo.evaluate('$verb(#1, "v", {"this", "none", "this"}, "return twice(@args);")'), []);
  t.same(await moo.evaluate('{verb_code(#1, "v"), #1:v(4)}'), [['return twice(@args);'], 8]);

  const saved = join(folder, 'saved.db');
  moo.save(saved);
  const [without, other] = await Promise.all(
    [{}, { twice: (n) => -n }].map((builtins) => opened(t, openMoo, saved, { builtins })),
  );
  await t.rejects(without.call(1, 'v', 4), /Unknown built-in function/, 'each world has its own');
  t.equal(await other.call(1, 'v', 4), -4);
});

t.test('an async builtin suspends only its task, and is told when that is killed', async (t) => {
  const [first, second] = [pending(), pending()];
  const moo = await opened(t, openMoo, world, { builtins: { first: first.run, second: second.run } });
  const answer = moo.evaluate('first()');
  const { resolve } = await first.call;
  const doomed = await moo.evaluate('fork id (0) second(); endfork return id;');
  const { signal } = (await second.call).caller;
  t.notOk(signal.aborted);
  await moo.evaluate(`kill_task(${doomed})`);
  t.ok(signal.aborted);
  resolve('late');
  t.equal(await answer, 'late');
});

t.test('functions', async (t) => {
  const slow = pending();
  const functions = {
    twice: (n) => n * 2,
    later: async (text) => (text === 'bad' ? fail(new Error('too bad'))() : `${text}!`),
    slow: slow.run,
    mixed: { params: ['obj', 'int', 'bool?'], access: 'anyone', run: (...args) => [...args, 'é\x02'] },
    broken: fail(new Error('no luck')),
  };
  const mush = await opened(t, openMush, undefined, { functions });
  t.equal(mush.evaluate('[twice(21)] [mixed(me,2,yes)] [broken()]'), '42 #1 2 1 é #-1 NO LUCK');
  t.match(
    mush.evaluate('[mixed(me,x)] [mixed(me)]'),
    /^#-1 ARGUMENT MUST BE INTEGER #-1 FUNCTION \(MIXED\) EXPECTS 2 OR 3/,
  );
  t.equal(mush.evaluate('later(x)'), '#-1 THIS FUNCTION NEEDS @AWAIT');
  mush.type('@pcreate Ann=secret');
  const [god, ann] = [await mush.connect(1), await mush.connect('Ann')];
  t.same(await ann.type('think [twice(1)] [mixed(here,1)]'), ['#-1 PERMISSION DENIED #0 1 é']);
  t.same(await ann.type('@await later(x)=think %0'), ['#-1 PERMISSION DENIED']);
  god.send('@await later([setr(a,kept)] \\[lit(x)\\])=think got %0 %qa\n@await later(bad)=think got %0');
  t.equal((await god.until('got')).at(-1), 'got kept [lit(x)]! kept');
  t.equal((await god.until('got')).at(-1), 'got #-1 TOO BAD');
  t.match(await god.type('@await strlen(later(x))=think %0'), [/nothing around it/]);
  await god.type('@await slow()=&RAN me=yes');
  await god.type('@halt me');
  (await slow.call).resolve('late');
  await god.type('think');
  t.equal(mush.get(1, 'RAN'), undefined, 'a halted job stays halted');
  t.match((await opened(t, openMush)).type('@await 1=think %0'), [/^Huh/], 'other games have no @await');
});

t.test(
  'a game keeps its functions through a reboot, and has them when its store is opened again',
  needsSqlite(),
  async (t) => {
    const options = { store: join(folder, 'game.store'), functions: { twice: (n) => n * 2 } };
    const first = await openMush(undefined, options);
    first.type('@startup me=&STARTED me=[twice(4)]');
    await first.close();
    const mush = await opened(t, openMush, undefined, options);
    const god = await mush.connect(1);
    await god.type('@shutdown/reboot');
    t.match(await god.type('@await twice(v(started))=think %0'), ['16']);
  },
);

t.test('mistakes in a declaration are named', async (t) => {
  const run = () => 0;
  const mistakes = [
    [{ length: run }, /length\(\): that name is taken/],
    [{ while: run }, /while\(\): that name is taken/],
    [{ 'a b': run }, /a name has letters/],
    [{ f: 1 }, /expected a function/],
    [{ f: { run, args: [] } }, /"args" is not one of params/],
    [{ f: { run, params: ['string'] } }, /"string" is not one of any/],
    [{ f: { run, params: ['int?', 'int'] } }, /required argument follows/],
    [{ f: { run, access: 'all' } }, /access is/],
  ];
  for (const [builtins, message] of mistakes) await t.rejects(openMoo(world, { builtins }), message);
  await t.rejects(openMush(undefined, { functions: { add: run } }), /add\(\): that name is taken/);
  await t.rejects(openMush(undefined, { builtins: { run } }), /a MUSH takes `functions`/);
  await t.rejects(openMoo(world, { functions: { run } }), /a MOO takes `builtins`/);
});

t.test('the commands take --plugin', async (t) => {
  const { wizard } = await startServe(t, [world, '--plugin', EXAMPLE]);
  t.equal(await wizard.evaluate('return totp_check(totp_secret(), "none")'), '=> 0');
  const run = (...args) => stampede(args, { cwd: folder });
  t.equal(run('eval', '--softcode', '--plugin', EXAMPLE, 'strlen(totp_secret())').stdout, '32\n');
  const { stdout } = run('check', '--plugin', EXAMPLE, 'good.moo', 'bad.moo', 'bad.mush');
  t.match(stdout, /^bad.moo.*totp_check\(\) takes 2 arguments.*bad.mush.*totp_check/is);
  t.match(
    run('check', '--plugin', 'broken.mjs', 'good.moo').stderr,
    /broken.mjs.*2.*cannot be loaded: Error: no settings/,
  );
  t.match(run('check', '--plugin', 'empty.mjs', 'good.moo').stderr, /empty.mjs.*exports `builtins`/);
  t.match(run('check', '--plugin', 'taken.mjs', 'good.moo').stderr, /taken.mjs.*length\(\): that name is taken/);
  t.match(run('serve', 'test.db', '-p', '0', '--plugin', 'softcode.mjs').stderr, /softcode.mjs.*no `builtins`/);
});

t.test('checkWorld knows them', async (t) => {
  const codes = async (name, options) => (await checkWorld(join(folder, name), options)).map(({ code }) => code);
  t.same(await codes('good.moo'), ['unknown-builtin']);
  t.same(await codes('good.moo', { builtins: twoFactor }), []);
  t.same(await codes('bad.mush', { functions: twoFactor }), ['argument-count']);
});

t.test("the example gives RFC 6238's codes", async (t) => {
  t.capture(Date, 'now', () => 1_111_111_109_000);
  const check = (code) => twoFactor.totp_check.run('GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ', code);
  t.same(['081804', '050471', '005924'].map(check), [1, 1, 0]);
});
