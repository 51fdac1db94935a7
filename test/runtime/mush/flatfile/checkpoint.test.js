import fc from 'fast-check';
import t from 'tap';
import { finishSteps } from '../../../../runtime/host/write-in-slices.ts';
import { printed } from '../../../../runtime/mush/formats/flatfile/printer.ts';
import { checkpointSteps } from '../../../../runtime/mush/formats/flatfile/snapshot.ts';
import { printFlatfile } from '../../../../runtime/mush/formats/flatfile/write.ts';
import { createGame } from '../../../../runtime/mush/server/index.ts';
import { assertSameText } from '../../host/store/memory-store.js';
import { play, SETUP, STEPS } from '../store/changes.js';

const timeless = (bytes) => bytes.toString('latin1').replace(/^savedtime .*/gm, '');

/** Throws at its end, unless it has written what the game was like at the moment that it stopped listening. */
function* checkedCheckpoint(world) {
  let expected;
  const chunks = [];
  const note = (name) => {
    if (name === 'touch') expected = printed((out) => printFlatfile(out, world));
  };
  world.events.on('removeListener', note);
  yield* checkpointSteps('out.db', world, (chunk) => chunks.push(chunk));
  world.events.off('removeListener', note);
  assertSameText(timeless(Buffer.concat(chunks)), timeless(expected));
}

t.test('a checkpoint shows the game at one moment, whatever is done to it meanwhile', async (t) => {
  const pick = (count) => fc.noBias(fc.nat(count - 1));
  const step = fc.tuple(pick(STEPS.length), fc.tuple(pick(60), pick(60), pick(60)), pick(14));
  let checkpoints = 0;
  const property = fc.property(fc.array(step, { minLength: 150, maxLength: 150 }), (steps) => {
    const game = createGame();
    t.teardown(() => game.scheduler.stop());
    for (const command of SETUP) play(game, command);
    let checkpoint = checkedCheckpoint(game.world);
    for (const [n, [kind, picks, count]] of steps.entries()) {
      play(game, STEPS[kind], picks, n);
      for (let left = count; left > 0; left--) {
        if (!checkpoint.next().done) continue;
        checkpoint = checkedCheckpoint(game.world);
        checkpoints++;
      }
    }
    finishSteps(checkpoint);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 5, numRuns: Number(process.env.RUNS ?? 5), endOnFailure: true }));
  t.ok(checkpoints > 20);
});
