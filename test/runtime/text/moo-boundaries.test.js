/** A MOO's text on its way in and out. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { compileWorld, openMoo } from '../../../dist/index.js';
import { stampede } from '../../harness/command.js';
import { Client, TEXTDUMP } from '../moo/server/harness.js';
import { fileWith, LENGTH, TEXT, utf8 } from './samples.js';

/** The small world of the server's tests, as a textdump in a fresh folder. */
function smallWorld(t) {
  const folder = t.testdir({ 'small.db': TEXTDUMP, files: {} });
  return (name) => join(folder, name);
}

async function valueIn(path, code, options) {
  const moo = await openMoo(path, options);
  return moo.evaluate(code).finally(() => moo.close());
}

async function wizardOf(t, moo) {
  const wizard = await Client.logIn(await moo.listen(0), '#2');
  t.teardown(() => wizard.socket.destroy());
  return wizard;
}

t.test('typed text survives every form of a world, and those that can remember the flag do', async (t) => {
  const at = smallWorld(t);
  const moo = await openMoo(at('small.db'), { unicode: true, store: at('world.store'), output: at('out.db') });
  const wizard = await wizardOf(t, moo);
  await wizard.evaluate(utf8(`add_property(#1, "głos", ["Ż" -> "${TEXT}"], {player, "r"})`));
  await wizard.evaluate(
    utf8(`$verb(#1, "mów", {"any", "none", "none"}, "notify(player, dobjstr[$] + \\"${TEXT}\\");")`),
  );
  await wizard.evaluate(utf8(`$verb(#1, "last", {"this", "none", "this"}, "s = \\"ó😀\\"; return s[$];")`));
  wizard.send(utf8('MÓW a😀'));
  t.equal(await wizard.line(), utf8(`😀${TEXT}`));
  await moo.close();

  const code = 'text = #1.("GŁOS")["ż"]; return {text, length(text), #1:last()};';
  const expected = [TEXT, LENGTH, '😀'];
  t.same(await valueIn(at('out.db'), code, { unicode: true }), expected, 'the textdump');
  t.same(await valueIn(undefined, code, { store: at('world.store') }), expected, 'the store');
  t.match(stampede(['export', at('world.store'), '-o', at('tree')]), { status: 0, stderr: /^$/ });
  t.same(await valueIn(at('tree'), code), expected, 'the tree');
  await compileWorld(at('tree'), at('compiled'));
  t.equal(stampede(['eval', '--world', at('compiled'), code]).stdout, `{"${TEXT}", ${LENGTH}, "😀"}\n`);
  t.equal(await valueIn(at('out.db'), '#1.("głos")["Ż"]'), TEXT, 'without the flag, a textdump is the same bytes');

  const edited = await openMoo(at('tree'));
  t.teardown(() => edited.close());
  const reload = edited.track(at('tree'));
  const file = fileWith(at('tree'), `"Ż" -> "${TEXT}"`);
  writeFileSync(
    file,
    readFileSync(file, 'utf8').replace('ó😀', 'ó🎈').replace(`"${TEXT}"]`, '"\\u00f3\\ud83d\\ude00"]'),
  );
  await reload();
  t.same(await edited.evaluate(code), ['ó😀', 2, '🎈'], 'a reload');
});

t.test('files hold UTF-8', async (t) => {
  const at = smallWorld(t);
  const code = `f = file_open("żółw.txt", "w+tn"); file_writeline(f, "${TEXT}"); file_seek(f, 0, "SEEK_SET");
    return {file_read(f, 3), file_readline(f), file_grep(f, "ŻÓŁĆ")[1][2], file_list("")};`;
  const result = await valueIn(at('small.db'), code, { unicode: true, filesFolder: at('files') });
  t.same(result, ['Zaż', TEXT.slice(3), 1, ['żółw.txt']]);
  t.equal(readFileSync(at('files/żółw.txt'), 'utf8'), `${TEXT}\n`);
});

t.test('a store converts once, and reports what is doubtful', async (t) => {
  const at = smallWorld(t);
  const store = at('world.store');
  const strings = '{"żółć", "日本", "caf" + chr(233), "it" + chr(146) + "s", "ż " + chr(233), ["É" -> 1, "é" -> 2]}';
  const setUp = `add_property(#1, "p", ${strings}, {#2, ""}); #2.name = "Émile"; #3.name = "émile";
    add_property(#1, "Ż", 1, {#2, ""}); add_property(#1, "ż", 2, {#2, ""});`;
  await valueIn(at('small.db'), setUp, { store });
  const open = async (options) => {
    const log = [];
    const value = await valueIn(undefined, '#1.p', { store, log: (line) => log.push(line), ...options });
    return { value, report: log.filter((line) => line.includes('UNICODE')).join('\n') };
  };
  const entries = [
    ['É', 1],
    ['é (2)', 2],
  ];
  const value = ['żółć', '日本', 'café', 'it’s', 'ż é', new Map(entries)];
  const first = await open({ unicode: true });
  t.same(first.value, value);
  for (const doubt of [
    /1 as Latin-1; doubtful: 6/,
    /row 1 of "objects": "café" was read as Latin-1/,
    /"it’s" was read as Windows-1252/,
    /"ż é" was read as partly UTF-8/,
    /map key "é" equals another/,
    /#3: the name "émile" equals that of #2/,
    /the properties "Ż" and "ż"/,
  ])
    t.match(first.report, doubt);
  t.same(await open({}), { value, report: '' });
  t.equal(await valueIn(store, 'length(#1.p[3])', { unicode: false }), 5, 'it is all UTF-8 now');
});

t.test('what could mislead a reader or a terminal is dropped from typed lines', async (t) => {
  const kept = '👩‍🚀 1️⃣ می‌خواهم ❤️';
  for (const unicode of [false, true]) {
    const moo = await openMoo(smallWorld(t)('small.db'), { unicode });
    const wizard = await wizardOf(t, moo);
    t.equal(await wizard.evaluate(utf8('return "Wiz\u200bard\u200d \u202eabc\u009b\ufeff"')), '=> "Wizard abc"');
    t.equal(await wizard.evaluate(utf8(`return "${kept}"`)), utf8(`=> "${kept}"`));
    t.equal(await wizard.evaluate('return "caf\xe9\x9d"'), unicode ? utf8('=> "café"') : '=> "caf\xe9"');
    await moo.close();
  }
  const moo = await openMoo(smallWorld(t)('small.db'), { asciiInput: true });
  t.equal(await (await wizardOf(t, moo)).evaluate(utf8('return "José"')), '=> "Jos"');
  await moo.close();
});

t.test('a source file in Windows-1252 means what it shows', async (t) => {
  const source =
    'object #0\n name: "it\x92s \x97 \x80 caf\xe9"\n owner: #0\n player: true\n wizard: true\n programmer: true\nendobject\n';
  const path = join(t.testdir({ 'world.moo': Buffer.from(source, 'latin1') }), 'world.moo');
  t.equal(await valueIn(path, '#0.name'), 'it’s — € café');
  const { stdout, stderr } = stampede(['eval', '--unicode', '--world', path, '#0.name']);
  t.equal(stdout, '"it’s — € café"\n');
  t.match(stderr, /world\.moo:2: .* was read as Windows-1252/);
});

t.test('players of the default world take names in their own scripts, but not look-alikes', async (t) => {
  const moo = await openMoo(undefined, { unicode: true });
  t.teardown(() => moo.close());
  const port = await moo.listen(0);
  const replyTo = async (line) => {
    const client = await Client.open(port);
    t.teardown(() => client.socket.destroy());
    client.send(utf8(line));
    for (let reply = ''; ; reply = await client.line())
      if (/^\*\*\*|^A name|^That name|^<closed>/.test(reply)) return reply;
  };
  t.equal(await replyTo('create Łucja długie-hasło'), '*** Created ***');
  t.equal(await replyTo('create 花子 long-password'), '*** Created ***');
  t.match(await replyTo('connect łUCJA długie-hasło'), /^\*\*\* (Connected|Redirecting)/);
  t.equal(await replyTo('create Wizard\u200b long-password'), 'That name is taken.');
  t.match(await replyTo('create Wiz\u0430rd long-password'), 'cannot mix');
});
