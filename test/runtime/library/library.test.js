import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'acorn';
import { SourceMapConsumer } from 'source-map';
import t from 'tap';
import * as library from '../../../dist/index.js';
import { Client } from '../moo/server/harness.js';
import { SAMPLE } from '../moo/tree/sample.js';

const { compileSoftcode, compileVerb, formatDiagnostic, InputError, MooError, openMoo, openMush } = library;

t.test('every export is documented', async (t) => {
  const page = readFileSync(new URL('../../../docs/library.md', import.meta.url), 'utf8');
  const index = readFileSync(new URL('../../../runtime/index.ts', import.meta.url), 'utf8');
  const types = [...index.matchAll(/(?:type|as) (\w+)/g)].map(([, name]) => name);
  t.same(
    [...Object.keys(library), ...types].filter((name) => !new RegExp(`\`${name}\\b`).test(page)),
    [],
  );
});

t.test('the types that ours refer to are installed with the package', async (t) => {
  const { dependencies, devDependencies } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url)));
  t.hasProps(dependencies, ['@types/node', '@types/estree']);
  // Those of the optional servers and of the WebSocket transport appear in no public type.
  const unshipped = Object.keys(devDependencies).filter((name) => name.startsWith('@types/'));
  t.same(
    unshipped.filter((name) => !/\/(pg|ws|nspell)$/.test(name)),
    [],
  );
});

t.test('a value may be nested more deeply than the stack allows', async (t) => {
  const moo = await openMoo();
  t.teardown(() => moo.close());
  let value = await moo.evaluate(
    'v = 7; for i in [1..50] for j in [1..1000] v = {["k" -> v]}; endfor suspend(0); endfor return v;',
  );
  let depth = 0;
  for (; value !== 7; depth++) value = value[0].get('k');
  t.equal(depth, 50000);
});

t.test('a MOO', async (t) => {
  const folder = t.testdir({ tree: SAMPLE });
  const output = join(folder, 'out.db');
  const moo = await openMoo(join(folder, 'tree'), { output });
  const data = [1, 2n ** 62n, 'é', true, { float: 2 }, { object: 3 }, { error: 'E_PERM' }, [[]], new Map([['k', 1]])];
  t.strictSame(await moo.evaluate('{1, 2 ^ 62, "é", true, 2.0, #3, E_PERM, {{}}, ["k" -> 1]}'), data);
  await moo.evaluate('set_verb_code(#3, "shine", {"suspend(0); return args;"})');
  t.strictSame(await moo.call(4, 'shine', ...data), data);

  await t.rejects(moo.evaluate('1 +'), SyntaxError);
  await t.rejects(moo.call(4, 'shine', null), TypeError);
  await t.rejects(moo.call(4, 'none'), { code: { error: 'E_VERBNF' } });
  const failure = await moo.call(3, 'share', 0).catch((error) => error);
  t.type(failure, MooError);
  t.match(failure, { code: { error: 'E_DIV' }, message: /^#3:share.*line 4/ });

  const wizard = await Client.logIn(await moo.listen(0), '#2');
  t.equal(await wizard.evaluate('#3.fuel = 77'), '77');
  t.notOk(existsSync(output));
  await moo.close();
  await t.rejects(moo.evaluate('1'), /closed/);
  const reopened = await openMoo(output);
  t.equal(await reopened.evaluate('#3.fuel'), 77);
  await reopened.close();
  t.type(await openMoo(join(folder, 'none')).catch((error) => error), InputError);
});

t.test('a MUSH', async (t) => {
  const saved = join(t.testdir(), 'out.db');
  const mush = await openMush(undefined, { output: saved });
  mush.type('&DOUBLE me=mul(%0,2)');
  t.same(mush.type('think u(DOUBLE,21)'), ['42']);
  await mush.close();
  const reopened = await openMush(saved);
  t.equal(reopened.evaluate('u(me/DOUBLE,4)'), '8');
  await reopened.close();
});

t.test('compiling text', async (t) => {
  const { code, map } = compileVerb('x = 1;\nreturn x + 41;', { name: 'answer' });
  t.ok(parse(code, { ecmaVersion: 'latest', sourceType: 'module' }));
  const { line } = (await new SourceMapConsumer(map)).generatedPositionFor({
    source: 'answer.moo',
    line: 2,
    column: 0,
    bias: 2,
  });
  t.match(code.split('\n')[line - 1], '41');
  const broken = compileVerb('return +;');
  t.equal(broken.code, null);
  t.match(formatDiagnostic(broken.diagnostics[0]), /^verb:1:8: error syntax-error/);
  t.match(compileSoftcode('think [ad(1,2)]'), { code: /export/, diagnostics: [{ code: 'unknown-function' }] });
});
