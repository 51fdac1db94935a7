import fc from 'fast-check';
import t from 'tap';
import { foldCase, indexCaseless, positionOf } from '../../../../runtime/moo/values/index.ts';

const folded = (text) => text.replace(/[A-Z]/g, (letter) => letter.toLowerCase());
const bytes = (minLength, maxLength) => fc.string({ unit: fc.constantFrom(...'aAb@`\xc0\xe0'), minLength, maxLength });
const holds = (t, property) => t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 1000 }));

t.test('only ASCII is folded, at any length', async (t) => {
  holds(
    t,
    fc.property(fc.oneof(bytes(0, 10), bytes(20, 30)), (text) => foldCase(text) === folded(text)),
  );
});

t.test('a caseless search finds the first match, also across the windows that it folds', async (t) => {
  const gap = fc.oneof(fc.nat(30), fc.integer({ min: 240, max: 260 }), fc.integer({ min: 1265, max: 1285 }));
  const property = fc.property(gap, bytes(5, 30), bytes(1, 3), fc.nat(3), (length, end, part, start) => {
    const text = '-'.repeat(length) + end;
    return indexCaseless(text, part, start) === folded(text).indexOf(folded(part), start);
  });
  holds(t, property);
});

t.test('`in` ignores case', async (t) => {
  const property = fc.property(bytes(0, 2), fc.array(bytes(0, 2)), (text, items) => {
    return positionOf(text, items, items.length) === items.map(folded).indexOf(folded(text)) + 1;
  });
  holds(t, property);
});
