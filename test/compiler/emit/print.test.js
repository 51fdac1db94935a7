import { SourceMapConsumer } from 'source-map';
import t from 'tap';
import * as b from '../../../compiler/emit/builders.ts';
import { formatDiagnostic, locate } from '../../../compiler/emit/diagnostics.ts';
import { mangle } from '../../../compiler/emit/names.ts';
import { print, printWithMap } from '../../../compiler/emit/print.ts';
import { template } from '../../../compiler/emit/template.ts';

t.equal(print(b.binary('-', b.literal(1), b.literal(-2n))), '1 - -2n');
t.equal(print(b.literal('"*/\n${x}')), '"\\"*/\\n${x}"');
t.equal(print(template('return A + 1;')({ A: b.id('x') })[0]), 'return x + 1;');
t.same(['this', 'l*ook', '9', '$f', ''].map(mangle), ['this$', 'l_ook', '_9', '_f', '_']);

t.test('statements are mapped', async (t) => {
  const body = [b.statement(b.id('a')), b.at({ line: 7, column: 3 }, b.returns())];
  const { map } = printWithMap(b.program(body), { name: 'x.moo' });
  const found = await SourceMapConsumer.with(map, null, (reader) => reader.originalPositionFor({ line: 2, column: 0 }));
  t.match(found, { source: 'x.moo', line: 7, column: 2 });
});

t.equal(
  formatDiagnostic(
    locate({ line: 2, column: 3, severity: 'error', code: 'syntax', message: 'no' }, '#1:v', 'a\n\tb c'),
  ),
  '#1:v:2:3: error syntax: no\n  \tb c\n  \t ^',
);
