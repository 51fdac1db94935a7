// recorded.json has digests of what ToastStunt gave for each seed; test/tools/compare-programs.js --record writes it.
import { readFileSync } from 'node:fs';
import t from 'tap';
import { AMPLE_SECONDS, startServer } from '../server/harness.js';
import { digestOf, installation, normalise, RUN, randomProgram, SETUP } from './random-programs.js';

const recorded = JSON.parse(readFileSync(new URL('recorded.json', import.meta.url), 'utf8'));

t.test('random programs give the results that ToastStunt gave', async (t) => {
  const { wizard } = await startServer(t);
  t.teardown(() => wizard.socket.destroy());
  // As on the database that they were recorded on.
  await wizard.evaluate(`while (max_object() < #5) create(#-1); endwhile ${SETUP} ${AMPLE_SECONDS}`);
  const differing = [];
  for (const [seed, digest] of Object.entries(recorded)) {
    const answer = await wizard.evaluate(`${installation(randomProgram(Number(seed)))} ${RUN}`);
    if (digestOf(normalise(answer.slice('=> '.length))) !== digest) differing.push(seed);
  }
  t.same(differing, []);
  t.ok(Object.keys(recorded).length >= 200);
});
