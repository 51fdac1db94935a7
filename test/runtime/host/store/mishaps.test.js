/** What operators do to a store's files. */

import { spawnSync } from 'node:child_process';
import * as fs from 'node:fs';
import { devNull } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { openSqlite } from '../../../../runtime/host/store/sqlite.ts';
import { stampede } from '../../../harness/command.js';
import { LANGUAGES, workshop } from '../../../harness/either-language.js';
import { needsSqlite } from '../../../harness/sqlite.js';

const store = { store: 's' };

async function until(condition) {
  while (!(await condition())) await sleep(20);
}

function runSql(path, sql) {
  const database = openSqlite(path);
  database.exec(sql);
  database.close();
}

for (const language of Object.keys(LANGUAGES)) {
  t.test(`${language}: a log is never applied to a backup`, needsSqlite(), async (t) => {
    const { at, cwd, log, serve, session } = workshop(t, language);
    await session('world.db', store, { a: 100, b: 100 });
    fs.copyFileSync(at('s'), at('closed'));
    const server = await serve('--store', 's');
    runSql(at('s'), `VACUUM INTO '${at('vacuumed')}'`);
    t.equal(stampede(['backup', 's', 'ours'], { cwd }).stdout, 'Backed up s to ours\n');
    runSql(at('s'), 'PRAGMA wal_checkpoint(TRUNCATE)');
    fs.copyFileSync(at('s'), at('copied'));
    await server.set('a', 50);
    await until(async () => (await session('s')) === '50,100');
    runSql(at('s'), 'PRAGMA wal_checkpoint(TRUNCATE)');
    await server.set('b', 151);
    await until(async () => (await session('s')) === '50,151');
    t.match(stampede(['restore', 'ours', 's'], { cwd }), { status: 1, stderr: 'another server is using this store' });
    await server.stop('SIGKILL');
    for (const suffix of ['', '-wal']) fs.copyFileSync(at(`s${suffix}`), at(`crashed${suffix}`));

    for (const backup of ['vacuumed', 'closed', 'copied', 'ours']) {
      fs.copyFileSync(at(backup), at('s'));
      fs.copyFileSync(at('crashed-wal'), at('s-wal'));
      t.equal(await session('s'), '100,100', `${backup}, as a WORLD`);
      t.equal(await session(undefined, store), '100,100', `${backup}, as the store`);
      t.match(log.splice(0).join('\n'), /s-wal is the log of another file .* stays as .*s-wal.kept-\d/);
    }

    const { stdout } = stampede(['restore', 'ours', 'crashed'], { cwd });
    t.match(stdout, /^Restored crashed from ours; what it held is kept as .*crashed.kept-1\n$/);
    t.same([await session('crashed'), await session('crashed.kept-1')], ['100,100', '50,151']);
  });

  t.test(`${language}: after a shutdown the file stands alone, though it is being read`, needsSqlite(), async (t) => {
    const { at, serve, session } = workshop(t, language);
    await session('world.db', store, { a: 1, b: 1 });
    const server = await serve('--store', 's');
    await server.set('a', 2);
    await until(async () => (await session('s')) === '2,1');
    const reader = openSqlite(at('s'));
    reader.exec('BEGIN');
    reader.value('SELECT count(*) FROM objects');
    await server.set('b', 2);
    t.same(await server.stop(), [0, null]);
    t.notOk(fs.existsSync(at('s-wal')));
    fs.copyFileSync(at('s'), at('copy'));
    t.equal(await session('copy'), '2,2');

    const next = await serve('--store', 's');
    await next.set('a', 3);
    await until(async () => (await session('s')) === '3,2');
    reader.close();
    await next.stop('SIGKILL');
    t.equal(await session(undefined, store), '3,2', "the reader's end does not touch the next server's log");
  });

  t.test(`${language}: no second server starts, whatever becomes of the lock`, needsSqlite(), async (t) => {
    const { at, serve, session } = workshop(t, language);
    const server = await serve('world.db', '--store', 's');
    fs.rmSync(at('s-lock'));
    fs.linkSync(at('s'), at('linked'));
    for (const name of ['s', 'linked'])
      await t.rejects(session('world.db', { store: name }), { message: 'another server is using this store' });
    await server.set('a', 'kept');
    await server.stop();
    t.match(await session(undefined, store), /^kept,/);
  });

  t.test(`${language}: a closed store leaves no thread, and so none of its descriptors`, needsSqlite(), async (t) => {
    const { session } = workshop(t, language);
    const threads = [];
    const note = (thread) => threads.push(thread);
    process.on('worker', note);
    await session('world.db', store, { a: 1 });
    process.off('worker', note);
    const haveEnded = threads.map(({ threadId }) => threadId === -1);
    t.same(haveEnded, [true]);
  });

  t.test(`${language}: a store that is moved or deleted while in use is rescued`, needsSqlite(), async (t) => {
    const { at, cwd, opened, session } = workshop(t, language);
    const { set, close } = await opened('world.db', store);
    await set('a', 'before');
    await until(async () => /^before,/.test(await session('s')));
    fs.renameSync(at('s'), at('moved'));
    t.match(stampede(['backup', 'moved', 'stale'], { cwd }).stderr, 'The latest changes may be missing');
    for (const name of ['moved', 's-wal', 's-shm']) fs.rmSync(at(name));
    await set('b', 'after');
    await close().catch(() => {});
    const rescued = fs.readdirSync(cwd).find((name) => name.startsWith('s.rescued-'));
    t.equal(await session(rescued), 'before,after');
  });

  t.test(`${language}: damage is noticed and named`, needsSqlite(), async (t) => {
    const { at, cwd, session } = workshop(t, language);
    await session('world.db', store, { a: 'needle' });
    const whole = fs.readFileSync(at('s'));
    const refuses = async (message) => {
      const damaged = fs.readFileSync(at('s'));
      await t.rejects(session(undefined, store), { message });
      t.ok(damaged.equals(fs.readFileSync(at('s'))), 'it is left alone');
    };
    fs.writeFileSync(at('s'), whole.subarray(0, -100));
    await refuses('it is damaged: its last 100 bytes are missing');
    fs.writeFileSync(at('s'), whole);
    runSql(at('s'), 'DELETE FROM objects WHERE id = 2');
    await refuses('it is damaged: rows of "objects" are missing');
    fs.writeFileSync(at('s'), whole.toString('latin1').replaceAll('needle', 'noodle'), 'latin1');
    await refuses(/it is damaged: the checksum is wrong in row [01] of "objects"/);
    for (const command of ['backup', 'restore'])
      t.match(stampede([command, 's', 'copy'], { cwd }), { status: 1, stderr: /^stampede: s: .* it is damaged/ });
    t.notOk(fs.existsSync(at('copy')));
  });

  t.test(`${language}: a store of format 1 is brought up to date, and kept`, needsSqlite(), async (t) => {
    const { at, log, opened } = workshop(t, language);
    const fixture = (name) => new URL(`../../../fixtures/release-1/${language}/${name}`, import.meta.url);
    const marker = language === 'moo' ? 'tostr($lamp.lit)' : 'get(#3/TONE)';
    const markerIn = async (path, places) => {
      const { world, close } = await opened(path, places);
      return Promise.resolve(world.evaluate(marker)).finally(close);
    };
    const formatOf = (name) => fs.readFileSync(at(name)).readUInt32BE(60);
    for (const suffix of ['', '-wal']) fs.copyFileSync(fixture(`crashed.store${suffix}`), at(`s${suffix}`));
    t.equal(await markerIn(undefined, store), '2');
    t.match(log.join('\n'), /now has format 2. In format 1 it stays as .*s.kept-1/);
    t.same([formatOf('s'), await markerIn('s'), formatOf('s.kept-1'), await markerIn('s.kept-1')], [2, '2', 1, '2']);

    fs.copyFileSync(fixture('world.store'), at('s'));
    fs.copyFileSync(fixture('crashed.store-wal'), at('s-wal'));
    t.equal(await markerIn(undefined, store), '1', 'the log of another file is not applied');
    fs.writeFileSync(at('s'), fs.readFileSync(fixture('world.store')).subarray(0, -100));
    await t.rejects(markerIn('s'), { message: 'its last 100 bytes are missing' });
  });

  t.test(`${language}: a store that was made from another world says so`, needsSqlite(), async (t) => {
    const { at, log, session } = workshop(t, language);
    await session('world.db', { output: 'other.db' }, { a: 'other' });
    await session('world.db', store);
    fs.copyFileSync(at('world.db'), at('moved.db'));
    for (const same of ['world.db', 'moved.db', undefined]) await session(same, store);
    t.notMatch(log.join('\n'), '***');
    await session('other.db', store);
    t.match(log.join('\n'), /\*\*\* STORE: .*s was made from another world, .*world.db\. .*other.db is NOT read/);
    fs.copyFileSync(at('other.db'), at('world.db'));
    await session('world.db', store);
    t.match(log.join('\n'), /\*\*\* STORE: .*world.db has changed since/);
  });
}

t.test('a store is not written after another file is copied over it, or another server', needsSqlite(), async (t) => {
  const { at, serve, session } = workshop(t, 'moo');
  await session('world.db', store, { a: 'old', b: 'old' });
  fs.copyFileSync(at('s'), at('backup'));
  const server = await serve('--store', 's');
  await server.set('a', 'new');
  await until(async () => (await session('s')) === 'new,old');
  runSql(at('s'), "UPDATE stamp SET text = 'stamp 0123456789abcdef' || substr(text, 23)");
  await server.set('b', 'new');
  await server.logged(/cannot write s: another server has written it/);
  fs.copyFileSync(at('backup'), at('s'));
  await server.logged(/cannot write s: another file has been copied over it/);
  server.child.kill();
  await server.logged(/to give up/);
  t.same(await server.stop(), [1, null]);
  t.equal(await session(undefined, store), 'old,old');
});

t.test('backup and restore refuse what would lose a world, and copy a database too', needsSqlite(), async (t) => {
  const { at, cwd, session } = workshop(t, 'moo');
  const run = (...words) => stampede(words, { cwd });
  await session('world.db', { store: 's', output: 'out.db' }, { a: 1, b: 1 });
  fs.chmodSync(at('s'), 0o600);
  const [, dated] = /to (s\.\d{8}T\d{6}Z)/.exec(run('backup', 's').stdout);
  t.equal(fs.statSync(at(dated)).mode & 0o777, 0o600);
  t.match(run('backup', dated, 's'), { status: 1, stderr: 's: this file exists' });
  t.equal(run('backup', 's', '-o', dated, '--force').status, 0);
  t.match(run('restore', 'world.db', 's'), { status: 1, stderr: 'world.db: this is not a store' });
  t.match(run('restore', 's', 'out.db'), { status: 1, stderr: 'out.db: this is not the store of a MOO' });
  t.match(run('restore', 'world.db', 'out.db').stdout, 'out.db.kept-1');
  t.same([await session('out.db.kept-1'), await session('out.db')], ['1,1', await session('world.db')]);
});

t.test('out of descriptors, a store says so, and a checkpoint is still written', needsSqlite(), async (t) => {
  const { cwd, session } = workshop(t, 'moo');
  await session('world.db', store);
  const script = `
    import { closeSync, openSync } from 'node:fs';
    import { openMoo } from ${JSON.stringify(new URL('../../../../dist/index.js', import.meta.url))};
    const hogAll = () => { const files = []; try { for (;;) files.push(openSync(${JSON.stringify(devNull)})); } catch { return files; } };
    await (await openMoo(undefined, { store: 's' })).close();
    for (const free of [0, 1, 2, 3]) {
      const files = hogAll();
      files.splice(0, free).forEach((file) => closeSync(file));
      await openMoo(undefined, { store: 's' }).catch((error) => console.log(error.message));
      files.forEach((file) => closeSync(file));
    }
    const moo = await openMoo('world.db', { output: 'out.db' });
    await moo.evaluate('#1.note = "saved"');
    hogAll();
    await moo.close();`;
  const words = ['-c', 'ulimit -n 200; exec "$@"', 'sh', process.execPath, '--input-type=module', '-e', script];
  const { stdout, stderr } = spawnSync('sh', words, { cwd, encoding: 'utf8', env: { PATH: process.env.PATH } });
  t.match(stdout, /^(s: the store cannot be \w+: too many files are open.*\n){4}$/, stderr);
  t.match(await session('out.db'), /^saved,/);
});
