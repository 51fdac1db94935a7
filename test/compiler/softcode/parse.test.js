import t from 'tap';
import { diagnose } from '../../../compiler/softcode/check/index.ts';
import { parseSoftcode } from '../../../compiler/softcode/compile.ts';
import { locator } from '../../../compiler/softcode/emit/module.ts';
import { isInert } from '../../../compiler/softcode/holes.ts';
import { Mode } from '../../../compiler/softcode/modes.ts';
import { skeletonOf } from '../../../compiler/softcode/parse/skeleton.ts';
import { splitSpan } from '../../../compiler/softcode/parse/span.ts';
import { functions } from './signatures.js';

const showHoles = (text) => text.replace(/[\ue000-\uefff]/g, '_');

/** Text in quotes, calls in capitals, and `?` for a body that can be parsed only at run time. */
function show(expression) {
  const parts = expression.map((part) => {
    if (part.kind === 'text') return `'${showHoles(part.text)}'`;
    if (part.kind === 'substitution') return `%${part.code}${part.operand}`;
    if (part.kind === 'computed') return `computed<${show(part.name)}>`;
    if (part.kind !== 'call') return `${part.kind}<${show(part.name)}>`;
    const args =
      part.deferred.length > 0 ? part.deferred.map(({ body }) => (body ? show(body) : '?')) : part.args.map(show);
    return `${part.signature.name}(${args.join(', ')})`;
  });
  return parts.join(' ');
}

for (const [source, expected, mode = Mode.normal] of [
  ['  a   b  ', "'a b'"],
  ['a%b%b%rb', "'a  \nb'"],
  ['{a,{b}} \\[x\\] 100%%', "'a,{b} [x] 100%'"],
  ['add( 1 , 2 )', "ADD('1', '2')"],
  ['add(1,2) add(3,4)', "ADD('1', '2') ' add(3,4)'"],
  ['x add(1,2) [add(3,4)]', "'x add(1,2) ' ADD('3', '4')"],
  ['{add(1,2)}', "'add(1,2)'"],
  ['{add(1,2)}', "ADD('1', '2')", Mode.normal | Mode.commandBraces],
  ['add(1,[mul(2', "ADD('1', MUL('2'))"],
  ['a)]}', "'a)]}'"],
  ['nosuch(1)', "'nosuch(1)'"],
  ['[nosuch(1)]', "computed<'nosuch'>"],
  ['%0(1,2)', 'computed<%0>'],
  ['strlen(a,b)', "STRLEN('a' %,STRLEN ',b')"],
  ['u(x,{a,b},(c,d))', "UFUN('x', 'a,b', '(c,d)')"],
  ['%N%i0%qa%q<x%0>', "%n %i0 register<'a'> register<'x' %0>"],
  ['$1$<name>$', "capture<'1'> capture<'name'> '$'"],
  ['$1', "'$1'", Mode.attribute],
  ['iter(a,<##:#@>)', "ITER('a', '<_:_>')"],
  ['iter(a,%##)', "ITER('a', ?)"],
  ['switch(a,#$,#$)', "SWITCH('a', '#$', '_')"],
  ['[a] %0', "'[a] %0'", Mode.raw],
]) {
  t.equal(show(parseSoftcode(source, mode, { functions }).expression), expected, source);
}

t.test('only text that the parser would copy can stand in a hole', async (t) => {
  t.same(['word', 'two words', '#12', '-1.5'].filter(isInert).length, 4);
  t.same(['', ' a', 'a  b', 'a,b', '%0', '[x]', 'f(', '##', 'a\\'].filter(isInert), []);
});

t.test('a skeleton keeps punctuation, substitutions and the names of functions', async (t) => {
  const { source, texts } = skeletonOf('say it [add(12,%qa)] twice');
  t.equal(showHoles(source), '_ [add(_,%qa)] _');
  t.same(texts, ['say it', '12', 'twice']);
});

t.same(
  splitSpan({ text: 'a;{b;c};f(;)\\;%;;[;]', offset: 0 }, ';').map(({ text }) => text),
  ['a', '{b;c}', 'f(;)\\;%;', '[;]'],
  'an action list splits at bare ;',
);

t.test('likely mistakes are warnings, with their places', async (t) => {
  const file = 'first line\n[nosuch()] [inc(1,2)] [add(1,2]';
  const found = diagnose(locator(file), [{ name: 'x', source: file.slice(11), mode: Mode.normal, offset: 11 }], {
    functions,
  });
  t.same(
    found.map(({ line, column, severity, code }) => `${line}:${column} ${severity} ${code}`),
    [
      '2:2 warning unknown-function',
      '2:13 warning argument-count',
      '2:23 warning unbalanced-bracket',
      '2:24 warning unbalanced-bracket',
      '2:31 warning unbalanced-bracket',
    ],
  );
});
