// Each quick way of searching and sorting text, against a plain one.
import fc from 'fast-check';
import t from 'tap';
import { inOrder } from '../../../../runtime/mush/functions/support/ranking.ts';
import { sortOrder } from '../../../../runtime/mush/functions/support/sort-order.ts';
import { MarkedText } from '../../../../runtime/mush/values/marked-text.ts';
import { compileRegex } from '../../../../runtime/mush/values/regex.ts';
import { matchesWildcard, wildcardCaptures } from '../../../../runtime/mush/values/wildcard.ts';

const textOf = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });

function holds(title, ...property) {
  const { failed, counterexample } = fc.check(fc.property(...property), { seed: 1, numRuns: 1500 });
  t.notOk(failed, title, { counterexample });
}

holds(
  'a wildcard matches exactly when it has captures',
  textOf('a', 'B', '*', '*', '\xe9', '@'),
  textOf('A', 'b', '\xc9', '`'),
  (pattern, subject) => matchesWildcard(pattern, subject) === (wildcardCaptures(pattern, subject) !== undefined),
);

holds(
  'a pattern finds the same groups natively as by backtracking',
  textOf('a', '(a|b)', '(b)?', '(\\w+)', '(?:(a)|b)+', '\\b', '^', '$', '.*?', '(?=(a))', '(?|(a)|(b))', ' '),
  fc.array(textOf('a', 'b', 'B', ' ', '\n'), { minLength: 25, maxLength: 25 }),
  (pattern, subjects) => {
    const regex = compileRegex(pattern, true);
    const shown = (groups) => JSON.stringify(groups && [groups.index, ...groups]);
    return subjects.every((text) => shown(regex.find(text)) === shown(regex.findMarked(new MarkedText(text))));
  },
);

holds(
  'sorting by rank is a stable sort',
  fc.constantFrom('a', '-a', 'i', '-i', 'n', '-n', 'f', 'm'),
  fc.array(textOf('a', 'A', 'aaaa', '1', '0', '-', '.'), { maxLength: 40, size: 'max' }),
  (type, items) => {
    const order = sortOrder(type);
    const keyed = order.keyed(undefined, items);
    const expected = keyed.toSorted((a, b) => order.compare({ ...a, rank: 0 }, { ...b, rank: 0 }));
    return inOrder(keyed, order).every((each, at) => each === expected[at]);
  },
);
