/**
 * Tells a world's own source tree from another world's. Trees carry no mark, since they are written by hand, copied
 * and exported from databases that have none; so this goes by how much the two have in common.
 */
import { existsSync } from 'node:fs';
import type { AppliedFiles } from './applied-files.ts';
import { InputError } from './read-text.ts';

export class Tally {
  alike = 0;
  unlike = 0;

  count(isAlike: boolean): void {
    if (isAlike) this.alike++;
    else this.unlike++;
  }

  /** Whether at least `least` differ, and more than this share of all. */
  exceeds(least: number, share: number): boolean {
    return this.unlike >= least && this.unlike > (this.alike + this.unlike) * share;
  }
}

/** How a tree compares with a world, and with the files that were last applied to it: to match either is enough. */
export interface Likeness {
  /** The numbers that both use, and whether they give them to the same objects. */
  readonly objects: Tally;
  /** How many objects of the files last applied the world still has, and the tree does not. */
  readonly missing: number;
  code(): Tally;
}

const describe = ({ alike, unlike }: Tally, things: string): string =>
  `${unlike} of the ${alike + unlike} ${things} that both have ${unlike === 1 ? 'differs' : 'differ'}`;

function evidence(applied: AppliedFiles, folder: string, { objects, missing, code }: Likeness): string | undefined {
  // One edit may well rename most of a small world.
  if (objects.exceeds(applied.isStored ? 3 : 10, 1 / 2)) return describe(objects, 'objects');
  if (!applied.isStored || applied.isFrom(folder)) return undefined;
  if (objects.exceeds(1, 1 / 5)) return describe(objects, 'objects');
  // Two worlds that grew from one core differ in little. A tree that has only been moved has left nothing behind.
  if (applied.folder !== undefined && existsSync(applied.folder) && objects.unlike + missing > 0)
    return `it lacks ${objects.unlike + missing} of the objects in ${applied.folder}, which is this world's tree`;
  const pieces = code();
  return pieces.exceeds(3, 1 / 2) ? describe(pieces, 'pieces of code') : undefined;
}

/** Throws unless the tree in `folder` may be applied. A store is wariest of a tree that it has not followed before. */
export function checkKinship(applied: AppliedFiles, folder: string, likeness: Likeness): void {
  const found = applied.isVouchedFor ? undefined : evidence(applied, folder, likeness);
  if (found === undefined) return;
  const verdict = applied.isStored ? 'the store was made from another world' : 'this is the tree of another world';
  throw new InputError(folder, null, `${verdict}: ${found}. If they are one world, add --same-world`);
}

/** Throws unless an export may bring the tree in `folder` up to date. */
export function checkOwnTree(applied: AppliedFiles, folder: string, objects: Tally): void {
  if (applied.isVouchedFor || !objects.exceeds(applied.isFrom(folder) ? 3 : 2, 1 / 2)) return;
  const advice = 'choose another folder, or add --force to replace it';
  throw new InputError(folder, null, `this is the tree of another world: ${describe(objects, 'objects')}; ${advice}`);
}
