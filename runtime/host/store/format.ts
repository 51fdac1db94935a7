/** What marks a SQLite file as a store. Telling needs no SQLite. */
import { closeSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { realTarget } from '../real-target.ts';

export type Language = 'moo' | 'mush';

/** Kept as SQLite's `user_version`. */
export const STORE_FORMAT = 2;

/** Kept as SQLite's `application_id`: "SMOO" and "SMSH". */
export const APPLICATION_IDS: Readonly<Record<Language, number>> = { moo: 0x534d4f4f, mush: 0x534d5348 };

/** A row without data is to be deleted. */
export interface Row {
  readonly table: string;
  readonly id: number;
  readonly data: Uint8Array | null;
}

const MAGIC = 'SQLite format 3\0';
const APPLICATION_ID_OFFSET = 68;

/** By real path. Closing any descriptor of a file drops the process's locks on it, so these must not be opened again. */
export const heldStores = new Map<string, Language>();

/** Undefined for anything but a store. */
export function storeLanguageOf(path: string): Language | undefined {
  const header = Buffer.alloc(APPLICATION_ID_OFFSET + 4);
  try {
    if (!statSync(path).isFile()) return undefined;
    const held = heldStores.get(realpathSync(path));
    if (held !== undefined) return held;
    const file = openSync(path, 'r');
    try {
      readSync(file, header);
    } finally {
      closeSync(file);
    }
  } catch {
    // Whoever opens it says what is wrong with it.
    return undefined;
  }
  if (header.toString('latin1', 0, MAGIC.length) !== MAGIC) return undefined;
  const id = header.readInt32BE(APPLICATION_ID_OFFSET);
  return id === APPLICATION_IDS.moo ? 'moo' : id === APPLICATION_IDS.mush ? 'mush' : undefined;
}

/** The store that a file of this name would lie beside, as its log, its lock or the like. */
export function storeBeside(path: string): string | undefined {
  return /^(.*)-(?:wal|shm|journal|lock|new)$/s.exec(realTarget(path))?.[1];
}

export function isStorePart(path: string): boolean {
  const store = storeBeside(path);
  return store !== undefined && (heldStores.has(store) || storeLanguageOf(store) !== undefined);
}
