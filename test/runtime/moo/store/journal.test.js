import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { saveTasks } from '../../../../runtime/moo/formats/saved-tasks/save.ts';
import { MooJournal } from '../../../../runtime/moo/formats/store/journal.ts';
import { readMooStore } from '../../../../runtime/moo/formats/store/read.ts';
import { Program } from '../../../../runtime/moo/world/program.ts';
import { setProgram } from '../../../../runtime/moo/world/verbs.ts';
import { assertSameText, MemoryStore } from '../../host/store/memory-store.js';
import { dump, run, smallWorld } from '../world/small-world.js';

const SETUP = `PROP(#0, held, {}); PROP(#0, plain, 0);
  class = create(#0); PROP(class, :x, 0); PROP(class, :y, 0); VERB(class, new, "return new_waif();");
  VERB(#0, loop, "l = {0, @args}; while (1) l[1] = l[1] + 1; l[2] = suspend(); endwhile");
  #0.held = {class:new(), create(#0, 1)}; create(class); create(#0);`;

/** `a` and `b` are objects, `h` is a waif or an anonymous object, `v` is a value and `n` is a number of its own. */
const STEPS = [
  'create(a)',
  'create({a, b}, #2)',
  'chparent(a, b)',
  'chparents(a, {b, #0})',
  'a > #2 && recycle(a)',
  'a > #2 && renumber(a)',
  'reset_max_object()',
  'recreate(recycled_objects()[1], a)',
  'move(a, b)',
  'a.name = tostr(n)',
  'a.owner = b',
  'a.r = !a.r',
  'a.f = !a.f',
  'a > #2 && set_player_flag(a, !is_player(a))',
  'add_property(a, tostr("p", n % 3), v, {b, "rc"})',
  'add_property(a, tostr(":w", n % 2), v, {b, "r"})',
  'a != #0 && delete_property(a, properties(a)[1])',
  'p = properties(a)[$]; a != #0 && delete_property(a, p); add_property(a, p, n, {#1, ""})',
  'a != #0 && set_property_info(a, properties(a)[1], {b, "w", tostr(":r", n)})',
  'set_property_info(a, "plain", {b, "rw"})',
  'a.plain = v',
  'b.plain = a.plain',
  'a.(tostr("p", n % 3)) = v',
  'a != #0 && clear_property(a, "plain")',
  'add_verb(a, {b, "rx", tostr("v", n)}, {"any", "with", "this"})',
  'a != #0 && set_verb_code(a, length(verbs(a)), {tostr("return ", n, ";")})',
  'a != #0 && set_verb_info(a, length(verbs(a)), {#1, "rxd", tostr("new v", n)})',
  'a != #0 && set_verb_args(a, 1, {"none", "on", "any"})',
  'a != #0 && delete_verb(a, length(verbs(a)))',
  '#0.held = {@#0.held, a:new()}',
  '#0.held = {@#0.held, create(a, 1)}',
  '#0.held = #0.held[2..$]',
  'h.x = v',
  'h.(tostr("w", n % 2)) = v',
  'h.plain = v',
  'h.name = tostr(n)',
  'recycle(h)',
  'chparent(h, a)',
  'run_gc()',
  'fork (1000 + n) return {v, h}; endfork',
  'fork (0) #0:loop(v, h); endfork',
  'fork (0) #0:loop(@big); endfork',
  'fork (0) set_task_local(v); try suspend(1000 + n); finally return h; endtry endfork',
  'q = queued_tasks(); resume(q[n % length(q) + 1][1], v)',
  'q = queued_tasks(); kill_task(q[n % length(q) + 1][1])',
];

const VALUES = [
  'n',
  'tostr(n, "\\"")',
  '{h, a, 1.5, E_PERM}',
  '["k" -> h, n -> true]',
  '{@big, h}',
  'toliteral({big, big, big})',
];

function codeOf([step, value, a, b, h], n) {
  return `all = {}; for o in [#0..max_object()] valid(o) && (all = {@all, o}); endfor
    a = all[${a} % length(all) + 1]; b = all[${b} % length(all) + 1]; n = ${n};
    h = \`#0.held[${h} % length(#0.held) + 1] ! ANY => 0';
    big = {}; for i in [1..400] big = {@big, n + i}; endfor
    v = ${VALUES[value]}; ${STEPS[step]}${STEPS[step].endsWith('endfork') ? '' : ';'}`;
}

const byName = ([a], [b]) => a.localeCompare(b);

/** A textdump, and how many anonymous objects and waifs there are, since it leaves the dead ones out. */
function describe(world) {
  const tasks = saveTasks(world);
  for (const list of Object.values(tasks)) list.sort((a, b) => a.id - b.id);
  // A fork that has been restored has only the variables that its body names.
  for (const fork of tasks.forked)
    fork.variables = fork.variables.filter(([name]) => RegExp(`\\b${name}\\b`).test(fork.source)).sort(byName);
  const text = dump(world, { tasks, pendingFinalization: [], connections: [] }).toString('latin1');
  return `${text}${world.anonymous.size} ${world.waifs.length}`;
}

const reopen = (store) => readMooStore(store, 'test.store', {});

async function stored(t, setup) {
  const world = smallWorld();
  t?.teardown(() => world.tasks.stop());
  assert.doesNotMatch(await run(world, setup), /^raises/);
  const store = new MemoryStore(new MooJournal(world, undefined, []), () => describe(world));
  store.flush();
  return { world, store };
}

function restart(store) {
  store.flush();
  const { world, ledger } = reopen(store);
  store.use(new MooJournal(world, undefined, [], ledger), () => describe(world));
  world.tasks.start();
  return world;
}

t.test('every batch shows the world at one moment, whatever is done to it and whenever', async (t) => {
  const pick = (count) => fc.noBias(fc.nat(count - 1));
  const details = fc.tuple(pick(VALUES.length), pick(60), pick(60), pick(60), pick(8));
  const [everyStep, minLength] = [[...STEPS.keys(), ...STEPS.keys()], 2 * STEPS.length];
  const plan = fc
    .tuple(fc.shuffledSubarray(everyStep, { minLength }), fc.array(details, { minLength, maxLength: minLength }))
    .map(([kinds, rest]) => kinds.map((kind, n) => [kind, ...rest[n]]));
  const succeeded = new Set();
  const property = fc.asyncProperty(plan, async (steps) => {
    let { world, store } = await stored(null, SETUP);
    try {
      for (const [n, step] of steps.entries()) {
        if (!(await run(world, codeOf(step, n))).startsWith('raises')) succeeded.add(step[0]);
        const expected = store.work(step[5] ** 2);
        if (expected !== undefined) assertSameText(describe(reopen(store).world), expected);
        if (n !== 50) continue;
        world.tasks.stop();
        world = restart(store);
      }
      store.flush();
      const again = reopen(store);
      assertSameText(describe(again.world), describe(world));
      const held = [...again.ledger.largeValues.values()].reduce((sum, { size }) => sum + size, 0);
      assert.equal([...store.rows('large_values')].length, held, 'no large value is left behind');
    } finally {
      world.tasks.stop();
    }
  });
  await t.resolves(fc.assert(property, { seed: 7, numRuns: Number(process.env.RUNS ?? 3), endOnFailure: true }));
  t.ok(succeeded.size > STEPS.length * 0.8, 'few steps only raise errors');
});

t.test('only what has changed is written', async (t) => {
  const { world, store } = await stored(
    t,
    `${SETUP} l = {}; for i in [1..1000] l = {@l, i}; endfor PROP(#0, big, l); fork (0) #0:loop(@l); endfork suspend(0);`,
  );
  const written = async (code) => {
    await run(world, code);
    return store.flush().map(({ table }) => table);
  };
  t.same(await written('return #0.big;'), []);
  t.same(await written('#0.plain = 1;'), ['objects']);
  t.same(await written('#0.held[1].x = 1;'), ['waifs']);
  t.same(await written('#0.big[1] = 0;'), ['objects', 'large_values', 'large_values']);
  t.same(await written('set_verb_code(#0, "loop", {});'), ['objects', 'programs']);
  t.same(await written('fork x (0) endfork kill_task(x);'), []);
});

t.test("a waif's recycle verb runs once, though it outlasts a restart", async (t) => {
  const setup = `${SETUP} VERB(class, :recycle, "this.x = 7; suspend(); #0.plain = #0.plain + this.x;");`;
  let { world, store } = await stored(t, setup);
  await run(world, '#0.held = {}; run_gc(); suspend(0); suspend(0);');
  const finish = 'for q in (queued_tasks()) resume(q[1]); endfor suspend(0); run_gc(); suspend(0); return #0.plain;';
  for (let restarts = 0; restarts < 2; restarts++) {
    world.tasks.stop();
    world = restart(store);
    t.equal(await run(world, finish), '7');
  }
  store.flush();
  t.same([...store.rows('waifs')], []);
});

t.test('a verb keeps its dialect, its place and its very text', async (t) => {
  const { world, store } = await stored(t, SETUP);
  const program = new Program('return 1;\n.\0\n', { dialect: 'extended', origin: { file: 'é/世.moo', line: 3 } });
  setProgram(world, world.system.record.verbs[0], program);
  store.flush();
  t.same(reopen(store).world.system.record.verbs[0].program, program);
});
