/** The main job, as a user does it: with only the packed file, which `.ci/run` has installed in INSTALLED_IN. */
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, writeFileSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { follow } from '../test/harness/follow.js';
import { Editor } from '../test/runtime/editor/client.js';
import { SAMPLE } from '../test/runtime/moo/tree/sample.js';
import { openBrowser, serveWeb, visit } from '../test/runtime/web/browser.js';

const TSC = fileURLToPath(new URL('../node_modules/typescript/bin/tsc', import.meta.url));
const PACKAGE = join(process.env.INSTALLED_IN, 'node_modules/stampede-moo');
const COMMAND = join(process.env.INSTALLED_IN, 'node_modules/.bin/stampede');
const PLUGIN = ['--plugin', join(PACKAGE, 'docs/examples/two-factor.mjs')];
const cwd = mkdtempSync(join(process.env.INSTALLED_IN, 'job-'));

const run = (program, ...args) => execFileSync(program, args, { cwd, encoding: 'utf8' });
const node = (...args) => run(process.execPath, ...args);
const write = (name, text) => writeFileSync(join(cwd, name), text);
const serve = (t, ...args) => serveWeb(t, args, { program: [COMMAND, 'serve'], cwd });

async function dial(t, server, line) {
  const socket = connect(await server.port(), '127.0.0.1').on('error', () => {});
  t.teardown(() => socket.destroy());
  socket.write(line);
  return follow(socket);
}

t.test('compile both languages', async (t) => {
  cpSync(t.testdir(SAMPLE), join(cwd, 'tree'), { recursive: true });
  write('bell.mush', '&RING me=rings [mul(%0,2)]\n');
  t.match(run(COMMAND, 'compile', 'tree', '-o', 'moo'), 'Compiled 5 verbs');
  t.match(run(COMMAND, 'compile', 'bell.mush', '-o', 'mush'), 'Compiled');
});

t.test('serve a MOO with a plugin, and save it', async (t) => {
  const server = await serve(t, 'moo', 'saved.db', ...PLUGIN);
  const player = await dial(t, server, 'connect\r\neval {#4:shine(), #3.fuel = length(totp_secret())}\r\n');
  t.equal((await player.until(/\{.*\}/))[0], '{"dim", 32}');
  t.same(await server.stop(), [0, null]);
  t.match(run(COMMAND, 'eval', '--world', 'saved.db', '#3.fuel'), /\b32\n/);
});

t.test('serve a MUSH with a plugin', async (t) => {
  const server = await serve(t, 'mush', 'game.db', ...PLUGIN);
  const player = await dial(t, server, 'connect One\r\nthink u(RING,strlen(totp_secret()))\r\n');
  t.equal((await player.until(/rings .*/))[0], 'rings 64');
});

t.test('a bundle runs', async (t) => {
  run(COMMAND, 'compile', 'bell.mush', '-o', 'ship', '--bundle');
  const server = await serveWeb(t, ['shipped.db'], { program: ['ship/server.mjs'], cwd });
  const player = await dial(t, server, 'connect One\r\nthink u(RING,2)\r\n');
  t.equal((await player.until(/rings .*/))[0], 'rings 4');
});

t.test('import the folders', async (t) => {
  write(
    'main.mjs',
    `import * as moo from './moo/index.mjs';
    import * as mush from './mush/index.mjs';
    import './moo/objects/3.mjs';
    import './mush/bell.mush.mjs';
    for (const [{ open }, code] of [[moo, '#4:shine()'], [mush, 'u(RING,21)']]) {
      const world = await open({ log() {} });
      console.log(await world.evaluate(code));
      await world.close();
    }`,
  );
  t.equal(node('main.mjs'), 'dim\nrings 42\n');
});

t.test("the library's types accept a right call and refuse a wrong one", async (t) => {
  write(
    'typed.mts',
    `import { type MooData, openMoo, openMush } from 'stampede-moo';
    const moo = await openMoo(undefined, { builtins: { twice: async (n: number) => n * 2 } });
    export const data: MooData = await moo.evaluate('twice(2)');
    // @ts-expect-error
    export const count: number = (await openMush()).evaluate('1');`,
  );
  t.equal(node(TSC, '--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2023', 'typed.mts'), '');
});

t.test('the language server finds a mistake', async (t) => {
  const editor = await Editor.start(join(cwd, 'tree'), COMMAND);
  t.teardown(() => editor.child.kill('SIGKILL'));
  const broken = SAMPLE['lamp.moo'].replace('return "dim";', 'return "dim" +;');
  t.match(await editor.open('lamp.moo', broken), [{ severity: 1, range: { start: { line: 8 } } }]);
});

t.test('play in the default world from a browser', async (t) => {
  const browser = await openBrowser();
  t.teardown(() => browser.close());
  const { types, problems } = await visit(t, browser, (await serve(t)).url);
  await types('create Ada secret-word', '*** Created ***');
  await types('say hello', 'You say');
  t.same(problems, []);
});
