// Random expressions with PennMUSH 1.8.8's answers. test/tools/softcode-differential.js recorded them, with seed 7.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { LIMITS } from '../../../tools/random-softcode.js';
import { answerOf, Prober } from './probing.js';

const { version, cases } = JSON.parse(readFileSync(new URL('fixtures/sample.json', import.meta.url), 'utf8'));
t.equal(version, 1);

const prober = new Prober();
for (const limits of Object.keys(LIMITS)) {
  const tried = cases.filter((each) => each[0] === limits);
  const differences = tried.flatMap(([, source, expected]) => {
    const answers = prober.linesEachWay(source, limits).map(answerOf);
    return answers.every((answer) => answer === expected) ? [] : [{ source, expected, answers }];
  });
  t.ok(tried.length > 100, `there are cases for the limits "${limits}"`);
  t.same(differences, [], `${tried.length} expressions agree with PennMUSH`);
}
