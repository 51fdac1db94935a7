/** A compiled folder under plain node, where the package resolves, and under `serve`, where it does not. */
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { compileWorld, openMush } from '../../../dist/index.js';
import { STAMPEDE } from '../../harness/command.js';
import { launch, SERVE_FLAGS, startServe } from '../../harness/serve.js';
import { editorOf, SAMPLE } from '../moo/tree/sample.js';

const PACKAGE = fileURLToPath(new URL('../../..', import.meta.url));

/** Compiles `input` into `project/out`. Only `project` has the package. */
async function compiled(t, input) {
  const top = mkdtempSync(join(tmpdir(), 'stampede-test-'));
  t.teardown(() => rmSync(top, { recursive: true, force: true }));
  const [project, moved] = [join(top, 'project'), join(top, 'moved')];
  mkdirSync(join(project, 'node_modules'), { recursive: true });
  symlinkSync(PACKAGE, join(project, 'node_modules/stampede-moo'));
  const out = join(project, 'out');
  await compileWorld(input, out);
  const run = (code) => {
    writeFileSync(join(project, 'main.mjs'), `import { open, modules } from './out/index.mjs';\n${code}`);
    return JSON.parse(execFileSync(process.execPath, [join(project, 'main.mjs')], { encoding: 'utf8' }));
  };
  const move = () => {
    renameSync(out, moved);
    return moved;
  };
  return { out, run, move };
}

async function bellGame(t) {
  const path = join(t.testdir(), 'game.db');
  const mush = await openMush(undefined, { output: path, log: () => {} });
  for (const line of [
    '@create Bell',
    '&RING Bell=rings [mul(%0,2)]',
    '&STARTUP Bell=@log/err [u(RING,4)]',
    '@set Bell=WIZARD',
  ])
    mush.type(line);
  await mush.close();
  return path;
}

t.test('a MOO', async (t) => {
  const { out, run, move } = await compiled(t, t.testdir(SAMPLE));
  // Only the module says this, so the answer shows that it is what runs.
  editorOf(out)('objects/3.mjs', '"dim"', '"compiled"');
  const answers = run(`const moo = await open({ builtins: { twice: (n) => n * 2 } });
    const { verbs } = await modules.get('3')();
    console.log(JSON.stringify([await moo.evaluate('{#4:shine(), twice(2)}'), verbs.map(({ names }) => names)]));
    await moo.close();`);
  t.strictSame(answers, [
    ['compiled', 4],
    ['shine', 'wait', 'share'],
  ]);
  const { wizard } = await startServe(t, [move()]);
  t.equal(await wizard.evaluate('#4:shine()'), '"compiled"');
});

t.test('a MUSH', async (t) => {
  const { out, run, move } = await compiled(t, await bellGame(t));
  editorOf(out)('objects/3.mjs', '"rings "', '"chimes "');
  const answers = run(`const mush = await open({ functions: { twice: (n) => n * 2 }, log() {} });
    const { texts } = await modules.get('3')();
    console.log(JSON.stringify([mush.evaluate('u(#3/RING,twice(3))'), texts[0].source]));
    await mush.close();`);
  t.strictSame(answers, ['chimes 12', 'rings [mul(%0,2)]']);
  const moved = move();
  const server = launch(t, [STAMPEDE, 'serve', ...SERVE_FLAGS, moved], { cwd: join(moved, '..') });
  t.equal((await server.logged(/(\w+) 8\n/))[1], 'chimes');
});

t.test("a MUSH's script has a module too, and a damaged one is not run", async (t) => {
  const folder = t.testdir({ 'bell.mush': '&RING me=rings [mul(%0,2)]\n', out: { 'runtime.mjs': 'mine' } });
  const { out, run } = await compiled(t, join(folder, 'bell.mush'));
  const ring = `const log = [];
    const mush = await open({ log: (line) => log.push(line) });
    console.log(JSON.stringify([mush.evaluate('u(RING,1)'), log.join()]));
    await mush.close();`;
  editorOf(out)('bell.mush.mjs', '"rings "', '"chimes "');
  t.equal(run(`await import('./out/bell.mush.mjs'); ${ring}`)[0], 'chimes 2');
  writeFileSync(join(out, 'bell.mush.mjs'), 'export {');
  t.match(run(ring), ['rings 2', 'bell.mush.mjs cannot be loaded']);
  await compileWorld(join(folder, 'bell.mush'), join(folder, 'out'));
  t.equal(readFileSync(join(folder, 'out/runtime.mjs'), 'utf8'), 'mine', 'a file that is not ours is left alone');
});
