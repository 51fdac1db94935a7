import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { briefly, Editor } from './client.js';

const verb = (names, ...code) =>
  [`  verb ${names} (this none this) owner: #1 flags: "rxd"`, ...code.map((line) => `    ${line}`), '  endverb'].join(
    '\n',
  );

const TREE = {
  'constants.moo': 'define SYSTEM = #0;\ndefine THING = #1;\ndefine LAMP = #2;\ndefine TOOLS = #3;\n',
  'system.moo': 'object SYSTEM\n  property tools (owner: #1, flags: "r") = TOOLS;\nendobject\n',
  'thing.moo': `object THING
  name: "thing"
  property weight (owner: #1, flags: "rc") = 1;
${verb('"desc*ribe title"', '"Says what it is.";', '{?style = 0} = args;', 'return this.name;')}
${verb('look', 'return this:describe();')}
endobject
`,
  'tools.moo': `object TOOLS\n  name: "Tools"\n${verb('join', 'return tostr(@args);')}\n${verb('describe', 'return 0;')}\nendobject\n`,
  things: {
    'lamp.moo': `object LAMP
  parent: THING
  override weight = 5;
${verb('describe', 'return $tools:join("😀é", pass(), this.weight);')}
${verb('rub', 'kit = $tools;', 'kit:describe();', 'return this:title() + args[1]:describe();')}
endobject
`,
  },
};
const LAMP = 'things/lamp.moo';
const folder = t.testdir({ 'my tree': TREE, game: { 'base.moo': 'world base: "stdlib" endworld\n' } });
const editor = await Editor.start(join(folder, 'my tree'));
t.same(await editor.open(LAMP), []);
await editor.open('thing.moo');

await t.test('definitions follow inheritance, $names and variables', async (t) => {
  const definitions = (place) => editor.places('definition', LAMP, place);
  t.same(await definitions('this:ti‸tle'), ['thing.moo:4']);
  t.same(await definitions('"😀é", ‸pass'), ['thing.moo:4']);
  t.same(await definitions('this.‸weight'), ['thing.moo:3']);
  t.same(await definitions('$to‸ols:join'), ['tools.moo:1']);
  t.same(await definitions('$tools:jo‸in'), ['tools.moo:3']);
  t.same(await definitions('kit:‸describe'), ['tools.moo:6']);
  t.same(await definitions('k‸it:describe'), [`${LAMP}:8`]);
  t.same(await definitions('parent: TH‸ING'), ['thing.moo:1']);
  t.same(await definitions(']:‸describe'), ['thing.moo:4', `${LAMP}:4`, 'tools.moo:6']);
});

await t.test('references take in overrides and pass(), and leave out namesakes', async (t) => {
  const inLamp = (...lines) => lines.map((line) => `${LAMP}:${line}`);
  t.same(await editor.places('references', 'thing.moo', '"desc‸*ribe'), [
    'thing.moo:10',
    'thing.moo:4',
    ...inLamp(10, 10, 4, 5),
  ]);
  t.same(await editor.places('references', LAMP, 'verb ‸describe', false), ['thing.moo:10', ...inLamp(10)]);
  t.same(await editor.places('references', 'thing.moo', 'we‸ight'), ['thing.moo:3', ...inLamp(3, 5)]);
  t.same(await editor.places('references', LAMP, '$‸tools'), ['system.moo:2', ...inLamp(5, 8)]);
});

await t.test('hover', async (t) => {
  t.match(
    await editor.hover(LAMP, 'this:ti‸tle'),
    /On #1\nverb "desc\*ribe title".*\n {2}"Says what it is.";\n {2}\{\?style = 0\} = args;\n```/,
  );
  t.match(await editor.hover(LAMP, 'this.‸weight'), 'property weight (owner: #1, flags: "rc") = 5;');
  t.match(await editor.hover(LAMP, '$to‸ols'), '#3 "Tools"');
  await editor.open('tools.moo');
  t.match(await editor.hover('tools.moo', 'to‸str'), /tostr\(any .*\) => str\n```\n\n\w+/);
  t.equal(await editor.hover(LAMP, '"‸😀'), undefined);
});

await t.test('outline', async (t) => {
  const [{ name, children }] = await editor.ask('documentSymbol', LAMP);
  t.equal(name, 'LAMP');
  t.same(
    children.map(({ name, range }) => `${name} ${range.start.line + 1}-${range.end.line + 1}`),
    ['weight 3-3', 'describe 4-6', 'rub 7-11'],
  );
  t.match(await editor.connection.sendRequest('workspace/symbol', { query: 'JOI' }), [
    { name: 'join', containerName: 'TOOLS' },
  ]);
});

await t.test('a file that does not parse has all its faults shown, and still completes', async (t) => {
  const sound = editor.text(LAMP);
  await editor.replace(LAMP, '= 5;', '= "5;');
  await editor.replace(LAMP, 'this.weight);\n  endverb', 'unset);');
  const found = await editor.replace(LAMP, 'kit:describe();', 'kit:;\n    this.;\n    $;\n    "this:";\n    le');
  t.match(briefly(found), [/ objdef-syntax/, '4:3 missing-endverb', '5:39 unset-variable', / syntax-error/]);
  t.same(await editor.labels(LAMP, 'kit:‸'), ['join', 'describe']);
  t.same((await editor.labels(LAMP, 'this.‸;')).slice(-2), ['last_move', 'weight']);
  t.same(await editor.labels(LAMP, '$‸;'), ['tools']);
  t.same(await editor.labels(LAMP, '"this:‸"'), []);
  t.same(await editor.labels(LAMP, 'this:‸title'), ['describe', 'rub', 'title', 'look']);
  const words = await editor.labels(LAMP, '  le‸');
  t.ok(['kit', 'length', 'player', 'endif', 'E_PERM'].every((word) => words.includes(word)));
  t.same(await editor.labels(LAMP, 'override ‸weight'), ['weight']);
  t.same(await editor.replace(LAMP, editor.text(LAMP), sound), []);
});

await t.test('an edit of the constants reaches other open files, and a save checks the whole tree', async (t) => {
  await editor.open('constants.moo');
  const broken = editor.published(LAMP, ({ diagnostics }) => diagnostics.length > 0);
  await editor.replace('constants.moo', 'THING', 'STUFF');
  t.same(briefly(await broken), ['2:11 unknown-constant']);
  await editor.replace('constants.moo', 'STUFF', 'THING');

  const path = join(editor.folder, 'system.moo');
  const saved = readFileSync(path, 'utf8');
  for (const [text, expected] of [
    [saved.replace('\n', '\n  parent: #99\n'), ['1:1 unknown-object']],
    [saved, []],
  ]) {
    writeFileSync(path, text);
    editor.notify('didSave', LAMP);
    t.same(briefly(await editor.published('system.moo')), expected);
  }
});

await t.test('formatting keeps comments and line ends, and leaves code that does not parse', async (t) => {
  const heading = (name, more = '') => `verb ${name} (this none this) owner: #1 flags: "rxd"${more}`;
  const lines = [
    [' object #9', 'object #9'],
    ['name: "x"', '  name: "x"'],
    [heading('a'), `  ${heading('a')}`],
    ['if(args [1]==-1&&! x) /* why */', '    if (args[1] == -1 && !x) /* why */'],
    ["{a,?b=1,@c}=`this : (verb)( x[^..$] )!ANY=>{}';", "      {a, ?b = 1, @c} = `this:(verb)(x[^..$]) ! ANY => {}';"],
    ['', ''],
    ['\telse', '    else'],
    ['for i in[1..2] x=1-i; endfor', '      for i in [1..2] x = 1 - i; endfor'],
    ['endif', '    endif'],
    ['endverb', '  endverb'],
    [heading('b', ' dialect: extended'), `  ${heading('b', ' dialect: extended')}`],
    ['x={ // list', '    x = { // list'],
    ['1,2', '      1, 2'],
    ['}', '    }'],
    ['endverb', '  endverb'],
    [heading('c'), `  ${heading('c')}`],
    ['x=(', 'x=('],
    ['endverb', '  endverb'],
    ['endobject', 'endobject'],
  ];
  await editor.open('new.moo', lines.map(([messy]) => messy).join('\r\n'));
  t.equal(await editor.formatted('new.moo'), lines.map(([, tidy]) => tidy).join('\r\n'));
});

await t.test('listings, bare verbs, unsaved buffers, and trees on the standard library', async (t) => {
  t.same(briefly(await editor.open('fix.moo', '@program $tools:join\nreturn this:describe() + x;\n.\n')), [
    '2:26 unset-variable',
  ]);
  t.same(await editor.places('definition', 'fix.moo', 'this:‸describe'), ['tools.moo:6']);
  t.same(briefly(await editor.open('untitled:1', 'return length();', 'moo')), ['1:8 argument-count']);
  const code = `dialect extended;\nobject #100\n  parent: THING\n${verb('a', 'import $repl.matcher use join', 'join(this.aliases)')}\nendobject`;
  t.same(await editor.open('../game/cup.moo', code), []);
  t.match(await editor.places('definition', '../game/cup.moo', 'jo‸in(this'), [
    /stdlib\/packages\/console\/matcher.moo/,
  ]);
  t.match(await editor.places('definition', '../game/cup.moo', '.‸aliases'), [/stdlib\/world\/root.moo/]);
});

t.same(editor.logged, []);
t.equal(await editor.close(), 0);
