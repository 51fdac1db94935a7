import { lstatSync, readlinkSync, realpathSync } from 'node:fs';
import { basename, dirname, isAbsolute, join, resolve, sep } from 'node:path';

const MOST_LINKS = 40;

/** Where a file written at `path` would lie: links are followed, even those whose targets do not exist yet. */
export function realTarget(path: string, linksLeft = MOST_LINKS): string {
  try {
    return realpathSync.native(path);
  } catch (error) {
    // Whoever opens it says what is wrong with it.
    if ((error as NodeJS.ErrnoException).code !== 'ENOENT' || linksLeft === 0) return resolve(path);
  }
  if (dirname(path) === path) return resolve(path);
  const folder = realTarget(dirname(path), linksLeft);
  const named = join(folder, basename(path));
  if (!lstatSync(named, { throwIfNoEntry: false })?.isSymbolicLink()) return named;
  const target = readlinkSync(named);
  return realTarget(isAbsolute(target) ? target : folder + sep + target, linksLeft - 1);
}

/** Whether `path` is `place`, or lies anywhere inside it. */
export function isWithin(path: string, place: string): boolean {
  return (realTarget(path) + sep).startsWith(realTarget(place) + sep);
}
