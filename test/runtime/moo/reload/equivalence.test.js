import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import t from 'tap';
import '../../../../runtime/moo/builtins/all.ts';
import { describeWorld } from '../../../../runtime/moo/formats/tree/describe.ts';
import { readTree } from '../../../../runtime/moo/formats/tree/files.ts';
import { loadTree } from '../../../../runtime/moo/formats/tree/load.ts';
import { TreeReloader } from '../../../../runtime/moo/reload/reloader.ts';
import { NO_ACTIVITY } from '../../../../runtime/moo/tasks/task-records.ts';

const COUNT = 5;
const id = fc.nat(COUNT - 1);
const permissions = fc.tuple(id, fc.constantFrom('', 'r', 'rc')).map(([o, f]) => `(owner: #${o}, flags: "${f}")`);
const maybe = (arbitrary) => fc.option(arbitrary, { freq: 2 });
const objects = fc.record({
  name: fc.constantFrom('a', 'b'),
  owner: id,
  wizard: fc.boolean(),
  parent: fc.nat(),
  location: fc.nat(),
  overrides: fc.array(maybe(fc.tuple(maybe(permissions), maybe(fc.nat(2)))), { minLength: 3, maxLength: 3 }),
  verbs: fc.array(fc.tuple(fc.constantFrom('x', 'x y', 'z'), fc.constantFrom('this', 'any'), id, fc.nat(2)), {
    maxLength: 3,
  }),
});
const trees = fc.record({
  order: fc.shuffledSubarray([0, 1, 2, 3, 4], { minLength: COUNT }),
  objects: fc.array(objects, { minLength: COUNT, maxLength: COUNT }),
  properties: fc.array(maybe(fc.tuple(id, permissions, fc.nat(2))), { minLength: 3, maxLength: 3 }),
});

/** An object's parent and place are among those before it in `order`, so that the tree always loads. */
function textOf({ order, objects, properties }) {
  const lineages = new Map();
  const texts = order.map((self, position) => {
    const { name, owner, wizard, overrides, verbs, ...links } = objects[self];
    const [parent, location] = [links.parent, links.location].map(
      (n) => order.slice(0, position)[n % (position + 1)] ?? -1,
    );
    lineages.set(self, [self, ...(lineages.get(parent) ?? [])]);
    const slots = properties.map((property, n) => {
      if (property?.[0] === self) return `property p${n} ${property[1]} = ${property[2]};`;
      if (!overrides[n] || !lineages.get(self).includes(property?.[0])) return '';
      return `override p${n} ${overrides[n][0] ?? ''} ${overrides[n][1] === null ? '' : `= ${overrides[n][1]}`};`;
    });
    const code = verbs.map(
      ([n, d, o, v]) => `verb "${n}" (${d} none this) owner: #${o} flags: "rx"\nreturn ${v};\nendverb`,
    );
    const head = `object #${self} name: "${name}" parent: #${parent} location: #${location} owner: #${owner} wizard: ${wizard}`;
    return [head, ...slots, ...code, 'endobject'].join('\n');
  });
  return texts.join('\n');
}

/** A reload appends to the lists of properties, children and contents. */
function contentOf(world) {
  const sorted = (slots) => slots.toSorted((a, b) => a.name.localeCompare(b.name));
  return describeWorld(world, NO_ACTIVITY).numbered.map(({ children, contents, lastMove, ...object }) => ({
    ...object,
    properties: sorted(object.properties),
    overrides: sorted(object.overrides),
  }));
}

t.test('an untouched world that reloads a tree is the world that loading the tree gives', (t) => {
  const folder = t.testdir();
  const save = (tree) => writeFileSync(join(folder, 'all.moo'), textOf(tree));
  for (const [first, ...later] of fc.sample(fc.array(trees, { minLength: 3, maxLength: 3 }), {
    seed: 6,
    numRuns: 80,
  })) {
    save(first);
    const { world } = loadTree(readTree(folder));
    const reloader = new TreeReloader(world, folder);
    for (const tree of later) {
      save(tree);
      const { errors, conflicts } = reloader.reload();
      const wanted = contentOf(loadTree(readTree(folder)).world);
      if (!t.strictSame([errors, conflicts, contentOf(world)], [[], [], wanted])) return t.end();
    }
  }
  t.end();
});
