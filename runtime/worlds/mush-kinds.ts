/** Tells whether a WORLD is a MUSH, and in what form, without loading any of the MUSH's code. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { constants, gunzipSync } from 'node:zlib';
import { isCompiledFolder, readManifest } from '../host/compiled-folder.ts';
import { decodeText } from '../host/read-text.ts';
import { storeLanguageOf } from '../host/store/format.ts';
import { Feature, featuresOf } from '../mush/formats/flatfile/format.ts';
import { isSourceName, TABLES_FILE } from '../mush/formats/tree/files.ts';
import { headOf } from '../mush/values/encoding.ts';

export type MushKind = 'flatfile' | 'source' | 'tree' | 'compiled' | 'store';

function startOf(path: string): string {
  const bytes = headOf(path, 4096);
  const unpacked = bytes[0] === 0x1f ? gunzipSync(bytes, { finishFlush: constants.Z_SYNC_FLUSH }) : bytes;
  return decodeText(unpacked.subarray(0, Math.min(256, unpacked.length & ~1)), path).toString('latin1');
}

/** Whether it is a flatfile with its mail and channels inside, as all are that Stampede writes. */
export function isOwnFlatfile(path: string): boolean {
  if (mushKindOf(path) !== 'flatfile') return false;
  return (featuresOf(Number.parseInt(startOf(path).slice(2), 10)) & Feature.withMailAndChat) !== 0;
}

function kindOfFile(path: string): MushKind | undefined {
  const language = storeLanguageOf(path);
  if (language) return language === 'mush' ? 'store' : undefined;
  try {
    const start = startOf(path);
    if (/^\+V-?\d/.test(start)) return 'flatfile';
    if (/^\s*(?:@@ |@(?:create|dig|open|pcreate)\b|&\S+ [^=\n]+=)/.test(start) && !path.endsWith('.moo'))
      return 'source';
  } catch {
    // Whoever opens it says what is wrong with it.
  }
  return /\.mush(?:\.gz)?$/i.test(path) ? 'source' : undefined;
}

export function mushKindOf(path: string | undefined): MushKind | undefined {
  const stats = path === undefined ? undefined : statSync(path, { throwIfNoEntry: false });
  if (path === undefined || !stats) return undefined;
  if (!stats.isDirectory()) return stats.isFile() ? kindOfFile(path) : undefined;
  if (isCompiledFolder(path)) return readManifest(path).language === 'mush' ? 'compiled' : undefined;
  const names = readdirSync(path);
  if (names.some((name) => name.endsWith('.moo'))) return undefined;
  return existsSync(join(path, TABLES_FILE)) || names.some(isSourceName) ? 'tree' : undefined;
}
