import assert from 'node:assert/strict';
import fc from 'fast-check';
import t from 'tap';
import { finishSteps } from '../../../../runtime/host/write-in-slices.ts';
import { saveTasks } from '../../../../runtime/moo/formats/saved-tasks/save.ts';
import { Snapshot } from '../../../../runtime/moo/formats/textdump/snapshot.ts';
import { textdumpSteps } from '../../../../runtime/moo/formats/textdump/write.ts';
import { assertSameText } from '../../host/store/memory-store.js';
import { codeOf, plan, SETUP } from '../store/changes.js';
import { dump, run, smallWorld } from '../world/small-world.js';

/** Throws at its end, unless it has written what the world was like at the moment that the snapshot became whole. */
function* checkedCheckpoint(world) {
  const snapshot = new Snapshot(world);
  const activity = yield* snapshot.take(() => []);
  const expected = dump(world, { ...activity, tasks: saveTasks(world) }).toString('latin1');
  let written = '';
  const sink = (chunk) => {
    written += chunk.toString('latin1');
  };
  yield* textdumpSteps(sink, snapshot, activity, () => {});
  assertSameText(written, expected);
}

t.test('a checkpoint shows the world at one moment, whatever is done to it meanwhile', async (t) => {
  let checkpoints = 0;
  const property = fc.asyncProperty(plan, async (steps) => {
    const world = smallWorld();
    t.teardown(() => world.tasks.stop());
    assert.doesNotMatch(await run(world, SETUP), /^raises/);
    let checkpoint = checkedCheckpoint(world);
    for (const [n, step] of steps.entries()) {
      await run(world, codeOf(step, n));
      for (let left = step[5] * 3; left > 0; left--) {
        if (!checkpoint.next().done) continue;
        checkpoint = checkedCheckpoint(world);
        checkpoints++;
      }
    }
    finishSteps(checkpoint);
    assert.equal(world.onChange, null, 'it has stopped listening');
  });
  await t.resolves(fc.assert(property, { seed: 3, numRuns: Number(process.env.RUNS ?? 3), endOnFailure: true }));
  t.ok(checkpoints > 20);
});

t.test('an object that is renumbered to where the checkpoint has already been is in it', async (t) => {
  const world = smallWorld();
  t.teardown(() => world.tasks.stop());
  await run(world, 'for i in [1..9] create(#0); endfor recycle(#3);');
  const checkpoint = checkedCheckpoint(world);
  for (let steps = 0; steps < 5; steps++) checkpoint.next();
  t.equal(await run(world, 'return renumber(#11);'), '#3');
  t.doesNotThrow(() => finishSteps(checkpoint));
});

t.test('in a large world too, the dead that have not ended are listed', async (t) => {
  const world = smallWorld();
  t.teardown(() => world.tasks.stop());
  await run(world, `${SETUP} for i in [1..2000] create(#0); endfor`);
  await run(world, 'a = create(#0, 1); b = create(#0, 1); a.plain = b; b.plain = a; a.name = "Cycle";');
  const { pendingFinalization } = finishSteps(new Snapshot(world).take(() => []));
  t.same(
    pendingFinalization.map(({ record }) => record.name),
    ['Cycle'],
  );
});
