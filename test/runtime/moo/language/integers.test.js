// Each way of compiling integer arithmetic, against plain BigInts.
import fc from 'fast-check';
import t from 'tap';
import { startServer } from '../server/harness.js';

const wrap = (value) => BigInt.asIntN(64, value);
const OPERATORS = {
  '+': (a, b) => wrap(a + b),
  '-': (a, b) => wrap(a - b),
  '*': (a, b) => wrap(a * b),
  '&.': (a, b) => a & b,
  '|.': (a, b) => a | b,
  '^.': (a, b) => a ^ b,
  '%': (a, b) => wrap((a % b) + b) % b,
  '<<': (a, b) => wrap(a << b),
  '>>': (a, b) => wrap(BigInt.asUintN(64, a) >> b),
};

const nearPower = fc.tuple(fc.constantFrom(0n, 8n, 16n, 30n, 31n, 32n, 33n, 52n, 53n, 62n), fc.bigInt(-2n, 1n));
const natural = fc.oneof(
  nearPower.map(([exponent, offset]) => 2n ** exponent + offset).filter((value) => value > 0n),
  ...[1000n, 2n ** 32n, 2n ** 62n].map((most) => fc.noBias(fc.bigInt(1n, most))),
);
const integer = fc.oneof(
  natural,
  natural,
  natural.map((value) => -value),
);

/** Gives `[code, value]`. A literal's range is known to the compiler, and a list's element's is not. */
const literal = (value) => [`(${value})`, value];
const hidden = (value) => [`{${value}}[1]`, value];
const combine = ([operator, [a, x], [b, y]]) => [`(${a} ${operator} ${b})`, OPERATORS[operator](x, y)];
const leaf = (values) => fc.oneof(values.map(literal), values.map(literal), values.map(hidden));

function expression(depth) {
  if (depth === 0) return leaf(integer);
  const inner = expression(depth - 1);
  return fc
    .oneof(
      fc.tuple(fc.constantFrom('+', '-', '*', '*', '&.', '|.', '^.'), inner, fc.oneof(inner, leaf(natural))),
      fc.tuple(fc.constantFrom('%', '&.'), inner, leaf(natural)),
      fc.tuple(fc.constantFrom('<<', '>>'), inner, leaf(fc.bigInt(0n, 63n))),
    )
    .map(combine);
}

const generator = fc.tuple(leaf(natural), leaf(natural), natural, natural).map(([a, b, addend, divisor]) => {
  const sum = combine(['+', combine(['*', a, b]), literal(addend)]);
  return combine(['%', sum, literal(divisor)]);
});

t.test('integers wrap at 64 bits, whatever the compiler knows of them', async (t) => {
  const { wizard } = await startServer(t);
  t.teardown(() => wizard.socket.destroy());
  const cases = fc.oneof(expression(1), expression(2), expression(3), generator);
  const wrong = [];
  for (const batch of fc.sample(fc.array(cases, { minLength: 50, maxLength: 50 }), { seed: 1, numRuns: 60 })) {
    // Comparing also shows that each result has its one representation.
    const answer = await wizard.evaluate(`return {${batch.map(([code, value]) => `${code} == toint("${value}")`)}}`);
    const verdicts = answer.slice('=> {'.length, -1).split(', ');
    wrong.push(...batch.filter((_, position) => verdicts[position] !== '1').map((pair) => pair.join(' is ')));
  }
  t.same(wrong.slice(0, 5), []);
});
