import fc from 'fast-check';
import t from 'tap';
import { readTextdump } from '../../../../runtime/moo/formats/textdump/read.ts';
import { NOTHING, toLiteral } from '../../../../runtime/moo/values/index.ts';
import { isWithin, setLocation } from '../../../../runtime/moo/world/containment.ts';
import { descendantsOf, inherits } from '../../../../runtime/moo/world/inheritance.ts';
import * as objects from '../../../../runtime/moo/world/objects.ts';
import * as properties from '../../../../runtime/moo/world/properties.ts';
import { lineage, peekProperty } from '../../../../runtime/moo/world/record.ts';
import { findCallableVerb } from '../../../../runtime/moo/world/verb.ts';
import { addVerb, deleteVerb } from '../../../../runtime/moo/world/verbs.ts';
import { dump, smallWorld } from './small-world.js';

const NO_ARGUMENTS = { dobj: 0, preposition: -1, iobj: 0 };

/** Each takes three objects and a number that no other step has. */
const STEPS = [
  (w, a, b, c) => {
    const parents = [...new Set([a, b])];
    if (objects.canInherit(parents)) objects.createObject(w, { parents, parentsAreList: true, owner: c.self });
  },
  (w, a) => objects.createObject(w, { parents: [a], parentsAreList: false, owner: NOTHING }),
  (w, a, b, c) => objects.setParents(w, a, { parents: [b, c], parentsAreList: true }),
  (w, a, b) => objects.setParents(w, a, { parents: [b], parentsAreList: false }),
  (w, a, b, _c, n) => properties.addProperty(w, a, `p${n}`, n, b.self, n % 8),
  (w, a, b, _c, n) => properties.addProperty(w, a, `q${n}`, n, b.self, 4),
  (w, a, _b, _c, n) => a.definitions[0] && properties.renameProperty(w, a, a.definitions[0].name, `r${n}`),
  (w, a) => a.definitions[0] && properties.deleteProperty(w, a, a.definitions[0].name),
  (w, a, _b, _c, n) => a.values.length > 0 && properties.setSlotValue(w, a, n % a.values.length, -n - 1),
  (w, a, b, _c, n) => addVerb(w, a, { owner: b.self, flags: 4, names: `v${n % 2}` }, NO_ARGUMENTS),
  (w, a) => a.verbs[0] && deleteVerb(w, a.verbs[0]),
  (w, a, b) => isWithin(b.self, a.self) || setLocation(w, a, b.self),
  (w, a) => a.self.id > 0 && objects.destroyObject(w, a),
  (w, a) => objects.renumberObject(w, a),
];

/** All that a store would save of each object, by number. */
function snapshot(world) {
  const ids = (records) => [...records].map(({ self }) => self.id);
  const describe = (r) => [
    [r.owner.id, r.location.id, toLiteral(r.contents), ids(r.parents), ids(r.children)],
    r.verbs.map(({ names, owner }) => [names, owner.id]),
    r.layout.definitions.map(({ name }, slot) => [name, r.values[slot], r.access[slot].owner.id, r.access[slot].flags]),
  ];
  return new Map([...world.records()].map((record) => [record.self.id, JSON.stringify(describe(record))]));
}

function ownValues(world) {
  const entries = (r) => new Map(r.layout.definitions.map((definition, slot) => [definition, r.values[slot]]));
  return new Map([...world.records()].map((record) => [record, entries(record)]));
}

function check(condition, what) {
  if (!condition) throw new Error(what);
}

function checkAgainstPlainSearch(record) {
  const line = lineage(record);
  const inherited = line.flatMap(({ definitions }) => definitions);
  check(inherited.length === record.values.length, 'one slot for each property');
  for (const { key } of inherited) check(peekProperty(record, key) !== undefined, 'every property is found');
  for (const name of ['v0', 'v1']) {
    const expected = line.flatMap(({ verbs }) => verbs).find(({ names }) => names === name) ?? null;
    check(findCallableVerb(record, name) === expected, 'no stale verb');
  }
  for (const { owner } of [record, ...record.access, ...record.verbs]) {
    check(owner === NOTHING || owner.record !== null, 'no recycled owner');
  }
}

t.test('random changes keep layouts, caches and reports right', async (t) => {
  const step = fc.tuple(fc.nat(STEPS.length - 1), fc.nat(50), fc.nat(50), fc.nat(50));
  const property = fc.property(fc.array(step, { minLength: 60, maxLength: 60 }), (steps) => {
    const world = smallWorld();
    for (const [n, [kind, ...picks]] of steps.entries()) {
      const records = [...world.records()];
      const [before, valuesBefore, reported] = [snapshot(world), ownValues(world), new Set()];
      for (const record of records) record.dirty = false;
      world.onChange = (record) => reported.add(record);
      STEPS[kind](world, ...picks.map((pick) => records[pick % records.length]), n);
      const after = snapshot(world);
      const numbers = new Set([...reported].map(({ self }) => self.id));
      for (const id of [...before.keys(), ...after.keys()]) {
        check(before.get(id) === after.get(id) || numbers.has(id), `the change to #${id} is reported`);
      }
      for (const [record, values] of ownValues(world)) {
        checkAgainstPlainSearch(record);
        for (const [definition, value] of values) {
          const old = valuesBefore.get(record);
          check(!old?.has(definition) || old.get(definition) === value || value === -n - 1, 'values stay');
        }
      }
    }
    const again = readTextdump(dump(world), 'random.db').world;
    check(JSON.stringify([...snapshot(again)]) === JSON.stringify([...snapshot(world)]), 'a dump gives it back');
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 7, numRuns: 100 }));
});

t.test('a chain of 30,000 objects needs no recursion', async (t) => {
  const world = smallWorld();
  const root = world.system.record;
  let leaf = root;
  for (let i = 0; i < 30000; i++) {
    const parent = leaf;
    leaf = objects.createObject(world, { parents: [parent], parentsAreList: false, owner: root.owner });
    setLocation(world, leaf, parent.self);
  }
  properties.addProperty(world, root, 'deep', 7, root.owner, 1);
  t.ok(inherits(leaf, root));
  t.equal(descendantsOf(root).length, 30001);
  t.equal(peekProperty(readTextdump(dump(world), 'deep.db').world.obj(leaf.self.id).record, 'deep'), 7);
});
