/** The files of a source tree as they were when last applied to a world. A store keeps them for the next start. */
import { join, relative, sep } from 'node:path';
import type { World } from '../../world/world.ts';
import type { SourceText } from './files.ts';

const nameIn = (folder: string, path: string): string => relative(folder, path).split(sep).join('/');

/** Sorts as a tree is listed: folder by folder. */
const sortKey = (name: string): string => name.replaceAll('/', '\0');

export class AppliedFiles {
  /** By path within the tree. */
  readonly texts = new Map<string, string>();
  onChange: (name: string) => void = () => {};

  /** As files in `folder`, or undefined if none of `current` is among them, as in some other tree. */
  in(folder: string, current: readonly string[]): SourceText[] | undefined {
    if (!current.some((path) => this.texts.has(nameIn(folder, path)))) return undefined;
    return [...this.texts]
      .sort(([a], [b]) => (sortKey(a) < sortKey(b) ? -1 : 1))
      .map(([name, text]) => ({ path: join(folder, name), text }));
  }

  replace(folder: string, sources: readonly SourceText[]): void {
    const now = new Map(sources.map(({ path, text }) => [nameIn(folder, path), text]));
    for (const name of new Set([...this.texts.keys(), ...now.keys()])) {
      const text = now.get(name);
      if (text === this.texts.get(name)) continue;
      if (text === undefined) this.texts.delete(name);
      else this.texts.set(name, text);
      this.onChange(name);
    }
  }
}

const byWorld = new WeakMap<World, AppliedFiles>();

export function appliedFilesOf(world: World): AppliedFiles {
  const files = byWorld.get(world) ?? new AppliedFiles();
  byWorld.set(world, files);
  return files;
}
