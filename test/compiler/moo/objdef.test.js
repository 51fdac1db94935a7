import fc from 'fast-check';
import t from 'tap';
import {
  diagnosticsInFile,
  isListing,
  parseListing,
  parseObjdef,
  printObjdef,
} from '../../../compiler/moo/objdef/index.ts';
import { parse } from '../../../compiler/moo/parse/index.ts';

const SAMPLE = `// objdef 1
define ROOT = #1;

world
  max_object: #9
endworld

object #2
  name: "Caf\xc3\xa9 \\xe9\\n"
  parent: {ROOT, #3}
  owner: #2
  wizard: true
  readable: true
  contents: {#5, #4}

  property "odd name" (owner: #2, flags: "rc") = [1 -> {-1.0, E_PERM, true}, "w" -> #waif_1, "a" -> #anon_7];

  override size (owner: ROOT, flags: "w");
  override color from #3 = 9223372036854775807;

  verb "l*ook peer" (any in-front-of this) owner: #2 flags: "rxd" dialect: extended
    if (x)
      // a comment

    end
  endverb

  verb blank (none none none) owner: #2 flags: "";

  verb odd (this any this) owner: #2 flags: "x" = {
    "endverb"
  };
endobject

waif #waif_1
  class: ROOT
  owner: #2
  override self = #waif_1;
endwaif
`;

const HEADING = 'object #1\n  verb v (this none this) owner: #1 flags: "rxd"';
const property = (value) => `object #1\nproperty p (owner: #1, flags: "") = ${value};\nendobject`;
const valueIn = (text) => parseObjdef(property(text)).file.objects[0].properties[0].value;
const plain = (file) =>
  JSON.stringify(file, (key, value) => {
    if (['at', 'lineOffset', 'columnOffset'].includes(key)) return undefined;
    if (value instanceof Map) return [...value];
    if (value?.constructor === Object) return Object.fromEntries(Object.entries(value).sort());
    return typeof value === 'bigint' || typeof value === 'number'
      ? `${typeof value} ${1 / Number(value)} ${value}`
      : value;
  });

t.test('a file is read, and printed back to the same bytes', async (t) => {
  const { file } = parseObjdef(SAMPLE);
  t.has(file.objects[0], {
    name: 'Caf\xc3\xa9 \xe9\n',
    parent: [1, 3],
    location: -1,
    flags: 20,
    overrides: [
      { permissions: { owner: 1, flags: 2 }, value: null },
      { definer: 3, permissions: null },
    ],
    verbs: [
      {
        dobj: 1,
        preposition: 2,
        iobj: 2,
        flags: 13,
        source: 'if (x)\n  // a comment\n\nend',
        lineOffset: 21,
        columnOffset: 4,
      },
      { source: null },
      { source: 'endverb', dialect: 'classic', preposition: -2 },
    ],
  });
  t.equal(printObjdef(file, new Map([[1, 'ROOT']])), SAMPLE);
  t.equal(plain(parseObjdef(`\xef\xbb\xbf${SAMPLE.trimEnd().replaceAll('\n', '\r\n')}`).file), plain(file));
});

t.test('other spellings', async (t) => {
  t.same(valueIn('{ /* c */ 1_000, +2, .5e1, "\\u00e9\\q", {}, [] }'), [
    1000,
    2,
    { kind: 'float', value: 5 },
    '\xc3\xa9q',
    [],
    { kind: 'map', entries: [] },
  ]);
  const text =
    'dialect extended; OBJECT root verb v (any out of/from none) owner: #1 flags: "" return 1 endverb endobject';
  t.has(
    parseObjdef(text.replace('endverb ', 'endverb\n'), new Map([['Root', { kind: 'object', id: 4 }]])).file.objects,
    [{ self: { id: 4 }, verbs: [{ preposition: 5, dialect: 'extended', source: ' return 1 ' }] }],
  );
});

t.test('errors name the place and the cause', async (t) => {
  const doubling = Array.from({ length: 40 }, (_, n) => `define C${n + 1} = {C${n}, C${n}};`).join(' ');
  for (const [text, place, message] of [
    ['// objdef 2\n', '1:1', /format 2/],
    ['\xff\xfeo\0b\0', '1:1', /UTF-16/],
    ['object #1\n  parent: NOPE', '2:11', /NOPE is not defined/],
    ['object #1\n  name: 1', '2:9', /must be a string/],
    ['object #1\n  colour: 1', '2:3', /no attribute `colour'/],
    ['object #1\n', '2:1', /starts on line 1 has no/],
    ['define A = 1;\ndefine a = 2;', '2:8', /already has another value/],
    [`define C0 = 1; ${doubling}`, '1:', /constants expand/],
    [`${HEADING}\n1;\n${HEADING.slice(10)}\nendverb\nendobject`, '2:3', /no `endverb'/],
    [HEADING.replace('none', 'near'), '2:11', /`near' is not a preposition/],
    [HEADING.replace('rxd', 'rq'), '2:44', /letters `rwxd'/],
    [property('9223372036854775808'), '2:37', /64 bits/],
    [property('"abc'), '2:37', /never closed/],
    ...Object.entries({
      "'sym": 'symbols',
      '<#1, .a = 1>': 'flyweights',
      '{x} => x': 'lambdas',
      'b"AA=="': 'binary literals',
      'include!("f")': 'include!',
      E_MINE: 'custom errors',
      'E_PERM("no")': 'errors with a message',
      '#048D05-1234567890': 'UUID',
    }).map(([value, feature]) => [property(value), '2:', new RegExp(`${feature}.* extension of mooR's`)]),
  ]) {
    const { file, diagnostics } = parseObjdef(text);
    t.equal(file, null);
    t.ok(`${diagnostics[0].line}:${diagnostics[0].column}`.startsWith(place), `${message} at ${place}`);
    t.match(diagnostics[0].message, message);
  }
});

t.test("a verb's diagnostics are placed in its file, and name mooR's extensions", async (t) => {
  const diagnose = (code) => {
    const [verb] = parseObjdef(`${HEADING}\n    1;\n    ${code}\n  endverb\nendobject`).file.objects[0].verbs;
    return diagnosticsInFile(verb, parse(verb.source, { isBuiltin: () => true }).diagnostics);
  };
  t.has(diagnose('x = "let y" +;'), [{ code: 'syntax-error', line: 4, column: 18 }]);
  t.match(diagnose('if (1)'), [{ line: 4, message: /starts on line 4\)$/ }]);
  t.match(diagnose('x = 1; // One.'), [{ code: 'syntax-error', column: 12, message: 'dialect: extended' }]);
  t.match(diagnose('x = \xe2\x80\x9cone";'), [{ message: "found `\xe2\x80\x9c', a curly quote" }]);
  t.same(diagnose('TYPE_INT = 1; x.TYPE_STR; "TYPE_OBJ"; TYPE_INT; E_PERM;'), []);
  for (const [code, feature] of [
    ['let x = 1;', 'let'],
    ['f = {x} => x;', 'lambdas'],
    ['{x for x in (y)};', 'comprehensions'],
    ['x = <#1>;', 'flyweights'],
    ["x = 'a;", 'symbols'],
    ['x && return;', 'return'],
    ['typeof(x) == TYPE_STR;', 'write STR'],
  ]) {
    t.match(diagnose(code), [{ code: 'moor-extension', line: 4, message: feature }], code);
  }
});

t.test('values of any depth are carried', async (t) => {
  const text = printObjdef(parseObjdef(property(`${'{[1 -> '.repeat(20_000)}0${']}'.repeat(20_000)}`)).file);
  t.equal(text.split('{').length - 1, 20_000);
  t.ok(printObjdef(parseObjdef(text).file) === text);
});

t.test('any description survives printing, as valid UTF-8', async (t) => {
  const record = (fields) => fc.record(fields, { noNullPrototype: true });
  const few = (item) => fc.array(item, { maxLength: 3 });
  const kind = (name, fields) => record({ kind: fc.constant(name), ...fields });
  const piece = fc.constantFrom(...' \t\n\r"\\;', 'a', 'from', 'endverb', 'endobject', 'endworld', '//', '\xc3\xa9');
  const text = fc.string({
    unit: fc.oneof(
      piece,
      piece,
      fc.nat(255).map((code) => String.fromCharCode(code)),
    ),
  });
  const id = fc.integer({ min: -2, max: 3 });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      text,
      fc.constantFrom(0, -7, -(2n ** 63n), true, false, 'x'.repeat(100)),
      kind('float', { value: fc.double() }),
      kind('error', { value: fc.nat(18) }),
      kind('object', { id }),
      kind('anonymous', { id: fc.constantFrom('1', '048D05-1234567890') }),
      kind('map', { entries: few(fc.tuple(tie('value'), tie('value'))) }),
      few(tie('value')),
    ),
  }));
  const permissions = record({ owner: id, flags: fc.nat(9) });
  const verb = record({
    names: text,
    owner: id,
    flags: fc.nat(17),
    dobj: fc.nat(3),
    preposition: fc.integer({ min: -2, max: 15 }),
    iobj: fc.nat(2),
    dialect: fc.constantFrom('classic', 'extended'),
    source: fc.option(text),
  });
  const object = record({
    self: kind('object', { id }),
    name: text,
    parent: fc.oneof(id, few(id)),
    owner: id,
    location: id,
    flags: fc.nat(2047),
    lastMove: value,
    children: few(id),
    properties: few(record({ name: text, permissions, value: fc.option(value) })),
    overrides: few(record({ name: text, permissions: fc.option(permissions), value: fc.option(value) })),
    verbs: few(verb),
  });
  const file = record({
    constants: fc.constant(new Map([['ROOT', { kind: 'object', id: 1 }]])),
    world: few(fc.tuple(text, value)).map((entries) => new Map(entries)),
    objects: few(object),
    waifs: few(record({ id: fc.constant('1'), classObject: id, owner: id, values: few(fc.tuple(text, value)) })),
  });
  const roundTrip = fc.property(file, (original) => {
    const printed = printObjdef(original, new Map([[1, 'ROOT']]));
    new TextDecoder('utf-8', { fatal: true }).decode(Buffer.from(printed, 'latin1'));
    return plain(parseObjdef(printed).file) === plain(original);
  });
  t.doesNotThrow(() => fc.assert(roundTrip, { seed: 1, numRuns: 200 }));
});

t.test('a damaged file gives a description or one error', async (t) => {
  const debris = fc.constantFrom('', ...'"\\{}[]#\n;,\0', '/*', '//', '1e', '-_', '\\u', 'endverb');
  const damage = fc.property(fc.nat(SAMPLE.length), fc.nat(30), debris, (at, cut, text) => {
    const { file, diagnostics } = parseObjdef(SAMPLE.slice(0, at) + text + SAMPLE.slice(at + cut));
    return file ? diagnostics.length === 0 : diagnostics[0].column >= 1;
  });
  t.doesNotThrow(() => fc.assert(damage, { seed: 1, numRuns: 2000 }));
});

t.test('@program listings', async (t) => {
  const text =
    '@verb #1:a\r\n@program #1:a this none this\r\nx;\r\n. \r\n\r\n.prog $room:"b c"\n.\n@program #1:c\n@program d\n.';
  t.same([isListing(text), isListing(SAMPLE)], [true, false]);
  const { verbs, commands, diagnostics } = parseListing(text);
  t.same(verbs, [
    { object: '#1', name: 'a', specifiers: 'this none this', dialect: 'classic', source: 'x;', lineOffset: 2 },
    { object: '$room', name: 'b c', specifiers: '', dialect: 'classic', source: '', lineOffset: 6 },
  ]);
  t.same(commands, [{ line: 1, text: '@verb #1:a' }]);
  t.match(diagnostics, [
    { line: 8, message: /lone `\.'/ },
    { line: 9, message: /OBJECT:VERB/ },
  ]);
});
