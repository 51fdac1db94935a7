import type { Key, Lock } from './lock-types.ts';
import type { MushObject } from './object.ts';

function* objectsIn(key: Key): Generator<number> {
  if (key.kind === 'object' || key.kind === 'indirect') yield key.id;
  else if (key.kind === 'not') yield* objectsIn(key.key);
  else if (key.kind === 'and' || key.kind === 'or') for (const part of key.parts) yield* objectsIn(part);
}

/**
 * Which objects may name another as their home, link, parent or zone, or in a lock, so that destroying one need not
 * search the database. It is built when the first object is destroyed, and may list some that no longer do.
 */
export class Mentions {
  private byTarget: Map<number, Set<MushObject>> | undefined = undefined;

  constructor(private readonly objects: readonly MushObject[]) {}

  /** In order of number. They are forgotten, as the caller is about to change them all. */
  take({ id }: MushObject): MushObject[] {
    const byTarget = this.byTarget ?? this.build();
    const found = [...(byTarget.get(id) ?? [])];
    byTarget.delete(id);
    return found.sort((a, b) => a.id - b.id);
  }

  noteFields(object: MushObject): void {
    if (!this.byTarget) return;
    for (const target of [object.home, object.link, object.parent, object.zone])
      if (typeof target === 'object') this.note(object, target.id);
  }

  noteLock(object: MushObject, { key, creator }: Lock): void {
    if (!this.byTarget) return;
    for (const id of [creator.id, ...objectsIn(key)]) this.note(object, id);
  }

  /** For when objects have been changed directly. */
  clear(): void {
    this.byTarget = undefined;
  }

  private note(object: MushObject, id: number): void {
    this.byTarget?.set(id, (this.byTarget.get(id) ?? new Set()).add(object));
  }

  private build(): Map<number, Set<MushObject>> {
    this.byTarget = new Map();
    for (const object of this.objects) {
      this.noteFields(object);
      for (const lock of object.locks.values()) this.noteLock(object, lock);
    }
    return this.byTarget;
  }
}
