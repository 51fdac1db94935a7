import fc from 'fast-check';
import t from 'tap';
import { printed } from '../../../../runtime/mush/formats/flatfile/printer.ts';
import { readFlatfile } from '../../../../runtime/mush/formats/flatfile/read.ts';
import { printFlatfile } from '../../../../runtime/mush/formats/flatfile/write.ts';
import { MushJournal } from '../../../../runtime/mush/formats/store/journal.ts';
import { readMushStore } from '../../../../runtime/mush/formats/store/read.ts';
import { backlogOf } from '../../../../runtime/mush/game/queue/backlog.ts';
import { createGame } from '../../../../runtime/mush/server/index.ts';
import { World } from '../../../../runtime/mush/world/world.ts';
import { assertSameText, MemoryStore } from '../../host/store/memory-store.js';
import { play, SETUP, STEPS } from './changes.js';

/** As a restart from a flatfile would find it, with the jobs in order of process id. */
function describe(world) {
  const again = new World();
  const flatfile = (from) => printed((out) => printFlatfile(out, from, 0));
  readFlatfile(flatfile(world), 'test.db', again);
  backlogOf(again).jobs.sort((a, b) => a.pid - b.pid);
  return flatfile(again).toString('latin1');
}

function reopen(store) {
  const world = new World();
  readMushStore(store, 'test.store', world);
  return world;
}

function stored() {
  const game = createGame();
  for (const command of SETUP) play(game, command);
  const store = new MemoryStore(new MushJournal(game, true), () => describe(game.world));
  store.flush();
  return { game, store };
}

function restart(store) {
  store.flush();
  const game = createGame(reopen(store));
  store.use(new MushJournal(game, false), () => describe(game.world));
  backlogOf(game.world).resume(game.queue, () => new Set());
  return game;
}

t.test('every batch shows the game at one moment, whatever is done to it and whenever', async (t) => {
  const pick = (count) => fc.noBias(fc.nat(count - 1));
  const step = fc.tuple(pick(STEPS.length), fc.tuple(pick(60), pick(60), pick(60)), pick(5));
  const property = fc.property(fc.array(step, { minLength: 100, maxLength: 100 }), (steps) => {
    let { game, store } = stored();
    try {
      for (const [n, [kind, picks, slices]] of steps.entries()) {
        play(game, STEPS[kind], picks, n);
        const expected = store.work(slices);
        if (expected !== undefined) assertSameText(describe(reopen(store)), expected);
        if (n !== 70) continue;
        game.scheduler.stop();
        game = restart(store);
      }
      store.flush();
      assertSameText(describe(reopen(store)), describe(game.world));
    } finally {
      game.scheduler.stop();
    }
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 7, numRuns: Number(process.env.RUNS ?? 2), endOnFailure: true }));
});

t.test('only what has changed is written', async (t) => {
  const { game, store } = stored();
  t.teardown(() => game.scheduler.stop());
  const written = (command) => {
    play(game, command);
    return store.flush().map(({ table }) => table);
  };
  t.same(written('think 1'), []);
  t.same(written('&V Box=1'), ['objects']);
  t.same(written('@mail/tag 1'), ['mailboxes']);
  t.same(written('@channel/desc C0=x'), ['world']);
  t.same(written('@wait 1000=think'), ['queue']);
  t.same(written('@cemit C0=x'), []);
});

t.test('lists wait on a semaphore in the order in which they came, whatever their process ids', async (t) => {
  let { game, store } = stored();
  for (const word of ['a', 'b']) {
    play(game, `@wait me/1000=&V me=[v(V)]${word}`);
    game.scheduler.stop();
    game = restart(store);
  }
  t.teardown(() => game.scheduler.stop());
  play(game, '@notify me=2');
  t.equal(game.world.god.attributes.get('V').value, 'ab');
});
