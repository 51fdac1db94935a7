// Preloaded into a server that is being soaked. At each SIGWINCH it collects garbage and notes what is left.
import { appendFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

setFlagsFromString('--expose-gc');
const collectGarbage = runInNewContext('gc');

process.on('SIGWINCH', () => {
  // Buffers are freed in the background, which the second collection waits for.
  collectGarbage();
  collectGarbage();
  const { heapUsed, external } = process.memoryUsage();
  appendFileSync(process.env.STAMPEDE_HEAP_LOG, `${heapUsed + external}\n`);
});
