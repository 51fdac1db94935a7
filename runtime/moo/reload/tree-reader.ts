/** Reads a source tree again and again, parsing only what has changed. */
import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { Datum } from '../../../compiler/moo/objdef/index.ts';
import { collectInputError, type InputError } from '../../host/read-text.ts';
import {
  declaresBase,
  listTreeFiles,
  parseSource,
  readingRank,
  readSource,
  readTree,
  type SourceText,
  type SourceTree,
  stdlibFolder,
  type TreeFile,
} from '../formats/tree/files.ts';

type Constants = ReadonlyMap<string, Datum>;

/** File systems keep coarse times, so a file this fresh may change again and keep its stamp. */
const UNSETTLED_MS = 2000;

interface Entry {
  stamp: string | null;
  readonly source: SourceText;
  readonly rank: number;
  readonly hasBase: boolean;
  parsed?: { readonly file: TreeFile; constants: Constants };
}

export class TreeReader {
  private entries = new Map<string, Entry>();
  private base: SourceTree | undefined;

  constructor(
    private readonly folder: string,
    private readonly withTests = false,
  ) {}

  /** A file that says what it said before is the same object as before. Those that add to `errors` are left out. */
  read(errors: InputError[]): SourceTree {
    this.scan(errors);
    return this.parse(errors);
  }

  /** As `read`, for the files as they once were. */
  recall(sources: readonly SourceText[], errors: InputError[]): SourceTree {
    this.entries = new Map(sources.map((source) => [source.path, entryOf(source, undefined)]));
    return this.parse(errors);
  }

  private parse(errors: InputError[]): SourceTree {
    const entries = [...this.entries.values()].sort((a, b) => a.rank - b.rank);
    if (entries.some(({ hasBase }) => hasBase)) this.base ??= readTree(stdlibFolder());
    else this.base = undefined;
    const files: TreeFile[] = [];
    let constants: Constants = this.base?.constants ?? new Map();
    let stillHolds = comparerFor(constants);
    for (const entry of entries) {
      collectInputError(errors, () => {
        if (entry.parsed && stillHolds(entry.parsed.constants)) entry.parsed.constants = constants;
        else entry.parsed = { file: parseSource(entry.source, constants), constants };
        const { file } = entry.parsed;
        files.push(file);
        if (file.content.constants.size === 0) return;
        constants = new Map([...constants, ...file.content.constants]);
        stillHolds = comparerFor(constants);
      });
      // Every other file would only say that it misses these constants.
      if (errors.length > 0 && entry.rank === 0) break;
    }
    return { files, constants, base: this.base ?? null };
  }

  private scan(errors: InputError[]): void {
    const entries = new Map<string, Entry>();
    collectInputError(errors, () => {
      for (const path of listTreeFiles(this.folder, this.withTests)) {
        const stats = statSync(path, { throwIfNoEntry: false });
        if (stats === undefined) continue;
        const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
        const isSettled = Date.now() - stats.ctimeMs > UNSETTLED_MS;
        collectInputError(errors, () => {
          const old = this.entries.get(path);
          const entry = old?.stamp === stamp ? old : entryOf(readSource(path), old);
          entry.stamp = isSettled ? stamp : null;
          entries.set(path, entry);
        });
      }
    });
    this.entries = entries;
  }
}

function entryOf(source: SourceText, old: Entry | undefined): Entry {
  if (old?.source.text === source.text) return old;
  return { stamp: null, source, rank: readingRank(source), hasBase: declaresBase(source) };
}

/** Tells whether every constant of an earlier reading means the same in `current`. Most files ask about the same one. */
function comparerFor(current: Constants): (earlier: Constants) => boolean {
  const answers = new Map<Constants, boolean>();
  return (earlier) => {
    const holds =
      answers.get(earlier) ?? [...earlier].every(([name, value]) => isDeepStrictEqual(value, current.get(name)));
    answers.set(earlier, holds);
    return holds;
  };
}
