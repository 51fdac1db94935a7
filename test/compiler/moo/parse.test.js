import fc from 'fast-check';
import t from 'tap';
import { disassemble } from '../../../compiler/moo/bytecode/disassemble.ts';
import { numberLines } from '../../../compiler/moo/lines.ts';
import { formatFloat, quoteString } from '../../../compiler/moo/literals.ts';
import { MAX_NESTING, parse, serverMessages } from '../../../compiler/moo/parse/index.ts';
import { unparse } from '../../../compiler/moo/unparse.ts';
import { childExpressions } from '../../../compiler/moo/walk.ts';
import { damagedProgram, program } from './random-code.js';

const isBuiltin = (name) => ['tostr', 'f'].includes(name);
const classic = (source, version) => parse(source, { isBuiltin, version });
const extended = (source) => parse(source, { isBuiltin, dialect: 'extended' });
const listed = ({ program, diagnostics }, options) =>
  program ? unparse(program, { indent: false, ...options }).join(' ') : diagnostics[0].message;
const SEEDED = { seed: 1, numRuns: 300 };

t.test('listings', async (t) => {
  for (const [source, plain, parenthesised = plain] of [
    ['a+b*c-(d-e);', 'a + b * c - (d - e);', '(a + (b * c)) - (d - e);'],
    ['-a^b^(c);(a^b)^c;', '-a ^ b ^ c; (a ^ b) ^ c;', '(-a) ^ (b ^ c); (a ^ b) ^ c;'],
    ['a||b&&c==d|.e<<1;', 'a || b && c == d |. e << 1;', '(a || b) && (c == (d |. (e << 1)));'],
    ['a?b?1|2|(c?3|4);', 'a ? b ? 1 | 2 | (c ? 3 | 4);'],
    ['1+{?a=2,@b}=c+1;', '1 + ({?a = 2, @b} = c + 1);'],
    ['#0.x:("y")(@z);#0:("v")();a.("if");a.:w;1 .p;', '$x:y(@z); $v(); a.("if"); a.(":w"); 1 .p;'],
    ['[1->2][^..$];', '([1 -> 2])[^..$];'],
    ["`a!e_div,@b=>1';`a!any';", "`a ! E_DIV, @b => 1'; `a ! ANY';"],
    ['Foo=FOO+PLAYER+TOSTR();', 'Foo = Foo + player + tostr();', 'Foo = (Foo + player) + tostr();'],
    ['{- -5,-0,-0.0,.5,1.,1e3,"\\a\\""};', '{5, 0, -0.0, 0.5, 1.0, 1000.0, "a\\""};'],
    ['{-9223372036854775808,18446744073709551617,#-0};', '{-9223372036854775808, 1, #0};'],
    ['if(a)/* x */;;else endif', 'if (a) endif'],
    ['Nope(1);', 'call_function("Nope", 1);'],
  ]) {
    t.equal(listed(classic(source)), plain, source);
    t.equal(listed(classic(source), { parenthesise: true }), parenthesised);
  }
});

t.test('statements are indented, and numbered by their lines in the listing', async (t) => {
  const { program } = classic(
    'for v,k in (m) if (a) break k; elseif (b) else continue; endif endfor try fork t (0) a; endfork except e (ANY) endtry b;',
  );
  t.same(unparse(program).slice(0, 4), ['for v, k in (m)', '  if (a)', '    break k;', '  elseif (b)']);
  t.same(unparse(program, {}, program.body[1].body[0].body), ['a;']);
  const lines = Array.from(numberLines(program), ([node, line]) => `${node.kind ?? 'arm'} ${line}`).join(', ');
  t.equal(
    lines,
    'forEach 1, if 2, arm 2, break 3, arm 4, continue 6, tryExcept 9, fork 10, expression 11, arm 13, expression 15',
  );
  t.same(program.variables.slice(24), ['m', 'a', 'k', 'b', 'v', 't', 'e'], "slots are in ToastStunt's order");
});

t.test('children come in the order of evaluation', async (t) => {
  for (const source of ['[2 -> 1];', "`2 ! 1 => 3';", '{?a = 2} = 1;', '(1):(2)(3);']) {
    const values = childExpressions(classic(source).program.body[0].expression).map(({ value }) => value);
    t.same(values, [1, 2, 3].slice(0, Math.max(2, values.length)), source);
  }
});

t.test("ToastStunt's messages", async (t) => {
  for (const [source, ...messages] of [
    ['return 1', '2:  syntax error'],
    ['a ? b | c ? d | e;', '1:  syntax error'],
    ['/* \n */ +;', '1:  syntax error'],
    ['/* a **/', '1:  End of program while in a comment'],
    ['a;\nb"c;', '2:  Missing quote', '2:  syntax error'],
    ['#x;', '1:  Malformed object number'],
    ['a = 1e;', '1:  Malformed floating-point literal', '1:  syntax error'],
    ['1e999;', '1:  Floating-point literal out of range'],
    ['$;\n^;', "1:  Illegal context for `$' expression.", "2:  Illegal context for `^' expression."],
    ['a + b = 1\n;', '2:  Illegal expression on left side of assignment.'],
    ['a[1..2][1] = 1;', '1:  Illegal expression on left side of assignment.'],
    ['{} = a;', '1:  Empty list in scattering assignment.'],
    ['{a.b} = a;', '1:  Scattering assignment targets must be simple variables.'],
    ['{@a, @b} = a;', "1:  More than one `@' target in scattering assignment."],
    [`{${'a, '.repeat(255)}a} = a;`, '1:  Too many targets in scattering assignment.'],
    ['while (1) fork (0) break; endfork endwhile', "1:  No enclosing loop for `break' statement"],
    ['while (1) continue X; endwhile', "1:  Invalid loop name in `continue' statement: X"],
    ['try except (ANY) except (E_DIV) endtry', '1:  Unreachable EXCEPT clause'],
    ['Nope(\n);', '2:  Unknown built-in function: Nope'],
  ]) {
    t.same(
      serverMessages(classic(source)),
      messages.map((message) => `Line ${message}`),
      source.slice(0, 50),
    );
  }
});

t.test('diagnostics say what was expected, and where', async (t) => {
  for (const [source, line, column, message] of [
    ['x = 1;\n  y = f(1 2);', 2, 11, "expected `,' or `)' but found `2'"],
    ['if (a)\nendfor', 2, 1, "expected `endif' but found `endfor' (the block starts on line 1)"],
    ['return 1\n\n', 1, 9, "expected `;' but found the end of the code"],
    ['a;\n\xe9', 2, 1, "expected an expression but found `\xe9'"],
    ['\x01', 1, 1, 'expected an expression but found character 0x01'],
    ['a = “b”;', 1, 5, 'expected an expression but found `“\', a curly quote; write a straight one, "'],
  ]) {
    t.has(classic(source), { program: null, diagnostics: [{ line, column, message }] }, message);
  }
});

t.test('older formats use newer keywords as names', async (t) => {
  t.equal(listed(classic('try = try_ + x.break;', 0)), 'try__ = try_ + x.("break");');
  t.equal(listed(classic('E_FILE = E_FLOAT;', 4)), 'E_FILE_ = E_FLOAT;');
  t.equal(listed(classic('1.e;', 2)), '1 .e;');
  t.equal(classic('E_FILE = 1;').program, null);
});

t.test('the extended dialect is translated', async (t) => {
  for (const [source, translation] of [
    ['a = 1 b = 2 // c\n/* d\n**/', 'a = 1; b = 2;'],
    ['if (a) f() else return end', 'if (a) f(); else return; endif'],
    ['until x (n > 2) n += 1 break x enduntil', 'while x (!(n > 2)) n = n + 1; break x; endwhile'],
    ['l[f()] *= 1 + 2', 'l[f()] = l[f()] * (1 + 2);'],
    ['-2 ** 3 ** x[^]', '-2 ^ 3 ^ x[^];'],
    ['y = x !! E_VARNF, E_DIV => 0', "y = `x ! E_VARNF, E_DIV => 0';"],
    ['{x !! E_DIV, 7}; a ? b | c !! ANY', "{`x ! E_DIV, 7'}; a ? b | `c ! ANY';"],
    ['a || b !! @c; !!5; +5', "`a || b ! @c'; !!5; 5;"],
    ['a ? b | c ? d | e', 'a ? b | (c ? d | e);'],
    ["'a\"b'", '"a\\"b";'],
    ['for k -> v in (m) end', 'for v, k in (m) endfor'],
    ['{a, b = 2, @c} = l', '{a, ?b = 2, @c} = l;'],
    ['import $a.b use g, p\np = g(1)', '_import_24 = $a.b; _import_24.p = _import_24:g(1);'],
    ['from "x" use p _import_24 = p', '_import2_24 = $lookup("x"); _import_24 = _import2_24.p;'],
    ['from = x.end + $until', 'from = x.end + $until;'],
    ['f\n(1)\n- 2\nx\n[1] return\n3', 'f; 1 - 2; x[1]; return; 3;'],
  ]) {
    t.equal(listed(extended(source)), translation, source);
  }
});

t.test('the extended dialect tells wrong from incomplete', async (t) => {
  for (const [source, message] of [
    ['for [1..5]', "Line 1:  Expected `in'"],
    ['x\nf(1 2', "Line 2:  Expected `)'"],
    ['x.1', 'Line 1:  Expected an identifier'],
    ['2 ^ 3', "Line 1:  Expected `**'"],
    ...["`a ! ANY'", '{?b} = l', '.5', '~1', '1 << 2', 'x++)', 'if (a) &', 'end'].map((source) => [
      source,
      source === 'end' ? 'Line 1:  Expected a statement' : 'Line 1:  Expected an expression',
    ]),
    ['e_x = 1', 'Line 1:  Invalid error: e_x'],
    ['{a = 1, b} = l', 'Line 1:  Scattering targets must be in the order required, optional, rest'],
    ['{a += 1} = l', 'Line 1:  Scattering assignment targets must be simple variables.'],
    ['import this use p\nfor p in (l) end', "Line 1:  `p' is both imported and a variable"],
    ['if (a) "b', 'Line 1:  Missing quote'],
    [`${'a['.repeat(40)}1${'] += 1'.repeat(40)}`, 'Line 1:  Compound assignments expand to too much code'],
  ]) {
    t.has(extended(source), { program: null, incomplete: false, diagnostics: [{ serverMessage: message }] }, source);
  }
  for (const source of ['for o in [#0..#3]', 'x = {1,', '1 +', 'a /* b', 'try a', 'x !!', 'import this use']) {
    t.has(extended(source), { program: null, incomplete: true }, source);
  }
});

t.test('nesting is bounded', async (t) => {
  for (const shape of [
    (n) => `${'(1 + '.repeat(n / 2)}1${')'.repeat(n / 2)}${'.b'.repeat(n / 2)};`,
    (n) => `${'{'.repeat(n)}${'}'.repeat(n)};`,
    (n) => `${'f(('.repeat(n)}1${'))'.repeat(n)};`,
    (n) => `${'a = '.repeat(n)}1;`,
    (n) => `${'- '.repeat(n)}a;`,
    (n) => `a${'[1]'.repeat(n)} = 1;`,
    (n) => `(a${'.b'.repeat(n / 2)})${'.b'.repeat(n / 2)};`,
    (n) => `${'if (1) '.repeat(n)}${'endif '.repeat(n)}`,
  ]) {
    for (const read of [classic, extended]) {
      const { program } = read(shape(MAX_NESTING - 4));
      t.ok(classic(unparse(program, { parenthesise: true }).join('\n')).program, `${shape(2)} can be saved`);
      t.match(disassemble(program).at(-1), /DONE/);
      for (const depth of [MAX_NESTING + 2, 50_000]) t.equal(read(shape(depth)).diagnostics[0].code, 'too-deep');
    }
  }
});

t.test('every listing parses back to the same tree', async (t) => {
  const shape = ({ body, variables }) =>
    JSON.stringify(body, (key, value) => {
      if (key === 'slot' || key === 'keySlot') return variables[value];
      return key === 'at' ? undefined : typeof value === 'bigint' ? `${value}` : value;
    });
  const property = fc.property(program, fc.boolean(), (source, parenthesise) => {
    const { program } = classic(source);
    fc.pre(program !== null);
    const listing = unparse(program, { parenthesise }).join('\n');
    // ToastStunt lists `(-1)[x]` as `-1[x]`, and so do we.
    fc.pre(!/-[\d.e+]+( \.|[.[:])/.test(listing));
    return shape(classic(listing).program) === shape(program);
  });
  t.doesNotThrow(() => fc.assert(property, SEEDED));
});

t.test('damaged code gives a program or an error in it', async (t) => {
  const property = fc.property(fc.oneof(damagedProgram, fc.string({ unit: 'binary-ascii' })), (source) =>
    [classic(source), extended(source)].every(({ program, diagnostics }) => {
      if (program) return classic(unparse(program).join('\n').replaceAll('call_function', 'f')).program !== null;
      const { line, column } = diagnostics.find(({ severity }) => severity === 'error');
      return column >= 1 && column <= source.split('\n')[line - 1].length + 1;
    }),
  );
  t.doesNotThrow(() => fc.assert(property, SEEDED));
});

t.test('literals print as in ToastStunt', async (t) => {
  const floats = [
    1,
    -0,
    0.1 + 0.2,
    1 / 3,
    -1234.5,
    1e-4,
    1e-5,
    1e14,
    1e15,
    1e100,
    5e-324,
    1e15 - 0.125,
    1e14 + 0.5,
    1e14 + 1.5,
  ];
  t.equal(
    floats.map(formatFloat).join(' '),
    '1.0 -0.0 0.3 0.333333333333333 -1234.5 0.0001 1e-05 100000000000000.0 1e+15 1e+100 4.94065645841247e-324 1e+15 ' +
      '100000000000000.0 100000000000002.0',
  );
  t.equal(quoteString('a"b\\c\t'), '"a\\"b\\\\c\t"');
});
