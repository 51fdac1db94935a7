/** A clock that tests of the limit on seconds can hurry, so that they need not wait for it. */
import { performance } from 'node:perf_hooks';
import { run } from '../moo/world/small-world.js';

const STEP_MS = 500;
let skipped = 0;
let isRacing = false;
const [realNow, realUsage] = [performance.now.bind(performance), process.cpuUsage];
performance.now = () => {
  if (isRacing) skipped += STEP_MS;
  return realNow() + skipped;
};
process.cpuUsage = () => ({ user: realUsage().user + skipped * 1000, system: 0 });

/** Each look at the clock takes half a second, so code that keeps looking soon runs out of its seconds. */
export async function runRacing(world, code) {
  isRacing = true;
  const result = await run(world, code);
  isRacing = false;
  return result;
}
