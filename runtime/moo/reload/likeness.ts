import { type Likeness, Tally } from '../../host/kinship.ts';
import { nameOf, type Parts } from '../formats/tree/definitions.ts';
import { pairVerbs } from '../formats/tree/pair-verbs.ts';
import type { ObjectRecord } from '../world/record.ts';
import type { World } from '../world/world.ts';
import { hasCode, isSameText } from './verbs.ts';

/** By label. */
type Objects = ReadonlyMap<string, Parts>;

function liveRecord(world: World, [{ definition }]: Parts): ObjectRecord | null {
  const { self } = definition;
  return self.kind === 'object' && self.id <= world.maxObject ? world.obj(self.id).record : null;
}

const verbsOf = (parts: Parts | undefined) => parts?.flatMap(({ definition }) => definition.verbs) ?? [];

/** Compares the objects of a tree with the world, and with `applied`, those of the files last applied to it. */
export function likenessOf(world: World, tree: Objects, applied: Objects): Likeness {
  const objects = new Tally();
  for (const [label, parts] of tree) {
    const [name, record, before] = [nameOf(parts), liveRecord(world, parts), applied.get(label)];
    if (name !== '' && record !== null) objects.count(name === record.name || (!!before && name === nameOf(before)));
  }
  function code(): Tally {
    const verbs = new Tally();
    for (const [label, parts] of tree) {
      const before = verbsOf(applied.get(label));
      for (const [written, verb] of pairVerbs(verbsOf(parts), liveRecord(world, parts)?.verbs ?? []))
        verbs.count(before.some((old) => isSameText(old, written)) || hasCode(verb, written));
    }
    return verbs;
  }
  const missing = [...applied].filter(([label, parts]) => !tree.has(label) && liveRecord(world, parts) !== null);
  return { objects, missing: missing.length, code };
}
