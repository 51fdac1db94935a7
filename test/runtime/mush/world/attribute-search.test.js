import t from 'tap';
import { effort } from '../../../../runtime/mush/values/effort.ts';
import { searchAttributes } from '../../../../runtime/mush/world/attribute-search.ts';
import { freshWorld } from '../../../../runtime/mush/world/fresh.ts';
import { Table } from '../commands/table.js';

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

t.test('a search of long names ends with its command', async (t) => {
  const table = new Table();
  const { world } = table;
  for (let index = 0; index < 2000; index++) world.putAttribute(world.god, `${'A'.repeat(995)}${index}`, 'x');
  t.same(table.type('think <[lattr(me/[repeat(*a,999)]b)]>'), ['<>'], 'most patterns fail at a glance');
  world.config.queue_entry_cpu_time = 50;
  const steps = t.capture(effort, 'spend', effort.spend);
  t.same(table.type('think lattr(me/[repeat(*a,990)]*b*)'), ['CPU usage exceeded.']);
  t.ok(steps().length < 990 * 1000, 'and the rest are not tried on every name');
});
