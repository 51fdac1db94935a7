/** The manifest that marks a compiled folder of either language. */
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from './read-text.ts';

export const MANIFEST = 'stampede.json';
/** The version of the folder's layout. The code in it has a version of its own, `abi`. */
export const FOLDER_FORMAT = 2;

export interface Manifest {
  readonly format: number;
  readonly language: 'moo' | 'mush';
  /** Modules are run only by the release and the runtime interface that they were compiled for. */
  readonly release: string;
  readonly abi: number;
}

/** Formats 1 and 2 differ only in their modules. Nothing can be assumed about the manifest of a later one. */
export const hasKnownFields = ({ format }: Manifest): boolean => format >= 1 && format <= FOLDER_FORMAT;

export function isCompiledFolder(folder: string): boolean {
  return existsSync(join(folder, MANIFEST));
}

export function readManifest<Details extends Manifest = Manifest>(folder: string): Details {
  const path = join(folder, MANIFEST);
  let manifest: Details | null;
  try {
    manifest = JSON.parse(readFileSync(path, 'utf8'));
  } catch (error) {
    throw new InputError(path, null, `it cannot be read: ${(error as Error).message}`);
  }
  if (typeof manifest?.format !== 'number') throw new InputError(path, null, 'it has no format number');
  // No modules of another layout are run, and the sources that they were made from are in every layout.
  return manifest.format === FOLDER_FORMAT ? manifest : { ...manifest, abi: -1 };
}
