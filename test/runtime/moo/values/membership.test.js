import fc from 'fast-check';
import t from 'tap';
import {
  append,
  E_PERM,
  equals,
  equalsExactly,
  exactPositionInList,
  Float,
  listOf,
  Obj,
  positionInList,
  removeAt,
  replaceAt,
  replaceInPlace,
  toArray,
} from '../../../../runtime/moo/values/index.ts';
import { indexOver } from '../../../../runtime/moo/values/list-index.ts';
import { run, smallWorld } from '../world/small-world.js';

const OBJECTS = [0, 1, 2, 2 ** 32, 2n ** 60n].map((id) => new Obj(id));
const END = 'x'.repeat(16);
const TEXTS = ['', 'a', 'A', '@', '`', '\xc0', '\xe0', `${END}a${END}`, `${END}A${END}`, `${END}b${END}`];
const OTHERS = [true, false, 2 ** 32 + 1, 2n ** 60n, new Float(1), E_PERM, listOf([1])];
const value = fc.oneof(fc.integer({ min: -2, max: 60 }), fc.constantFrom(...OBJECTS, ...TEXTS, ...OTHERS));

const CHANGES = {
  append: (list, _offset, item) => append(list, item),
  replace: replaceAt,
  remove: removeAt,
  keep: (list) => list,
};

t.test('lists that share an array give the positions that a plain search does', async (t) => {
  let indexedSearches = 0;
  const step = fc.tuple(fc.constantFrom(...Object.keys(CHANGES)), fc.nat(3), fc.nat(), value);
  const start = fc.array(value, { minLength: 20, maxLength: 140, size: 'max' });
  const sought = fc.array(value, { minLength: 12, maxLength: 12 });
  const property = fc.property(start, fc.array(step, { minLength: 8 }), sought, (items, steps, values) => {
    const lists = [listOf(items.slice())];
    for (const [change, age, offset, item] of steps) {
      const older = lists.at(-1 - Math.min(age, lists.length - 1));
      lists.push(CHANGES[change](older, offset % older.length, item));
      for (const list of [older, lists.at(-1)]) {
        const elements = toArray(list);
        for (const one of [...values, item]) {
          if (positionInList(one, list) !== elements.findIndex((other) => equals(one, other)) + 1) return false;
          if (exactPositionInList(one, list) !== elements.findIndex((other) => equalsExactly(one, other)) + 1)
            return false;
        }
        if (indexOver(list.items, list.length) !== null) indexedSearches++;
      }
    }
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 200 }));
  t.ok(indexedSearches > 1000, 'most lists earn a table');
});

t.test('a write in place is seen by the next search', async (t) => {
  const list = listOf(Array.from({ length: 50 }, (_, offset) => offset + 1));
  for (let round = 0; round < 20; round++) positionInList(99, list);
  t.ok(indexOver(list.items, list.length));
  t.ok(replaceInPlace(list, 9, 99));
  t.same([positionInList(99, list), positionInList(10, list)], [10, 0]);
});

t.test('a set that is built in a loop keeps its order, and the first spelling of each name', async (t) => {
  const code = `s = {}; for i in [1..3000] s = setadd(setadd(s, tostr("n", i % 1000)), tostr("N", i % 1000)); endfor
    return {length(s), s[$], "N7" in s, is_member("N7", s), is_member("n7", s), length(setremove(s, "N999"))};`;
  t.equal(await run(smallWorld(), code), '{1000, "n0", 7, 0, 7, 999}');
});
