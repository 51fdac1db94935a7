import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import t from 'tap';
import { openMoo } from '../../../../runtime/index.ts';
import { stampede } from '../../../harness/command.js';
import { editorOf, SAMPLE } from './sample.js';

const filesOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'latin1')]));

/** Gives the sample everything that the objdef format has to be extended for. */
const ENRICH = `
  mixin = create(#-1); add_property(mixin, ":note", "", {#2, "rw"}); add_property(mixin, "bag", 0, {#2, "r"});
  add_verb(mixin, {#2, "rxd", "new"}, {"this", "none", "this"}); set_verb_code(mixin, "new", {"return new_waif();"});
  add_verb(mixin, {#2, "", "new"}, {"any", "with", "none"});
  both = create({#4, mixin}); token = mixin:new(); ghost = create(mixin, #2, 1);
  token.note = {ghost, 0.1 + 0.2}; ghost.bag = token;
  both.bag = [E_PERM -> token, "é" -> token, 2 ^ 62 -> true, #-5 -> decode_binary("a~FFb")];
  set_property_info(both, "fuel", {#0, "w"});
  move(#4, #2); move(#3, #2); recycle(create(#1));
  fork (0) both.description = #3:wait(); endfork
  fork later (3600) both.fuel = token; endfork
  suspend(0); suspend(0);`;

t.test('textdump, tree, textdump', async (t) => {
  const cwd = t.testdir({ sample: SAMPLE });
  const moo = await openMoo(join(cwd, 'sample'));
  await moo.evaluate(ENRICH);
  moo.save(join(cwd, 'live.db'));
  await moo.close();
  const exported = (from, to, format = 'tree') => stampede(['export', from, '-o', to, '--format', format], { cwd });
  // Loading drops the variables that a fork's body does not use.
  exported('live.db', 'first.db', 'textdump');

  t.match(exported('first.db', 'tree'), { status: 0, stdout: 'Exported 8 objects' });
  const files = filesOf(join(cwd, 'tree'));
  t.hasProps(files, [
    'constants.moo',
    'sysobj.moo',
    'lamp.moo',
    'object_4.moo',
    'anonymous.moo',
    'waifs.moo',
    'world.moo',
  ]);
  exported('tree', 'second.db', 'textdump');
  t.equal(readFileSync(join(cwd, 'second.db'), 'latin1'), readFileSync(join(cwd, 'first.db'), 'latin1'));
  exported('second.db', 'again');
  t.same(filesOf(join(cwd, 'again')), files, 'an unchanged world gives identical bytes');

  editorOf(join(cwd, 'tree'))('lamp.moo', 'object LAMP', '// A remark.\nobject LAMP');
  t.match(exported('first.db', 'tree').stdout, '0 written, 0 removed', 'a file that is right keeps its comments');

  const loaded = await openMoo(join(cwd, 'tree'));
  t.teardown(() => loaded.close());
  const facts = `{parents(#6), #2.contents, verb_args(#5, 2), length(queued_tasks()), max_object(),
    #6.bag[E_PERM] == #6.bag["é"], #6.bag["é"].note[1].bag == #6.bag["é"], #6.bag["é"].note[2] == 0.1 + 0.2}`;
  t.equal(
    await loaded.evaluate(`toliteral(${facts})`),
    '{{#4, #5}, {#4, #3}, {"any", "with/using", "none"}, 2, #7, 1, 1, 1}',
  );
  const resumed = "for task in (queued_tasks()) `resume(task[1]) ! ANY'; endfor suspend(0); return #6.description;";
  t.same(await loaded.evaluate(resumed), ['old', 'dim'], 'a suspended task goes on');

  t.match(exported('first.db', 'first.db', 'textdump'), { status: 1, stderr: 'WORLD is never written' });
  t.match(exported('first.db', 'second.db'), { status: 1, stderr: 'second.db is a file' });
  t.match(exported('first.db', 'x', 'flatfile'), { status: 1, stderr: 'a MOO cannot be written as a flatfile' });
});

const FORMS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  'UTF-16': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  gzip: (text) => gzipSync(text),
  tabs: (text) => text.replaceAll('  ', '\t'),
  'trailing blanks and no final newline': (text) => text.replaceAll('\n', ' \t\n').trimEnd(),
};
for (const [form, convert] of Object.entries(FORMS)) {
  t.test(`a tree saved with ${form}`, async (t) => {
    const accented = (text) => text.replace('"dim"', '"tamisée"').replace('"lamp"', '"lámpara"');
    const moo = await openMoo(
      t.testdir(Object.fromEntries(Object.entries(SAMPLE).map(([name, text]) => [name, convert(accented(text))]))),
    );
    t.same(await moo.evaluate('{$lamp.name, #4:shine(), #4:share(2)}'), ['lámpara', 'tamisée', ['each', 3]]);
    await moo.close();
  });
}

t.test('an export into a tree keeps the words of its authors', async (t) => {
  const lamp = SAMPLE['lamp.moo'].replace('return "dim";', 'return   "dim"; /* For now. */');
  const cwd = t.testdir({ tree: { ...SAMPLE, 'lamp.moo': lamp } });
  const moo = await openMoo(join(cwd, 'tree'));
  await moo.evaluate('set_verb_code(#3, "wait", {"return 1;"})');
  moo.save(join(cwd, 'saved.db'));
  await moo.close();
  t.equal(stampede(['export', 'saved.db', '-o', 'tree'], { cwd }).status, 0);
  t.match(filesOf(join(cwd, 'tree'))['lamp.moo'], /return {3}"dim"; \/\* For now.*return 1;/s);
  editorOf(join(cwd, 'tree'))('lamp.moo', 'endobject', 'half a thought');
  t.match(stampede(['export', 'saved.db', '-o', 'tree'], { cwd }), { status: 1, stderr: 'would be overwritten' });
});

t.test('blanks after every line of a database are not content, and other blanks are', async (t) => {
  const cwd = t.testdir({ tree: { ...SAMPLE, 'lamp.moo': SAMPLE['lamp.moo'].replace('"lamp"', '"lamp "') } });
  stampede(['export', 'tree', '-o', 'clean.db', '--format', 'textdump'], { cwd });
  writeFileSync(join(cwd, 'padded.db'), readFileSync(join(cwd, 'clean.db'), 'utf8').replaceAll('\n', ' \r\n'));
  const moo = await openMoo(join(cwd, 'padded.db'));
  t.same(await moo.evaluate('{#3.name, #4.name, #4:shine()}'), ['lamp ', 'torch', 'dim']);
  await moo.close();
});

t.test('one objdef file is a world too', async (t) => {
  const world = join(t.testdir({ 'all.moo': Object.values(SAMPLE).join('\n') }), 'all.moo');
  t.match(stampede(['eval', '--world', world, '#4:share(3)']), { status: 0, stdout: '{"each", 2}\n' });
});

t.test("mooR's extensions are named", async (t) => {
  const torch = (line) => ({ ...SAMPLE, 'torch.moo': `object TORCH\n parent: LAMP\n ${line}\nendobject` });
  await t.rejects(openMoo(t.testdir(torch("override fuel = 'oil;"))), { message: /torch\.moo:3:\d+: .*symbols.*mooR/ });
});
