import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { rememberedByFolder, SETTINGS_FILE } from '../../../runtime/host/remembered.ts';
import { compileWorld, openMoo, openMush } from '../../../runtime/index.ts';
import { stampede } from '../../harness/command.js';

const MINIMAL = 'bench/workloads/minimal.db';
/** ToastStunt gives a wizard a map, and the older servers a number. */
const PROBE = 'force_input(player, "x"); return typeof(queue_info(player)) == INT;';

async function probe(path, options) {
  const moo = await openMoo(path, options);
  return moo.evaluate(PROBE).finally(() => moo.close());
}

t.test('a store remembers a setting until another is given', async (t) => {
  const store = join(t.testdir(), 'world.store');
  t.equal(await probe(MINIMAL, { store, as: 'lambdamoo' }), 1);
  t.equal(await probe(undefined, { store }), 1);
  t.equal(await probe(store, { as: 'toaststunt' }), 0, 'reading it with another changes nothing');
  t.equal(await probe(store), 1);
  t.equal(await probe(undefined, { store, as: 'toaststunt' }), 0);
  t.equal(await probe(store), 0);
});

t.test('a setting passes from a tree to a compiled folder to a store', async (t) => {
  const [tree, compiled, store] = ['tree', 'compiled', 'store'].map((name) => join(t.testdirName, name));
  t.testdir();
  t.equal(stampede(['export', MINIMAL, '--as', 'stunt', '-o', tree]).status, 0);
  await compileWorld(tree, compiled);
  t.equal(await probe(compiled, { store }), 1);
  t.match(stampede(['eval', '--world', store, PROBE]).stdout, /^1$/m);
  await compileWorld(tree, compiled, { as: 'toaststunt' });
  t.notOk(existsSync(join(compiled, 'stampede-settings.json')));

  writeFileSync(join(tree, 'stampede-settings.json'), '{"as": "lambda"}');
  await t.rejects(openMoo(tree), /stampede-settings.json: the setting "as" is one of toaststunt, stunt, lambdamoo/);
  writeFileSync(join(tree, 'stampede-settings.json'), '{"later": true}');
  await t.rejects(openMoo(tree), /has no setting "later"/);
});

t.test('a setting of the other language is refused', (t) =>
  t.rejects(openMush(undefined, { as: 'stunt' }), /--as is for a MOO/),
);

t.test('settings that were saved as UTF-16 are read', (t) => {
  const folder = t.testdir({ [SETTINGS_FILE]: Buffer.from('\ufeff{ "unicode": true }\r\n', 'utf16le') });
  t.same(rememberedByFolder(folder), { unicode: true });
  t.end();
});
