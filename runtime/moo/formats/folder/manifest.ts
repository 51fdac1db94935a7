import type { Manifest } from '../../../host/compiled-folder.ts';
import { Obj } from '../../values/index.ts';
import type { ObjectRecord } from '../../world/record.ts';

export const DATA_FILE = 'world.db';
export const OBJECTS_FOLDER = 'objects';
export const RESUMABLE_FOLDER = 'resumable';

export interface MooManifest extends Manifest {
  /** The format of the textdump that was compiled, if it was one. */
  readonly textdumpVersion?: number;
  /** By module: for each verb of the object, the line of its source file that its text starts on, or 0. */
  readonly lines: Record<string, readonly number[]>;
  /** The text of the verbs in the extended dialect, which the textdump has only in translation. */
  readonly extended: readonly { readonly module: string; readonly verb: number; readonly source: string }[];
}

/** Anonymous objects have no lasting numbers, so they share a module. */
export function moduleNameOf({ self }: ObjectRecord): string {
  return self instanceof Obj ? String(self.id) : 'anonymous';
}
