import fc from 'fast-check';
import t from 'tap';
import { printed } from '../../../../runtime/mush/formats/flatfile/printer.ts';
import { readFlatfile } from '../../../../runtime/mush/formats/flatfile/read.ts';
import { printFlatfile } from '../../../../runtime/mush/formats/flatfile/write.ts';
import { MushJournal } from '../../../../runtime/mush/formats/store/journal.ts';
import { readMushStore } from '../../../../runtime/mush/formats/store/read.ts';
import { backlogOf } from '../../../../runtime/mush/game/queue/backlog.ts';
import { settle } from '../../../../runtime/mush/server/console.ts';
import { createGame } from '../../../../runtime/mush/server/index.ts';
import { World } from '../../../../runtime/mush/world/world.ts';
import { assertSameText, MemoryStore } from '../../host/store/memory-store.js';

const SETUP =
  `@pcreate Ann=a; @pcreate Bob=b; @create Box; @dig Hall=in,out; @channel/add C0=player thing; @malias +l0=Ann
  @mail Ann=One/Hello; @mail Bob=Two/Hello; @mail me=Three/Hello; @channel/on C0=Ann`.split(/;\s*|\n\s*/);

/** $A and $B are objects, $P is a player, $N is a number of its own and $K is 0 or 1. */
const STEPS = `@create T$N
  @dig R$N=i$N,o$N
  @pcreate P$N=x
  @clone $A
  @name $A=N$N
  @tel $A=$B
  @link $A=$B
  @parent $A=$B
  @chzone $A=$B
  @chown $A=$P
  @set $A=DARK
  @set $A=!DARK
  @power $A=Idle
  @lock $A=$B
  @lock/use $A=V$K:x*
  @lset $A/Basic=visual
  @unlock $A
  @warnings $A=all
  give $P=$N
  &V$K $A=[ansi(r,$N)] "é\\\\%r
  &V$K\`LEAF $A=$N
  @set $A/V$K=visual
  @wipe $A/V$K
  @nuke $A; @nuke $A
  @flag/add F$K; @set $A=F$K
  @flag/delete F$K
  @power/add W$K; @power $A=W$K
  @attribute/access V$K=no_command
  @mail $P=S$N/Body $N
  @force $P=@mail 1
  @force $P=@mail/clear 1
  @force $P=@mail/file 1=2
  @force $P=@mail/purge
  @malias +l$K=$P
  @malias/add +l$K=$P
  @malias/desc +l$K=$N
  @malias/destroy +l$K
  @channel/add C$K=player thing
  @channel/on C$K=$A
  @channel/off C$K=$A
  @channel/desc C$K=$N
  @channel/buffer C$K=1$K
  @channel/chown C$K=$P
  @clock/join C$K=$A
  @force $P=@channel/title C$K=t$N
  @force $P=@channel/mute C$K
  @channel/delete C$K
  @force $A={think setq(x,$N); @dolist a b=@wait 9$N000=think %i0 %qx}
  @switch/regexp ab=(a)(?<n>b),@wait $A=think $0
  @wait $A/S$K/9$N000=think $N
  @notify $A
  @notify/setq $A=x,$N
  @drain $A
  @wait/pid first(lpids())=+100
  @halt/pid first(lpids())`.split(/\n\s*/);

function play(game, template, [a, b, p] = [], n = 0) {
  const objects = game.world.objects.filter(({ type }) => type !== 'garbage');
  const players = objects.filter(({ type }) => type === 'player');
  const words = { A: objects[a % objects.length], B: objects[b % objects.length], P: players[p % players.length] };
  const actions = template.replace(/\$([ABPNK])/g, (_, key) => `${{ N: n, K: n % 2, ...words }[key]}`);
  game.enqueue(game.world.god, game.world.god, actions);
  settle(game);
}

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
