/** Turns checked drafts into a world: links the records, and moves each one's slots into the order of its layout. */
import { List, listOf, Obj } from '../../values/index.ts';
import { inheritedAccess, parentsFirst } from '../../world/inheritance.ts';
import { type Access, accessOf, type Layout, layoutFor, slotsInLineageOrder } from '../../world/layout.ts';
import { clearSlots, linkToParents, type ObjectRecord } from '../../world/record.ts';
import type { World } from '../../world/world.ts';
import type { Draft } from './read-objects.ts';
import { linked } from './validate.ts';

function recordsOf(objects: readonly Obj[]): ObjectRecord[] {
  return objects.map((object) => object.record as ObjectRecord);
}

export function assemble(world: World, drafts: readonly Draft[]): void {
  for (const draft of drafts) link(draft);
  const ids = new Map(drafts.map(({ record, id }) => [record, id]));
  const arranger = new Arranger();
  for (const record of parentsFirst(ids)) {
    record.layout = layoutFor(record.parents, record.definitions);
    const [found, wanted] = [record.values.length, record.layout.definitions.length];
    if (found !== wanted) {
      world.log(`*** VALIDATE: #${ids.get(record)} has ${found} property values for ${wanted} properties ... fixed.`);
    }
    arranger.arrange(record);
  }
}

function link({ record, parents, children, location, contents }: Draft): void {
  // Nothing has checked the links of an anonymous object, which may outlive a parent.
  const valid = linked(parents).filter((parent) => parent instanceof Obj && parent.record !== null);
  record.parents = recordsOf(valid.length > 1 ? [...new Set(valid)] : valid);
  record.parentsAreList = parents instanceof List;
  if (record.self instanceof Obj) {
    record.location = location as Obj;
    if ((contents as List).length > 0) record.contents = listOf([...new Set(linked(contents))]);
    if ((children as List).length > 0) record.children = new Set(recordsOf(linked(children)));
  } else {
    linkToParents(record);
  }
}

/** Siblings come one after another, and so share the work of ordering and, where they are equal, their permissions. */
class Arranger {
  private layout: Layout | null = null;
  private order: number[] = [];
  private access: readonly Access[] = [];
  private readonly inFileOrder = clearSlots(0);

  arrange(record: ObjectRecord): void {
    if (record.layout !== this.layout) {
      this.layout = record.layout;
      this.order = slotsInLineageOrder(record.layout);
    }
    const { order, inFileOrder } = this;
    // Doing it in place saves a second copy of every slot in the world.
    for (let i = 0; i < order.length; i++) inFileOrder[i] = record.values[i];
    if (record.values.length !== order.length) record.values = clearSlots(order.length);
    const access = new Array<Access>(order.length);
    let isShared = this.access.length === order.length;
    for (let i = 0; i < order.length; i++) {
      const slot = order[i];
      const isOwn = i < record.definitions.length;
      record.values[slot] = inFileOrder[i] ?? (isOwn ? 0 : undefined);
      access[slot] = record.access[i] ?? (isOwn ? accessOf(record.owner, 0) : inheritedAccess(record, slot));
      isShared &&= access[slot] === this.access[slot];
    }
    if (!isShared) this.access = access;
    record.access = this.access;
  }
}
