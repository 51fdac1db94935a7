import { type Likeness, Tally } from '../../../host/kinship.ts';
import { upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import type { ObjectRecord } from '../flatfile/records.ts';

type Identity = Pick<ObjectRecord, 'type' | 'name' | 'created'>;

/** A file that was written by hand may lack the time of creation. */
const isSame = (written: Identity, other: Identity): boolean =>
  written.type === other.type &&
  (written.created === 0 ? written.name === other.name : written.created === other.created);

/** Compares the objects of a tree with the game, and with `applied`, those of the files last applied to it. */
export function likenessOf(
  world: World,
  tree: readonly ObjectRecord[],
  applied: ReadonlyMap<number, ObjectRecord> = new Map(),
): Likeness {
  const objects = new Tally();
  for (const record of tree) {
    const [live, before] = [world.object(record.id), applied.get(record.id)];
    if (live) objects.count(isSame(record, live) || (before !== undefined && isSame(record, before)));
  }
  function code(): Tally {
    const values = new Tally();
    for (const { id, attributes } of tree) {
      const before = new Set(applied.get(id)?.attributes.map(({ value }) => value));
      for (const { name, value } of attributes) {
        const live = world.object(id)?.attributes.get(upper(name));
        if (live?.trigger) values.count(live.value === value || before.has(value));
      }
    }
    return values;
  }
  const described = new Set(tree.map(({ id }) => id));
  return { objects, missing: [...applied.keys()].filter((id) => !described.has(id) && world.object(id)).length, code };
}

/** For an export. A game that scripts have just made has new times of creation, so its objects go by their names. */
export function identitiesIn(world: World, tree: readonly ObjectRecord[]): Tally {
  const isNew = (id: number): boolean => (world.object(id)?.created ?? 0) >= Math.floor(performance.timeOrigin / 1000);
  return likenessOf(
    world,
    tree.map((record) => (isNew(record.id) ? { ...record, created: 0 } : record)),
  ).objects;
}
