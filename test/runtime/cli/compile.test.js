import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { mkdtemp } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import t from 'tap';
import { compileWorld, openMoo } from '../../../runtime/index.ts';
import { stampede } from '../../harness/command.js';
import { SERVE_FLAGS, startNode } from '../../harness/serve.js';
import { editorOf, SAMPLE } from '../moo/tree/sample.js';

async function compiled(t) {
  const folder = t.testdir({ tree: SAMPLE });
  const [tree, out] = [join(folder, 'tree'), join(folder, 'out')];
  return { tree, out, report: await compileWorld(tree, out) };
}

async function shine(out) {
  const log = [];
  const moo = await openMoo(out, { log: (line) => log.push(line) });
  const answer = await moo.call(4, 'shine');
  await moo.close();
  return { answer, compilations: moo.opened.world.compiler.compilations, log: log.join('\n') };
}

t.test('a compiled folder runs without its tree, and without compiling', async (t) => {
  const { tree, out, report } = await compiled(t);
  t.match(report, { modules: 3, verbs: 5, errors: { length: 0 } });
  rmSync(tree, { recursive: true });
  t.match(await shine(out), { answer: 'dim', compilations: 0 });
});

t.test("a recompile rewrites only the edited object's module, and sweeps those of objects that are gone", async (t) => {
  const { tree, out } = await compiled(t);
  t.same((await compileWorld(tree, out)).rewritten, []);
  editorOf(tree)('lamp.moo', 'return "dim";', 'x = 1;\n    return "bright";');
  const { rewritten } = await compileWorld(tree, out);
  t.same(rewritten, ['objects/3.moo', 'objects/3.mjs', 'objects/3.mjs.map', 'world.db', 'stampede.json']);
  rmSync(join(tree, 'wizard.moo'));
  await compileWorld(tree, out);
  t.notMatch(readdirSync(join(out, 'objects')).join(), '2.');
});

for (const change of [{ abi: 0 }, { release: '0.0.1' }, { format: 99, lines: 'other', extended: null }]) {
  t.test(`a folder with another ${Object.keys(change)[0]} is rebuilt from its sources`, async (t) => {
    const { out } = await compiled(t);
    const path = join(out, 'stampede.json');
    writeFileSync(path, JSON.stringify({ ...JSON.parse(readFileSync(path)), ...change }));
    editorOf(out)('objects/3.mjs', '"dim"', '"misrun"');
    t.match(await shine(out), { answer: 'dim', compilations: 1, log: 'for another version of Stampede' });
  });
}

t.test('a module is never run for other text, or when it is damaged', async (t) => {
  const { out } = await compiled(t);
  editorOf(out)('world.db', '"dim"', '"edited"');
  t.match(await shine(out), { answer: 'edited', compilations: 1 });
  renameSync(out, `${out}2`);
  writeFileSync(join(`${out}2`, 'objects', '3.mjs'), 'export {');
  t.match(await shine(`${out}2`), { answer: 'edited', log: 'cannot be loaded' });
});

t.test('a bundle runs with node alone, and again from what it saved', async (t) => {
  // Outside the project, where no package can be found.
  const cwd = await mkdtemp(join(tmpdir(), 'stampede-test-'));
  t.teardown(() => rmSync(cwd, { recursive: true, force: true }));
  t.match(stampede(['compile', t.testdir(SAMPLE), '-o', cwd, '--bundle']), { status: 0 });
  t.same(readdirSync(cwd), ['server.mjs']);
  const first = await startNode(t, ['server.mjs', ...SERVE_FLAGS, 'saved.db'], { cwd });
  t.equal(await first.wizard.evaluate('{#4:shine(), #3.fuel = 1}'), '{"dim", 1}');
  t.match(await first.wizard.evaluate('crypt("secret", salt("$2a$05$", "0123456789abcdef"))'), /^"\$2a\$05\$.{53}"$/);
  await first.stop();
  const second = await startNode(t, ['server.mjs', ...SERVE_FLAGS, 'saved.db', 'next.db'], { cwd });
  t.equal(await second.wizard.evaluate('#3.fuel'), '1');
  await second.stop();
});

t.test('one file, and what is refused', async (t) => {
  const cwd = t.testdir({ tree: SAMPLE, 'good.moo': 'return 1;', 'bad.moo': '\nreturn 1 +;' });
  const compile = (...args) => stampede(['compile', ...args], { cwd });
  t.match(compile('good.moo', '-o', 'out'), { status: 0, stdout: 'Compiled 1 verb' });
  t.same(readdirSync(join(cwd, 'out')), ['good.moo.mjs', 'good.moo.mjs.map', 'good.source.moo']);
  t.match(compile('bad.moo', '-o', 'out'), { status: 1, stderr: 'bad.moo:2:11: error syntax-error' });
  t.match(compile('tree', '-o', 'tree/out'), { status: 1, stderr: 'WORLD is never written' });
  mkdirSync(join(cwd, 'mine'));
  writeFileSync(join(cwd, 'mine', 'world.db'), 'precious');
  t.match(compile('tree', '-o', 'mine'), { status: 1, stderr: 'world.db would be overwritten' });
});
