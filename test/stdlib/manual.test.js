/** The examples in the library's pages of docs/ are true. */
import { readFileSync } from 'node:fs';
import t from 'tap';
import { stampede } from '../harness/command.js';
import { checkTranscript, logIn, startWorld } from './default-world.js';

process.env.TZ = 'America/New_York';

const read = (page) => readFileSync(new URL(`../../docs/${page}.md`, import.meta.url), 'utf8');
/** The blocks whose fence or first line starts so, without the fences. */
const blocks = (markdown, start) =>
  Array.from(markdown.matchAll(/^```(\w*)\n(.*?)^```$/gms))
    .filter(([, kind, text]) => (kind || text).startsWith(start))
    .map(([, , text]) => text);
const sectionsOf = (page) => read(page).split(/^## /m);

// The tutorial is one sitting. On the other pages, each section starts from a new world.
for (const part of [read('getting-started'), ...sectionsOf('stdlib'), ...sectionsOf('packages')]) {
  const transcript = blocks(part, 'session').join('');
  if (transcript === '') continue;
  await t.test(part.split('\n')[0].replace('# ', ''), async (t) => {
    const { port, wizardLine } = await startWorld(t);
    await checkTranscript(t, await logIn(port, wizardLine), transcript);
  });
}

t.test('the tree and its suite', async (t) => {
  const [lamp] = blocks(read('stdlib'), '// game/');
  const tests = { 'lamp_suite.moo': blocks(read('packages'), '// game/')[0] };
  const dark = lamp.replace(/player:tell.*\s+return "glowing"/, 'return "dark"');
  const cwd = t.testdir({ lit: { 'lamp.moo': lamp, tests }, game: { 'lamp.moo': dark, tests: { ...tests } } });
  t.match(stampede(['test', 'lit'], { cwd }), { status: 0 });
  t.equal(stampede(['test', 'game'], { cwd }).stdout, blocks(read('packages'), 'TAP')[0]);
});
