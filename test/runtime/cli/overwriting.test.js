/** No command writes over a world, a store or another server's output by accident. */
import * as fs from 'node:fs';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { STAMPEDE, stampede } from '../../harness/command.js';
import { LANGUAGES, workshop } from '../../harness/either-language.js';
import { launch, SERVE_FLAGS } from '../../harness/serve.js';
import { needsSqlite } from '../../harness/sqlite.js';

const refusal = (stderr) => ({ status: 1, stderr });

for (const language of Object.keys(LANGUAGES)) {
  t.test(`${language}: the files of a running server are left alone`, needsSqlite(), async (t) => {
    const { at, cwd, serve, session } = workshop(t, language);
    const server = await serve('world.db', 'out.db', '--store', 's');
    const world = fs.readFileSync(at('world.db'));
    const serving = (...words) => stampede(['serve', ...SERVE_FLAGS, ...words], { cwd });
    fs.symlinkSync('out.db', at('link'));
    t.match(serving('world.db', 'link'), refusal('link: another server is saving to this file'));
    t.match(serving('world.db', '-l', 'world.db'), refusal('the log would destroy world.db'));
    t.match(serving('-l', 'world.db'), refusal('world.db: this holds a world'));
    t.match(serving('-l', 'out.db'), refusal('out.db: a running server saves to this file'));
    t.match(serving('-l', 's-wal'), refusal("s-wal: this is one of a store's files"));
    await t.rejects(session('world.db', { store: 'out.db' }), { message: 'another server' });
    await t.rejects(session('world.db', { output: 's-wal' }), { message: "one of a store's files" });
    await t.rejects(session('world.db', { output: 't-wal', store: 't' }), { message: 'this is a store' });
    const format = ['--format', language === 'moo' ? 'textdump' : 'flatfile'];
    t.match(stampede(['export', 'world.db', '-o', 's', ...format], { cwd }), refusal('this is a store'));
    t.match(stampede(['export', 'world.db', '-o', 'out.db'], { cwd }), refusal('a running server saves to this file'));
    await server.set('a', 'kept');
    await server.stop();
    for (const saved of ['s', 'out.db']) t.match(await session(saved), /^kept,/);
    t.ok(world.equals(fs.readFileSync(at('world.db'))));
  });

  t.test(`${language}: an OUTPUT that was not read is kept`, async (t) => {
    const { at, log, session } = workshop(t, language);
    for (const run of [1, 2, 3]) await session('world.db', { output: 'out.db' }, { a: run, b: run });
    const saved = [];
    for (const name of ['out.db.kept-1', 'out.db.kept-2', 'out.db']) saved.push(await session(name));
    t.same(saved, ['1,1', '2,2', '3,3']);
    t.match(log.join('\n'), /out.db will be replaced .* kept as .*out.db.kept-1[\s\S]* is kept as .*out.db.kept-1/);
    fs.copyFileSync(at('out.db'), at('world.db'));
    await session('world.db', { output: 'out.db' });
    t.notOk(fs.existsSync(at('out.db.kept-3')), 'a copy of WORLD is not');
  });

  t.test(`${language}: an export keeps the file that it replaces, unless it is forced`, async (t) => {
    const { at, cwd, session } = workshop(t, language);
    await session('world.db', { output: 'out.db' }, { a: 1, b: 1 });
    t.match(stampede(['export', 'world.db', '-o', 'out.db'], { cwd }).stdout, /is kept as .*out.db.kept-1/);
    t.equal(await session('out.db.kept-1'), '1,1');
    t.equal(stampede(['export', 'out.db.kept-1', '-o', 'out.db', '--force'], { cwd }).stdout, 'Wrote out.db\n');
    t.notOk(fs.existsSync(at('out.db.kept-2')));
    t.match(stampede(['bench', '--json', 'out.db'], { cwd }), refusal('out.db: this holds a world'));
  });

  t.test(`${language}: a folder is not written in, around or over other work`, (t) => {
    const { at, cwd } = workshop(t, language);
    const write = (command, output) => stampede([command, 'world.db', '-o', output], { cwd });
    t.equal(write('export', 'all/tree').status, 0);
    t.match(write('export', 'all/tree/inner'), refusal('is inside the source tree'));
    t.match(write('export', 'all'), refusal('all holds the source tree all/tree'));
    t.match(write('compile', 'all/tree'), refusal('all/tree is a source tree'));
    fs.cpSync(at('all/tree'), at('copy'), { recursive: true });
    fs.renameSync(at('copy'), at('all/tree/old'));
    t.match(write('export', 'all/tree'), refusal(/#\d+ is also defined in all.tree/));
    fs.mkdirSync(at('other/objects'), { recursive: true });
    fs.writeFileSync(at('other/mail.db'), 'Letters');
    fs.writeFileSync(at(`other/objects/77.${language}`), 'Work');
    t.match(write('compile', 'other'), refusal(`its objects/77.${language} would be overwritten`));
    if (language === 'mush') t.match(write('export', 'other'), refusal('its mail.db would be overwritten'));
    t.match(write('export', 'world.db/x'), refusal('world.db/x: this path uses a file as if it were'));
    fs.writeFileSync(at('cut.db'), fs.readFileSync(at('world.db')).subarray(0, 2000));
    t.match(stampede(['backup', 'cut.db', 'world.db', '--force'], { cwd }), refusal(/^stampede: cut.db:\d+: /));
    t.end();
  });

  t.test(`${language}: the library takes a file URL, and names options that are in its place`, async (t) => {
    const { at } = workshop(t, language);
    const { open } = LANGUAGES[language];
    await (await open(pathToFileURL(at('world.db')))).close();
    await t.rejects(open({ store: at('s') }), { name: 'TypeError', message: 'the options come second' });
  });

  t.test(`${language}: a store's own OUTPUT does not pile up`, needsSqlite(), async (t) => {
    const { cwd, session } = workshop(t, language, { 'out.db': 'Something else' });
    for (const run of [1, 2, 3]) await session('world.db', { output: 'out.db', store: 's' }, { a: run });
    t.same(
      fs.readdirSync(cwd).filter((name) => name.includes('kept')),
      ['out.db.kept-1'],
    );
  });

  t.test(`${language}: a link is followed before its target exists`, needsSqlite(), async (t) => {
    const { at, session } = workshop(t, language);
    fs.mkdirSync(at('volume'));
    fs.symlinkSync('volume/out.db', at('step'));
    const links = { 'out.db': 'step', s: at('volume/s'), unmounted: 'gone/s' };
    for (const [name, target] of Object.entries(links)) fs.symlinkSync(target, at(name));
    await session('world.db', { output: 'out.db', store: 's' }, { a: 1, b: 2 });
    for (const name of ['out.db', 's'])
      t.same([fs.lstatSync(at(name)).isSymbolicLink(), await session(`volume/${name}`)], [true, '1,2']);
    await t.rejects(session('world.db', { store: 'unmounted' }), { message: 'its folder does not exist' });
  });
}

t.test('serve --mush FILE carries on the same game', async (t) => {
  const { cwd, serve, session } = workshop(t, 'mush');
  for (const note of ['a', 'b']) {
    const server = await serve('--mush', 'game.db');
    await server.set(note, note);
    await server.stop();
  }
  t.equal(await session('game.db'), 'a,b');
  t.same(fs.readdirSync(cwd).sort(), ['game.db', 'world.db']);
});

t.test('SIGUSR1 opens no debugger while a world loads, in emergency mode, or in another command', async (t) => {
  const { cwd } = workshop(t, 'moo');
  const server = launch(t, [STAMPEDE, 'serve', ...SERVE_FLAGS, '-e', 'world.db', 'out.db'], { cwd });
  await server.logged(/STARTING/);
  server.child.kill('SIGUSR1');
  await server.port();
  for (const name of ['SIGUSR1', 'SIGUSR2']) server.child.kill(name);
  await server.logged(/SIGUSR2 is ignored/);
  server.child.stdin.end('quit\n');
  const repl = launch(t, [STAMPEDE, 'repl'], { cwd });
  repl.child.stdin.write('1\n');
  await new Promise((resolve) => repl.child.stdout.once('data', resolve));
  repl.child.kill('SIGUSR1');
  repl.child.stdin.end('suspend(0.2)\n');
  for (const { code, stderr } of [await server.ended, await repl.ended])
    t.same([code, /debugger|inspector/i.test(stderr)], [0, false]);
});
