import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { openSqlite } from '../../../../runtime/host/store/sqlite.ts';
import { compileWorld, openMoo, openMush } from '../../../../runtime/index.ts';
import { findPrecompiled } from '../../../../runtime/moo/code/precompiled.ts';
import { openKept } from '../../../../runtime/worlds/moo-keeping.ts';
import { needsSqlite } from '../../../harness/sqlite.js';
import { TEXTDUMP } from '../../moo/server/harness.js';

function files(t) {
  const folder = t.testdir({ 'world.db': TEXTDUMP, 'notes.txt': 'Not a store\n', empty: '' });
  const at = (name) => join(folder, name);
  return { at, folder, world: at('world.db'), store: at('world.store') };
}

async function until(condition) {
  while (!(await condition())) await sleep(10);
}

/** Reads the store as a WORLD. */
async function peek(store, code) {
  const moo = await openMoo(store);
  return moo.evaluate(code).finally(() => moo.close());
}

function tamper(store, sql) {
  const database = openSqlite(store);
  database.exec(sql);
  database.close();
}

t.test('a MOO starts from WORLD only when the store is new, and its tasks carry on', needsSqlite(), async (t) => {
  const { folder, world, store } = files(t);
  const first = await openMoo(world, { store });
  await first.evaluate('#1.name = "Kept"; fork (0) #1.name = #1.name + suspend(); endfork suspend(0);');
  await first.close();
  t.same(
    readdirSync(folder).filter((name) => name.includes('.store')),
    ['world.store', 'world.store-lock'],
  );
  const second = await openMoo(join(folder, 'gone.db'), { store });
  t.equal(await second.evaluate('resume(queued_tasks()[1][1], "!"); suspend(0); return #1.name;'), 'Kept!');
  t.ok((await second.evaluate('db_disk_size()')) > 0);
  await second.close();
  t.equal(readFileSync(world, 'latin1'), TEXTDUMP);
});

t.test('it is written unasked, and can be read meanwhile', needsSqlite(), async (t) => {
  const { world, store } = files(t);
  const moo = await openMoo(world, { store });
  await moo.evaluate('#1.name = "Unasked"');
  await until(async () => (await peek(store, '#1.name')) === 'Unasked');
  await peek(store, '#1.name = "Not kept"');
  await moo.close();
  t.equal(await peek(store, '#1.name'), 'Unasked');
});

t.test('when checkpoint_finished is called, all that went before is on the disk', needsSqlite(), async (t) => {
  const { world, store } = files(t);
  const moo = await openMoo(world, { store });
  const saved =
    await moo.evaluate(`$verb(#0, "checkpoint_finished", {"this", "none", "this"}, "resume(queued_tasks()[1][1], args[1]);");
    for i in [1..3000] create(#1); endfor dump_database(); return suspend();`);
  t.equal(saved, 1);
  t.equal(await peek(store, 'toint(max_object())'), 3003);
  await moo.close();
});

t.test("a compiled folder's code is still used for the verbs that have not changed", needsSqlite(), async (t) => {
  const { at, world, store } = files(t);
  await compileWorld(world, at('compiled'));
  const first = await openMoo(at('compiled'), { store });
  await first.evaluate('set_verb_code(#0, "verb", {"return 1;"})');
  await first.close();
  const opened = await openKept(at('compiled'), {}, { store });
  const isPrecompiled = ({ program }) => findPrecompiled(program, true, new Set()) !== null;
  t.same(opened.world.system.record.verbs.map(isPrecompiled), [true, false]);
  await opened.store.close();
});

t.test('a MUSH keeps its objects, mail, channels and queue, and OUTPUT is written too', needsSqlite(), async (t) => {
  const { at } = files(t);
  const options = { store: at('empty'), output: at('copy.db') };
  const first = await openMush(undefined, options);
  for (const line of ['@mail me=Hi/There', '@channel/add Pub', '@wait me=&V me=woken']) first.type(line);
  await first.close();
  for (const mush of [await openMush(options.output), await openMush(undefined, options)]) {
    mush.type('@notify me');
    t.equal(mush.evaluate('v(V) [mail(1)] [channels()]'), 'woken There Pub');
    await mush.close();
  }
});

t.test('what cannot be used is refused, and left alone', needsSqlite(), async (t) => {
  const { at, world, store } = files(t);
  const refuses = (options, message) => t.rejects(openMoo(world, options), { message });
  const moo = await openMoo(world, { store });
  symlinkSync(store, at('link'));
  await refuses({ store }, /world.store: another server is using this store/);
  await refuses({ store: at('link') }, /another server/);
  await moo.close();
  await refuses({ store: at('notes.txt') }, /notes.txt: this is not a Stampede store/);
  t.equal(readFileSync(at('notes.txt'), 'utf8'), 'Not a store\n');
  tamper(at('other.sqlite'), 'CREATE TABLE other (x)');
  await refuses({ store: at('other.sqlite') }, /not a Stampede store/);
  await refuses({ store: at('no/such') }, /its folder does not exist/);
  await refuses({ output: store }, /a checkpoint would replace it/);
  await t.rejects(openMush(undefined, { store }), { message: /holds a MOO, not a MUSH/ });
  await t.rejects(openMoo(at('notes.txt'), { store: at('new') }), { message: /not a MOO textdump/ });
  t.notOk(existsSync(at('new')));
  tamper(store, 'PRAGMA user_version = 3');
  await refuses({ store }, /store format 3 is from a newer Stampede/);
  tamper(store, "PRAGMA user_version = 2; UPDATE objects SET data = x'410a420a' WHERE id = 2");
  await refuses({ store }, /it is damaged: .* in row 2 of "objects"/);
  writeFileSync(store, readFileSync(store).subarray(0, 9000));
  await refuses({ store }, /it is damaged/);
});

t.test(
  'when the file cannot be written the operator is told, the world goes on, and the file catches up',
  needsSqlite(),
  async (t) => {
    const { at, world } = files(t);
    mkdirSync(at('disk'));
    const [store, log] = [at('disk/world.store'), []];
    const moo = await openMoo(world, { store, log: (line) => log.push(line) });
    await moo.evaluate('#1.name = "Before"');
    await until(async () => (await peek(store, '#1.name')) === 'Before');
    renameSync(at('disk'), at('away'));
    await moo.evaluate('#1.name = "During"');
    await until(() => log.some((line) => /^\*\*\* STORE: cannot write .*moved or deleted/.test(line)));
    t.equal(await moo.evaluate('#1.name'), 'During');
    renameSync(at('away'), at('disk'));
    await until(() => log.some((line) => /has caught up/.test(line)));
    t.equal(await peek(store, '#1.name'), 'During');
    await moo.close();
  },
);
