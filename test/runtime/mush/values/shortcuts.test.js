// Each quick way of searching and sorting text, against a plain one.

import fc from 'fast-check';
import t from 'tap';
import { parseJsonPrefix, printJson, respell, tidyJsonPrefix } from '../../../../runtime/mush/functions/json/tree.ts';
import { lists } from '../../../../runtime/mush/functions/lists.ts';
import { naturalKey } from '../../../../runtime/mush/functions/sorting/natural-key.ts';
import { inOrder } from '../../../../runtime/mush/functions/sorting/ranking.ts';
import { sortOrder } from '../../../../runtime/mush/functions/sorting/sort-order.ts';
import { compareCaseless } from '../../../../runtime/mush/values/capitals.ts';
import { splitPlain } from '../../../../runtime/mush/values/lists.ts';
import { MarkedText } from '../../../../runtime/mush/values/marked-text.ts';
import { stripMarkup } from '../../../../runtime/mush/values/markup.ts';
import { compileRegex } from '../../../../runtime/mush/values/regex.ts';
import { render } from '../../../../runtime/mush/values/render.ts';
import { matchesWildcard, wildcardCaptures } from '../../../../runtime/mush/values/wildcard.ts';
import { startsAWord } from '../../../../runtime/mush/world/match.ts';
import { upper } from '../../../../runtime/mush/world/text.ts';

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

const compare = (a, b) => (a < b ? -1 : a > b ? 1 : 0);

holds(
  'keys that start alike are sorted by what follows',
  fc.array(textOf('a', 'b', '\xe9'), { maxLength: 40, size: 'max' }),
  (endings) => {
    const items = endings.map((ending) => `POST_${ending}`);
    const order = sortOrder('a');
    const sorted = inOrder(order.keyed(undefined, items), order).map(({ item }) => item);
    return sorted.join() === items.toSorted().join();
  },
);

const numbered = textOf('0', '1', '9', '10', '.', '-', 'a');

holds('natural keys order text as padding its numbers would', numbered, numbered, (a, b) => {
  const padded = (text) =>
    text.replace(
      /(\d+)(?:\.(\d*))?/g,
      (_, whole, part) => whole.padStart(20, '0') + (part ? part.padEnd(20, '0') : ''),
    );
  return compare(naturalKey(a), naturalKey(b)) === compare(padded(a), padded(b));
});

const name = textOf('a', 'A', 'b', '_', ' ', '1', '\xe9', '\xc9', '\xff');

holds(
  'texts compare without case as their capitals do',
  name,
  name,
  (a, b) => Math.sign(compareCaseless(a, b)) === compare(upper(a), upper(b)),
);

holds('a name is matched from the start of any word', name, textOf('a', 'B', '_', '\xe9'), (whole, text) => {
  const start = text.slice(0, 2);
  const pattern = new RegExp(`(?:^|(?<![A-Z0-9\xc0-\xff])(?=[A-Z0-9\xc0-\xff]))${upper(start)}`);
  return startsAWord(whole, start) === (start !== '' && pattern.test(upper(whole)));
});

holds(
  'tags are stripped from short and long texts alike',
  textOf('a', 'many letters', '\x02', '\x03', '\x02cr\x03', '\x1b', 'm'),
  (text) => stripMarkup(text) === text.replace(/\x02[^\x03]*\x03?|\x1b[^m]*m?/g, ''),
);

holds(
  'JSON is left as it is only where printing would change nothing',
  fc.array(fc.constantFrom('1', '01', '1.5', '1.50', ' 2', '"a"', '"\\u0041"', '{"a":[]}', '{"a" :1}', 'x'), {
    maxLength: 3,
  }),
  (items) => {
    const text = `[${items}] and more`;
    const json = parseJsonPrefix(text);
    return tidyJsonPrefix(text) === (json && printJson(json, respell));
  },
);

t.notOk(matchesWildcard('*ab*b', 'xab'), "a pattern's end does not match what its middle has matched");

holds(
  'member() finds what splitting finds',
  fc.string({ unit: fc.constantFrom('a', 'b', ' ', '|'), maxLength: 12 }),
  fc.string({ unit: fc.constantFrom('a', 'b'), minLength: 1, maxLength: 2 }),
  fc.constantFrom(' ', '|'),
  (list, item, delimiter) =>
    lists.functions.member.run(undefined, list, item, delimiter) === splitPlain(list, delimiter).indexOf(item) + 1,
);

t.test('what a terminal has learnt does not change what it is sent', async (t) => {
  const tag = (codes) => `\x02c${codes}\x03`;
  const nested = `${tag('r')}a${tag('hu')}b${tag('/')}c${tag('/')}d${tag('g')}e${tag('hu')}f`;
  const sent = '\x1b[31ma\x1b[1;4mb\x1b[0m\x1b[31mc\x1b[0md\x1b[32me\x1b[1;4mf\x1b[0m';
  t.equal(render(nested, '16color'), sent);
  t.equal(render(`${tag('g')}a${tag('hu')}b${tag('/')}c`, '16color'), '\x1b[32ma\x1b[1;4mb\x1b[0m\x1b[32mc\x1b[0m');
  const under = (outer) => render(`${tag(outer)}a${tag('b')}b${tag('/')}c`, '16color').split('b')[1];
  t.same([under('r'), under('g')], ['\x1b[31mc\x1b[0m', '\x1b[32mc\x1b[0m'], 'the same style over different ones');
  for (let color = 0; color < 3000; color++) render(`${tag(`#${String(color).padStart(6, '0')}`)}x`, '16color');
  t.equal(render(nested, '16color'), sent, 'nor does forgetting it');
  t.equal(
    render(`${tag('r')}a`.repeat(500) + `${tag('/')}b`.repeat(499), '16color'),
    `\x1b[31m${'a'.repeat(500)}${'b'.repeat(499)}\x1b[0m`,
  );
});
