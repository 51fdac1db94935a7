/** A changed map shares most of its nodes with the map before it, so their text is kept and not made again. */
import { MapNode } from '../../values/index.ts';
import type { Part } from '../textdump/write-values.ts';

/** A node with more text holds large values, whose own nodes are kept instead. */
const MOST_KEPT_BYTES = 1 << 18;

/** A branch just above the leaves, which has up to about a thousand entries. */
export const isTwig = (part: Part): part is MapNode => part instanceof MapNode && part.children?.[0].children === null;

interface Unfinished {
  readonly node: MapNode;
  /** How many parts were waiting when it began. */
  readonly depth: number;
  readonly firstChunk: number;
}

export class MapParts {
  private readonly texts = new WeakMap<MapNode, Buffer>();
  private readonly unfinished: Unfinished[] = [];

  /** `chunks` are those of the row that is being written. */
  constructor(
    private readonly chunks: Buffer[],
    private readonly flush: () => void,
  ) {}

  /** Writes a node whose text is known. Otherwise it says no, and notes that the caller begins to write it. */
  write(node: MapNode, depth: number): boolean {
    this.flush();
    const text = this.texts.get(node);
    if (text === undefined) this.unfinished.push({ node, depth, firstChunk: this.chunks.length });
    else this.chunks.push(text);
    return text !== undefined;
  }

  /** Call it after each part, with how many are still to be written. */
  noteDepth(depth: number): void {
    const { unfinished, chunks } = this;
    while (unfinished.length > 0 && unfinished[unfinished.length - 1].depth >= depth) {
      const { node, firstChunk } = unfinished.pop() as Unfinished;
      this.flush();
      const own = chunks.slice(firstChunk);
      if (own.reduce((sum, { length }) => sum + length, 0) <= MOST_KEPT_BYTES) this.texts.set(node, Buffer.concat(own));
    }
  }

  /** For a waif, which may be given a new id. The nodes that hold it are not kept. */
  giveUp(): void {
    this.unfinished.length = 0;
  }
}
