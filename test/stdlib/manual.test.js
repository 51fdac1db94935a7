/** The examples in the library's pages of docs/ are true. */
import { readFileSync } from 'node:fs';
import t from 'tap';
import { stampede } from '../harness/command.js';
import { checkTranscript, logIn, startWorld } from './default-world.js';

process.env.TZ = 'America/New_York';

const read = (page) => readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), 'utf8');
/** The blocks whose fence or first line starts so, without the fences. */
const blocks = (page, start) =>
  Array.from(read(page).matchAll(/^```(\w*)\n(.*?)^```$/gms))
    .filter(([, kind, text]) => (kind || text).startsWith(start))
    .map(([, , text]) => text);

for (const page of ['getting-started', 'stdlib', 'system-verbs', 'time', 'repl']) {
  await t.test(page, async (t) => {
    const { port, wizardLine } = await startWorld(t);
    await checkTranscript(t, await logIn(port, wizardLine), blocks(page, 'session').join(''));
  });
}

t.test('the tree and its suite', async (t) => {
  const [lamp] = blocks('stdlib', '// game/');
  const tests = { 'lamp_suite.moo': blocks('mettle', '// game/')[0] };
  const dark = lamp.replace(/player:tell.*\s+return "glowing"/, 'return "dark"');
  const cwd = t.testdir({ lit: { 'lamp.moo': lamp, tests }, game: { 'lamp.moo': dark, tests: { ...tests } } });
  t.match(stampede(['test', 'lit'], { cwd }), { status: 0 });
  t.equal(stampede(['test', 'game'], { cwd }).stdout, blocks('mettle', 'TAP')[0]);
});
