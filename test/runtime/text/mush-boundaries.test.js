/** A MUSH's text on its way in and out. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { compileWorld, openMush } from '../../../dist/index.js';
import { stampede } from '../../harness/command.js';
import { Client } from '../mush/server/client.js';
import { fileWith, LENGTH, TEXT, utf8 } from './samples.js';

const ACCEPT_UTF8 = '\xff\xfd\x2a\xff\xfa\x2a\x02UTF-8\xff\xf0';

function folderFor(t, files) {
  const folder = t.testdir(files);
  return (name) => join(folder, name);
}

async function valueIn(path, code, options) {
  const mush = await openMush(path, options);
  const value = mush.evaluate(code);
  await mush.close();
  return value;
}

async function godOf(t, mush, greeting = '') {
  const god = new Client(await mush.listen(0));
  t.teardown(() => god.socket.destroy());
  await god.send(`${greeting}connect one`);
  return god;
}

t.test('typed text survives every form of a game, and those that can remember the flag do', async (t) => {
  const at = folderFor(t);
  const mush = await openMush(undefined, { unicode: true, store: at('game.store'), output: at('out.db') });
  const god = await godOf(t, mush);
  await god.send(
    utf8(`&głos me=${TEXT}`),
    utf8('&f me=[right(ó😀,1)]'),
    utf8(`@mail me=s/${TEXT}`),
    utf8('@channel/add 日本'),
  );
  t.same(await god.lines(utf8('think v(GŁOS)')), [utf8(TEXT)]);
  await mush.close();

  const code = '[v(głos)]|[strlen(v(głos))]|[u(f)]|[mail(1)]|[channels()]';
  const expected = `${TEXT}|${LENGTH}|😀|${TEXT}|日本`;
  t.equal(await valueIn(at('out.db'), code, { unicode: true }), expected, 'the flatfile');
  t.equal(await valueIn(undefined, code, { store: at('game.store') }), expected, 'the store');
  t.match(stampede(['export', at('game.store'), '-o', at('tree')]), { status: 0, stderr: /^$/ });
  t.equal(await valueIn(at('tree'), code), expected, 'the tree');
  await compileWorld(at('tree'), at('compiled'));
  t.equal(stampede(['eval', '--world', at('compiled'), code]).stdout, `${expected}\n`);

  const edited = await openMush(at('tree'));
  t.teardown(() => edited.close());
  const reload = edited.track(at('tree'));
  const file = fileWith(at('tree'), `&GŁOS #1=${TEXT}\n`);
  writeFileSync(file, readFileSync(file, 'utf8').replace('ó😀', 'ó🎈!').replace(',1)', ',2)'));
  reload();
  t.equal(edited.evaluate('u(f)'), '🎈!', 'a reload');
});

t.test(
  'without the flag, UTF-8 that a client sends unannounced is exported as typed and read back the same',
  async (t) => {
    const at = folderFor(t);
    const mush = await openMush(undefined, { output: at('out.db') });
    await (await godOf(t, mush)).send(utf8('&A me=Zoë’s'), utf8('&B me=Zoë'), '&C me=Zo\xeb', utf8(`&D me=${TEXT}`));
    const code = 'iter(A B C D,encode64(get(me/##)))';
    const held = mush.evaluate(code);
    await mush.close();
    for (const round of ['a new tree', 'the same tree again']) {
      t.match(stampede(['export', at('out.db'), '-o', at('tree')]), { status: 0 }, round);
      t.ok(fileWith(at('tree'), `&A #1=Zoë’s\n@@ .utf8\n&B #1=Zoë\n&C #1=Zoë\n&D #1=${TEXT}\n`));
      t.equal(await valueIn(at('tree'), code), held);
    }
  },
);

t.test(
  'without the flag, a line of a file is held in one encoding, and the log says when that is not Latin-1',
  async (t) => {
    const windows = Buffer.from('&W me=it\x92s\n', 'latin1');
    const at = folderFor(t, { 'a.mush': Buffer.concat([Buffer.from('&S me=café\n&T me=café it’s\n'), windows]) });
    const log = [];
    const mush = await openMush(at('a.mush'), { log: (line) => log.push(line) });
    t.teardown(() => mush.close());
    t.match(log.join('\n'), /a\.mush:2: Latin-1 lacks U\+2019.*--unicode \(lines like it: 1 more\)/);
    t.equal(
      mush.evaluate('[strlen(get(me/S))] [encode64(get(me/T))] [get(me/W)]'),
      `4 ${btoa(utf8('café it’s'))} it’s`,
    );
    const god = await godOf(t, mush, ACCEPT_UTF8);
    t.same(await god.lines('think [get(me/S)], [get(me/T)]'), [utf8('café, café it’s')]);
    t.match(await god.lines(utf8('think é’ł日')), [/holds only Latin-1, so U\+2019, U\+0142, U\+65E5/, utf8("é'l?")]);
  },
);

t.test('a store converts once, and passwords outlast that', async (t) => {
  const store = folderFor(t)('game.store');
  const before = await openMush(undefined, { store });
  const lines = [
    '&A me=caf\xe9',
    '&B me=\xe9t\xe9',
    utf8('&JA me=日本'),
    '@pcreate Ann=caf\xe9',
    utf8('@pcreate Bo=café'),
  ];
  await (await godOf(t, before)).send(...lines);
  await before.close();
  const open = async (options) => {
    const log = [];
    const code =
      '[get(me/A)] [strlen(v(JA))] [checkpass(*ann,café)] [checkpass(*bo,café)] [strlen(v(D))][set(me,D:Ã©)]';
    const value = await valueIn(undefined, code, { store, log: (line) => log.push(line), ...options });
    return { value, report: log.filter((line) => line.includes('UNICODE')) };
  };
  const report = [/1 read as UTF-8, 2 as Latin-1; doubtful: 1/, /#1: "日本" was read as UTF-8/];
  t.match(await open({ unicode: true }), { value: 'café 2 1 1 0', report });
  t.same(await open({}), { value: 'café 2 1 1 2', report: [] });
});

t.test('a compiled script keeps its text, and a conversion is reported to whoever runs the command', async (t) => {
  const at = folderFor(t, {
    'a.mush': `&TEXT me=${TEXT}\n`,
    tree: { 'b.mush': Buffer.from('&W me=it\x92s\n', 'latin1') },
  });
  await compileWorld(at('a.mush'), at('compiled'), { unicode: true });
  t.equal(await valueIn(at('compiled'), '[v(text)] [strlen(v(text))]'), `${TEXT} ${LENGTH}`);
  const { stderr } = stampede(['eval', '--unicode', '--world', at('tree'), '1']);
  t.match(stderr, /b\.mush:1: "&W me=it’s" was read as Windows-1252/);
});
