import { readFileSync } from 'node:fs';
import t from 'tap';
import { startServer } from '../server/harness.js';

const examples = readFileSync(new URL('examples.txt', import.meta.url), 'utf8');

t.test('the examples of the language', async (t) => {
  const { wizard } = await startServer(t);
  t.teardown(() => wizard.socket.destroy());
  for (const [, code, expected] of examples.matchAll(/^; (.*)\n(.*)$/gm))
    t.equal(await wizard.evaluate(code), expected, code);
});
