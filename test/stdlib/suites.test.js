/** Runs the Mettle suites in stdlib/tests. */
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { STAMPEDE } from '../harness/command.js';

const STDLIB = fileURLToPath(new URL('../../stdlib', import.meta.url));

function runIn(zone, pattern, options) {
  const env = { ...process.env, TZ: zone };
  t.spawn(process.execPath, [STAMPEDE, 'test', STDLIB, pattern], { env, ...options }, `${zone} ${pattern}`);
}

// The examples of the time utilities are in this zone, so nothing may be skipped here.
runIn('America/New_York', '', { failSkip: true });
for (const zone of ['UTC', 'Asia/Kathmandu']) runIn(zone, '^Time$');
