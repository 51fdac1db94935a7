/** A file names its object by number, and a number may pass to another object. */
import type { Integer } from '../../../compiler/moo/ast.ts';
import { appliedFilesOf } from '../../host/applied-files.ts';
import { pairVerbs } from '../formats/tree/pair-verbs.ts';
import { foldCase, type Obj } from '../values/index.ts';
import type { ObjectRecord } from '../world/record.ts';
import type { World } from '../world/world.ts';
import type { Outline } from './outline.ts';

/** Whether a file says what an object is, as it does after an export. */
export function describesExactly({ name, owner, parent }: Outline, record: ObjectRecord): boolean {
  const [written, live] = [
    [parent].flat().filter((id) => id !== -1),
    record.parents.map(({ self }) => (self as Obj).id),
  ];
  return name === record.name && owner === record.owner.id && `${written}` === `${live}`;
}

/**
 * Whether nothing is left of what a file described. This finds an object that a core's recycler has stripped and handed
 * out again, and one that was recycled while nothing kept track.
 */
function looksReplaced(was: Outline, record: ObjectRecord): boolean {
  const properties = [...was.slots.values()].filter(({ isOwn }) => isOwn).map(({ name }) => foldCase(name));
  if (pairVerbs(was.verbs, record.verbs).size > 0 || record.definitions.some(({ key }) => properties.includes(key)))
    return false;
  const [isRenamed, hasNewOwner] = [was.name !== record.name, was.owner !== record.owner.id];
  return was.verbs.length + properties.length > 0 ? isRenamed || hasNewOwner : isRenamed && hasNewOwner;
}

export class Identities {
  /** By number, the object that its file describes; null if that is gone. */
  private readonly records = new Map<number, ObjectRecord | null>();

  constructor(private readonly world: World) {}

  /** For a file that was applied before tracking began. */
  recall(outline: Outline): void {
    const id = Number(outline.id);
    const { record } = this.world.obj(id);
    const isGone = record === null || appliedFilesOf(this.world).isLost(id) || looksReplaced(outline, record);
    this.records.set(id, isGone ? null : record);
  }

  /** For an object to which its file has just been applied. */
  bind(id: Integer, record: ObjectRecord): void {
    this.records.set(Number(id), record);
    appliedFilesOf(this.world).noteFound(Number(id));
  }

  /** The object that has this number, if that is not the one that a file described. `was` is that file. */
  strangerAt(id: Integer, was?: Outline): ObjectRecord | null {
    const [known, { record }] = [this.records.get(Number(id)), this.world.obj(id)];
    if (known === undefined || record === null) return null;
    return known !== record || (was !== undefined && looksReplaced(was, record)) ? record : null;
  }

  /** Tells a store of the objects that went before it knew of their files. */
  reportLost(): void {
    for (const [id, record] of this.records)
      if (record === null || record !== this.world.obj(id).record) appliedFilesOf(this.world).noteDestroyed(id);
  }
}
