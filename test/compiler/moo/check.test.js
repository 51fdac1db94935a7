import t from 'tap';
import { check } from '../../../compiler/moo/check/index.ts';

const arities = new Map(
  [
    ['length', 1, 1],
    ['raise', 1, 3],
    ['call_function', 1, -1],
  ].map(([name, minArgs, maxArgs]) => [name, { name, minArgs, maxArgs }]),
);
const findings = (source, options) =>
  check(source, arities, options).map(({ line, column, code, message }) => `${line}:${column} ${code}: ${message}`);

t.test('findings', async (t) => {
  const dead = (column) => `1:${column} unreachable-code: this code can never run`;
  for (const [source, ...expected] of [
    ['Lenth(1);', "1:1 unknown-builtin: there is no built-in function `Lenth'"],
    ['1;\n  length();', '2:3 argument-count: length() takes 1 argument but is given 0'],
    ['raise(1, 2, 3, 4, @args);', '1:1 argument-count: raise() takes 1 to 3 arguments but is given at least 4'],
    ['call_function();', '1:1 argument-count: call_function() takes at least 1 argument but is given 0'],
    ['call_function("length", 1, 2);', '1:1 argument-count: length() takes 1 argument but is given 2'],
    ['1 + x; x[1] = X;', "1:5 unset-variable: the variable `x' is never set"],
    ['return; "why"; 1; 2;', dead(16)],
    ['if (1) return; else return; endif 1;', dead(35)],
    ['while (1) for i in (args) break; endfor endwhile 1;', dead(50)],
    ['while (args) continue; 1; endwhile 2;', dead(24)],
    ['try return; finally 1; endtry 2;', dead(31)],
    ['1 +;', "1:4 syntax-error: expected an expression but found `;'"],
  ]) {
    t.same(findings(source), expected, source);
  }
  t.same(findings('n += 1 m', { dialect: 'extended' }), ["1:8 unset-variable: the variable `m' is never set"]);
});

t.test('sound code has none', async (t) => {
  for (const source of [
    'length(@args); length(1, @args); call_function(verb); call_function(@"x");',
    '{a, ?b, @c} = args; for v, k in (a) endfor fork t (0) endfork try except e (ANY) endtry {b, c, v, k, t, e};',
    'return; "a closing comment";',
    'if (1) return; endif raise(1); 1;',
    'while w (1) while (1) break w; endwhile endwhile 1;',
    'try return; except (ANY) endtry fork (0) return; endfork for i in [1..0] return; endfor 1;',
  ]) {
    t.same(findings(source), [], source);
  }
});
