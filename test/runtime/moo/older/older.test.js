// The expected values are those of LambdaMOO 1.8.3 and of Stunt. test/tools/compare-older.js --record writes the digests.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { digestOf, normalise } from '../language/random-programs.js';
import { AMPLE_SECONDS, startServer } from '../server/harness.js';
import { builtinTrial, PREPARATION, programTrial } from './trials.js';

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8');

async function wizardAs(t, as) {
  const { wizard } = await startServer(t, { as });
  t.teardown(() => wizard.socket.destroy());
  return wizard;
}

for (const as of ['lambdamoo', 'stunt']) {
  for (const [kind, trial] of Object.entries({ programs: programTrial, builtins: builtinTrial })) {
    t.test(`random ${kind} give the results that ${as} gave`, async (t) => {
      const wizard = await wizardAs(t, as);
      // The tool that recorded them has an object of its own.
      await wizard.evaluate(`create(#-1); ${PREPARATION} ${AMPLE_SECONDS}`);
      const recorded = Object.entries(JSON.parse(read(`${as}-${kind}.json`)));
      const differing = [];
      for (const [seed, digest] of recorded)
        if (digestOf(normalise(await wizard.evaluate(trial(Number(seed), as)))) !== digest) differing.push(seed);
      t.same(differing, []);
      t.ok(recorded.length >= 50);
    });
  }

  t.test(`examples from ${as}`, async (t) => {
    const wizard = await wizardAs(t, as);
    for (const example of read('examples.txt').trim().split('\n\n')) {
      const [code, ...answers] = example.split('\n');
      const answer = answers.find((line) => line.startsWith(as) || line.startsWith('both'));
      if (answer) t.equal(await wizard.evaluate(code), answer.slice(answer.indexOf('=> ')), code);
    }
  });
}
