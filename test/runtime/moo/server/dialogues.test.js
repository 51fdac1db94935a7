import t from 'tap';
import { DIALOGUES } from './dialogues.js';
import { play, startServer } from './harness.js';

for (const [name, script] of Object.entries(DIALOGUES)) {
  t.test(name, async (t) => {
    const { port, wizard, log } = await startServer(t);
    t.strictSame(await play(script, port, wizard), script);
    t.strictSame(
      log.filter((line) => line.includes('INTERNAL')),
      [],
    );
  });
}
