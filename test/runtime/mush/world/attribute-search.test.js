import t from 'tap';
import { searchAttributes } from '../../../../runtime/mush/world/attribute-search.ts';
import { freshWorld } from '../../../../runtime/mush/world/fresh.ts';

function roomWith(names) {
  const world = freshWorld();
  const [room, god] = world.objects;
  const add = (name) => world.putAttribute(room, name, 'x', god);
  for (const name of names) add(name);
  return { add, list: (pattern) => searchAttributes(god, room, pattern).map(({ attribute }) => attribute.name) };
}

t.test('wildcards mean the same in short names and in long ones', async (t) => {
  for (const stem of ['A', 'A'.repeat(80)]) {
    const { list } = roomWith([`${stem}.1`, `${stem}X1`, `${stem}\`1`]);
    t.same(list('a*1'), [`${stem}.1`, `${stem}X1`]);
    t.same(list('a*.?'), [`${stem}.1`]);
    t.same(list('a**1'), [`${stem}\`1`, `${stem}.1`, `${stem}X1`]);
    t.same(list('a*`?'), [`${stem}\`1`]);
  }
});

t.test('a few of many are listed in order, before and after all have been', async (t) => {
  const { add, list } = roomWith(Array.from({ length: 50 }, (_, number) => `OTHER${number}`));
  for (const name of ['KB', 'KA`Z', 'KA_']) add(name);
  t.same(list('k**'), ['KA', 'KA`Z', 'KA_', 'KB']);
  t.equal(list('other*').length, 50);
  t.same(list('k**'), ['KA', 'KA`Z', 'KA_', 'KB']);
  add('KAA');
  t.same(list('k**'), ['KA', 'KA`Z', 'KAA', 'KA_', 'KB']);
});
