/** What is the same in both languages about the files that a running world is kept in. */
import { OutputFile } from '../host/output-file.ts';
import { realTarget } from '../host/real-target.ts';
import type { Store } from '../host/store/store.ts';

export interface Places {
  readonly output?: string;
  readonly store?: string;
  /** The source tree that is going to be watched. */
  readonly watch?: string;
  /** Whether to take a watched tree for this world's, however little they have in common. */
  readonly sameWorld?: boolean;
}

/** Holds OUTPUT while `open` runs, and from then on if it succeeds. */
export async function withOutput<Opened>(
  { output, store }: Places,
  log: ((line: string) => void) | undefined,
  open: (file: OutputFile | undefined) => Promise<Opened>,
): Promise<Opened> {
  const file = output === undefined ? undefined : await OutputFile.take(output, store, log);
  try {
    return await open(file);
  } catch (error) {
    file?.release();
    throw error;
  }
}

/** Protects what OUTPUT holds, unless that is `world` or an earlier copy of this very store. */
export function protectOutput(file: OutputFile | undefined, world: string | undefined, store: Store | undefined): void {
  if (file === undefined) return;
  const output = realTarget(file.path);
  if (store?.facts.output === output) return;
  file.protect(store === undefined || store.isNew ? world : undefined);
  file.onMadeWay = () => store?.learn({ output });
}
