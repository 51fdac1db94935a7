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
import { codeOf, plan, SETUP, STEPS } from './changes.js';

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
