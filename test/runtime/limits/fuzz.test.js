import fc from 'fast-check';
import t from 'tap';
import { flatfileOf, mushTargets, sampleTable } from './fuzz/mush-targets.js';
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

t.test('flatfiles that longer runs have found', async (t) => {
  const text = flatfileOf(sampleTable().world).toString('latin1');
  t.equal(mushTargets.flatfile.run(text.replace('\ntype 2\n', '\ntype -1\n')), 'refused');
  t.equal(mushTargets.flatfile.run(text.replace('TREE`LEAF', 'A`'.repeat(100_000))), 'loaded');
});
