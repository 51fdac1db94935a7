import { parse } from 'acorn';
import { SourceMapConsumer } from 'source-map';
import t from 'tap';
import { compileVerb } from '../../../runtime/library/compile-verb.ts';
import { randomProgram } from '../../runtime/moo/language/random-programs.js';

const codeOf = (source, settings) => compileVerb(source, settings).code;
const parseModule = (code, options) => parse(code, { ecmaVersion: 2023, sourceType: 'module', ...options });
const expectPrinted = (t, source, expected) => t.match(codeOf(source), expected, source);

t.test('known types need no helpers', async (t) => {
  expectPrinted(t, 'for i in [1..9] total = i * 2; endfor', 'total = i * 2;');
  expectPrinted(t, 'x = 1; for i in [1..9] x = (x * 31 + i) % 1000; endfor', 'x = (x * 31 + i) % 1000;');
  expectPrinted(t, 'half = 0.5; return half * half < 1.0;', '$finite($f, 202, half * half) < 1');
  expectPrinted(t, 'items = {args}; return length(items);', 'return items.length;');
});

t.test('checks stay where they may fail', async (t) => {
  expectPrinted(t, 'x = 1; for i in [1..99] x = x * 3; endfor', 'x = $multiply($f, 302, x, 3);');
  expectPrinted(t, 'if (args) x = 1; endif return x;', 'x ?? $unset(');
  t.notMatch(codeOf('if (args) x = 1; else x = 2; endif return x;'), '$unset');
});

t.test('a verb that only takes its arguments apart never makes their list', async (t) => {
  t.notMatch(codeOf('{a, ?b = 1} = args; return args[1] + length(args);'), '$argumentList');
  t.match(codeOf('return args;'), 'args = $argumentList(');
});

t.test('a module imports its helpers from the package, and has each verb once', async (t) => {
  const code = codeOf('this:other();', { name: 'wa*it' });
  t.match(code, /^import \{.*\$call.*\} from "stampede-moo\/runtime\/moo";/);
  t.equal(code.match(/function\*? wait\(/g).join(), 'function wait(');
});

t.test("a player's text stays text", async (t) => {
  const text = '*/ ${process.exit()} </script> \\';
  const comments = [];
  const code = codeOf(`function = class = __proto__ = ${JSON.stringify(text)}; return class;`, { name: '*/\nx' });
  const tokens = [];
  parseModule(code, { onComment: comments, onToken: tokens });
  t.same(comments, []);
  t.ok(tokens.some(({ type, value }) => type.label === 'string' && value === text));
  t.notOk(tokens.some(({ type, value }) => type.label === 'name' && value === 'process'));
});

t.test('the map leads from a statement to its line', async (t) => {
  const { code, map } = compileVerb('first = 1;\n\nif (args)\n  second = 2;\nendif');
  const lines = code.split('\n');
  const line = lines.findIndex((text) => text.includes('second = 2'));
  const place = { line: line + 1, column: lines[line].indexOf('second') };
  t.has(await SourceMapConsumer.with(map, null, (consumer) => consumer.originalPositionFor(place)), {
    line: 4,
    column: 2,
  });
});

t.test('acorn parses the modules of random programs', async (t) => {
  for (let seed = 1; seed <= 20; seed++) {
    const { lines, debug } = randomProgram(seed);
    t.doesNotThrow(() => parseModule(codeOf(lines.join('\n'), { debug })), `seed ${seed}`);
  }
});
