/** The files of a source tree as they were when last applied to a world. A store keeps them for the next start. */
import { join, relative, sep } from 'node:path';
import { perWorld } from './per-world.ts';
import { realTarget } from './real-target.ts';
import type { StoreReader } from './store/read.ts';
import type { Batch, Image } from './store/store.ts';
import { textOf, worldEncoding } from './text/world-text.ts';

interface SourceText {
  readonly path: string;
  readonly text: string;
}

/** The row that has no file's name holds this, as JSON. */
interface Summary {
  readonly folder?: string;
  readonly highest: number;
  readonly lost: number[];
}

const TABLE = 'sources';
const SUMMARY = '';

export const nameIn = (folder: string, path: string): string => relative(folder, path).split(sep).join('/');

/** Sorts as a tree is listed: folder by folder. */
const sortKey = (name: string): string => name.replaceAll('/', '\0');

function* rowOf(id: number, name: string, text: string | undefined, encoding: BufferEncoding): Image {
  const data = text === undefined ? null : Buffer.concat([Buffer.from(`${name}\0`), Buffer.from(text, encoding)]);
  yield { table: TABLE, id, data };
}

export class AppliedFiles {
  /** By path within the tree. */
  readonly texts = new Map<string, string>();
  /** The tree's real path. */
  folder: string | undefined;
  /** Whether a store keeps these, so that they outlast the run. */
  isStored = false;
  /** Whether the operator has said that the tree to be watched is this world's, whatever it looks like. */
  isVouchedFor = false;
  /** The highest number that a file describes. */
  private highest = -1;
  /** The numbers whose objects have been destroyed since their files were applied. */
  private readonly lost = new Set<number>();
  private readonly rowIds = new Map<string, number>();
  private nextRowId = 1;
  private readonly unsaved = new Set<string>();

  /** As files in `folder`, or undefined if none of `current` is among them, as in some other tree. */
  in(folder: string, current: readonly string[]): SourceText[] | undefined {
    if (!current.some((path) => this.texts.has(nameIn(folder, path)))) return undefined;
    return [...this.texts]
      .sort(([a], [b]) => (sortKey(a) < sortKey(b) ? -1 : 1))
      .map(([name, text]) => ({ path: join(folder, name), text }));
  }

  isFrom(folder: string): boolean {
    return this.folder === realTarget(folder);
  }

  /** `described` are the numbers of the objects in these files. */
  replace(folder: string, sources: readonly SourceText[], described: Iterable<number>): void {
    const now = new Map(sources.map(({ path, text }) => [nameIn(folder, path), text]));
    for (const name of new Set([...this.texts.keys(), ...now.keys()])) {
      const text = now.get(name);
      if (text === this.texts.get(name)) continue;
      if (text === undefined) this.texts.delete(name);
      else this.texts.set(name, text);
      this.unsaved.add(name);
    }
    this.folder = realTarget(folder);
    for (const id of described) this.highest = Math.max(this.highest, id);
    this.unsaved.add(SUMMARY);
  }

  isLost(id: number): boolean {
    return this.lost.has(id);
  }

  noteDestroyed(id: number): void {
    if (id > this.highest || this.lost.has(id)) return;
    this.lost.add(id);
    this.unsaved.add(SUMMARY);
  }

  /** For a number whose file describes the object that has it now. */
  noteFound(id: number): void {
    if (this.lost.delete(id)) this.unsaved.add(SUMMARY);
  }

  /** With `savesAll`, they all count as changed. */
  keepInStore(savesAll: boolean): void {
    this.isStored = true;
    if (savesAll && this.texts.size > 0) for (const name of [SUMMARY, ...this.texts.keys()]) this.unsaved.add(name);
  }

  capture(batch: Batch): void {
    for (const name of this.unsaved) {
      const id = this.rowIds.get(name) ?? this.nextRowId++;
      this.rowIds.set(name, id);
      const image =
        name === SUMMARY
          ? rowOf(id, name, JSON.stringify(this.summary()), 'utf8')
          : rowOf(id, name, this.texts.get(name), worldEncoding());
      batch.set(`source ${id}`, image);
      this.unsaved.delete(name);
    }
  }

  read(store: StoreReader): void {
    for (const [id, data] of store.rows(TABLE)) {
      const nameEnd = data.indexOf(0);
      const name = data.toString('utf8', 0, nameEnd);
      this.rowIds.set(name, id);
      this.nextRowId = id + 1;
      if (name === SUMMARY) this.readSummary(JSON.parse(data.toString('utf8', 1)));
      else this.texts.set(name, textOf(data.toString('latin1', nameEnd + 1)));
    }
  }

  private summary(): Summary {
    return { folder: this.folder, highest: this.highest, lost: [...this.lost] };
  }

  private readSummary({ folder, highest, lost }: Summary): void {
    this.folder = folder;
    this.highest = highest;
    for (const id of lost) this.lost.add(id);
  }
}

export const appliedFilesOf = perWorld((_world: object) => new AppliedFiles());
