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

t.test('what a word processor adds to code is blank', async (t) => {
  const { wizard } = await startServer(t);
  t.teardown(() => wizard.socket.destroy());
  for (const blank of '\xa0\xad\u200b\u200e\u2028\u202a\u2069\u3000\ufeff') {
    const bytes = [...Buffer.from(blank)].join(', ');
    t.equal(await wizard.evaluate(`return eval("return" + chr(${bytes}) + "1;")`), '=> {1, 1}', bytes);
  }
});
