import fc from 'fast-check';
import t from 'tap';
import * as v from '../../../../runtime/moo/values/index.ts';

/** ToastStunt's sizes, by a plain walk. */
function walked(value) {
  if (typeof value === 'string') return 17 + value.length;
  if (value instanceof v.List) return v.toArray(value).reduce((sum, item) => sum + walked(item), 32);
  if (!(value instanceof v.MooMap)) return 16;
  return v.mapEntries(value).reduce((sum, [key, item]) => sum + 24 + walked(key) + walked(item), 32);
}

/** Each gives a new collection and what plain arrays say that it holds. */
const OPERATIONS = [
  (list, _other, value) => [() => v.append(list, value), [...v.toArray(list), value]],
  (list, other) => [() => v.concat(list, other), [...v.toArray(list), ...v.toArray(other)]],
  (list, _other, value, i) => [() => v.insertAt(list, i, value), v.toArray(list).toSpliced(i, 0, value)],
  (list, _other, value, i) => list.length > i && [() => v.replaceAt(list, i, value), v.toArray(list).with(i, value)],
  (list, _other, _value, i) => list.length > i && [() => v.removeAt(list, i), v.toArray(list).toSpliced(i, 1)],
  (list, _other, _value, i, j) => [() => v.sublist(list, i, j), v.toArray(list).slice(i, j)],
  (list, other, _value, i, j) => [
    () => v.replaceRange(list, i, j, other),
    [...v.toArray(list).slice(0, i), ...v.toArray(other), ...v.toArray(list).slice(j)],
  ],
];

const steps = fc.array(fc.array(fc.nat(1000), { minLength: 6, maxLength: 6 }), { minLength: 80, maxLength: 80 });
const pick = (array, number) => array[number % array.length];

t.before(() => Object.assign(v.limits, { listBytes: 4000, mapBytes: 4000, catchable: true }));

t.test('lists that share arrays keep their elements, and are refused exactly when too large', async (t) => {
  let refused = 0;
  const property = fc.property(steps, (script) => {
    const lists = [v.EMPTY_LIST, v.listOf([1, 'two', 3]), v.listOf(Array.from({ length: 40 }, (_, i) => i))];
    const contents = lists.map(v.toArray);
    for (const [operation, first, second, third, i, j] of script) {
      const list = pick(lists, first);
      const value = pick([7, 'text'.repeat(i % 50), ...lists], third);
      const step = pick(OPERATIONS, operation)(
        list,
        pick(lists, second),
        value,
        i % (list.length + 1),
        j % (list.length + 1),
      );
      if (!step) continue;
      const [run, expected] = step;
      const fits = walked(v.listOf(expected)) <= 4000;
      try {
        lists.push(run());
        contents.push(expected);
        if (!fits) return false;
      } catch (thrown) {
        refused++;
        if (fits || thrown.code !== v.E_QUOTA) return false;
      }
    }
    const holds = (list, n) =>
      list.length === contents[n].length && contents[n].every((item, i) => item === list.items[i]);
    return lists.every(
      (list, n) => holds(list, n) && v.bytesAtMost(list) >= walked(list) && v.valueBytes(list) === walked(list),
    );
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 150 }));
  t.ok(refused > 0, 'the limit was met');
});

t.test('maps stay sorted and keep their size through any changes', async (t) => {
  const property = fc.property(steps, (script) => {
    let map = v.EMPTY_MAP;
    const model = new Map();
    const long = v.listOf(Array.from({ length: 50 }, (_, i) => i));
    for (const [operation, number, length] of script) {
      const key = number % 70;
      if (operation % 4 === 0) {
        map = v.mapDelete(map, key);
        model.delete(key);
      } else {
        model.set(key, operation % 2 ? v.sublist(long, 0, length % 50) : 'x'.repeat(length % 9));
        map = v.mapSet(map, key, model.get(key));
      }
      if (v.bytesAtMost(map) < walked(map) || v.mapGet(map, key) !== model.get(key)) return false;
    }
    const keys = [...model.keys()].sort((a, b) => a - b);
    return String(v.mapKeys(map)) === String(keys) && v.valueBytes(map) === walked(map);
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 2, numRuns: 60 }));
});

t.test('a list nested deeper than the stack is measured', async (t) => {
  let list = v.EMPTY_LIST;
  for (let depth = 0; depth < 100_000; depth++) list = v.listOf([list]);
  t.equal(v.valueBytes(list), 32 * 100_001);
});
