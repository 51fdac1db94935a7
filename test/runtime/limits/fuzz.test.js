import fc from 'fast-check';
import t from 'tap';
import { fuzzTargets } from './fuzz/targets.js';

/** For those whose inputs take long. `test/tools/fuzz.js` tries many more of all. */
const RUNS = { flatfile: 40, '.mush script': 20, '.mush object': 60, objdef: 100, 'file names': 100 };

for (const [name, { inputs, run }] of Object.entries(fuzzTargets(8))) {
  t.test(name, async (t) => {
    const outcomes = new Set();
    const property = fc.asyncProperty(inputs, async (input) => void outcomes.add(await run(input)));
    await fc.assert(property, { seed: 1, numRuns: RUNS[name] ?? 300, endOnFailure: true });
    t.ok(
      [...outcomes].some((outcome) => outcome !== 'refused'),
      'some inputs get all the way through',
    );
  });
}
