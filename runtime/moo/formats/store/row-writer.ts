import type { Row } from '../../../host/store/format.ts';
import type { Batch, Image } from '../../../host/store/store.ts';
import { type Anon, bytesAtMost, List, Obj, type Value, type Waif } from '../../values/index.ts';
import { LineWriter } from '../textdump/line-writer.ts';
import { type Output, type Part, ValueWriter } from '../textdump/write-values.ts';
import { LARGE_VALUE, type Ledger } from './format.ts';
import { isTwig, MapParts } from './map-parts.ts';

/** In the bytes of `value_bytes()`. */
const LARGE_BYTES = 4096;
const PARTS_BETWEEN_PAUSES = 1024;

export const deletion = (table: string, id: number): Row => ({ table, id, data: null });

/** Makes rows. Anonymous objects, waifs and large values appear in them by id. */
export class RowWriter extends ValueWriter {
  readonly output: Output = { lines: this.lines, values: this };
  /** The one that images were last taken for. */
  batch: Batch = new Map();
  private readonly copies = new WeakMap<List, List>();
  private readonly mapParts: MapParts;
  private isTask = false;
  /** The large values that the row being written had before, and those that it has now. */
  private before: ReadonlyMap<Value, number> | undefined;
  private held: Map<Value, number> | undefined;

  constructor(
    private readonly ledger: Ledger,
    /** Is told of a waif that the store lacks: one that its `recycle` verb has kept alive. */
    private readonly revive: (waif: Waif) => void,
    private readonly chunks: Buffer[] = [],
  ) {
    super(new LineWriter((chunk) => chunks.push(Buffer.from(chunk))), 0);
    this.mapParts = new MapParts(chunks, () => this.lines.flush());
  }

  /** The row that `write` writes, which must hold no large value. */
  row(table: string, id: number, write: (output: Output) => void): Row {
    write(this.output);
    this.lines.flush();
    const chunks = this.chunks.splice(0);
    return { table, id, data: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks) };
  }

  /**
   * The row of `holder`; without `write`, its deletion. The large values that it has gained or lost join the batch.
   * `isTask` says that its lists may yet be changed in place, as a task's variables are.
   */
  rowOf(holder: unknown, table: string, id: number, write?: (output: Output) => void, isTask = false): Row {
    const { largeValues } = this.ledger;
    const before = largeValues.get(holder);
    this.before = before;
    this.isTask = isTask;
    const row = write ? this.row(table, id, write) : deletion(table, id);
    const { held, batch } = this;
    this.held = undefined;
    if (held !== undefined) largeValues.set(holder, held);
    else if (before !== undefined) largeValues.delete(holder);
    else return row;
    for (const [value, id] of before ?? []) if (!held?.has(value)) batch.set(id, [deletion('large_values', id)]);
    for (const [value, id] of held ?? [])
      if (!before?.has(value)) batch.set(id, this.largeRow(value, id, before !== undefined));
    return row;
  }

  /** As `rowOf`, when the batch is whole. */
  *later(holder: unknown, table: string, id: number, write?: (output: Output) => void): Image {
    yield this.rowOf(holder, table, id, write);
  }

  override value(given: Value): void {
    if (bytesAtMost(given) < LARGE_BYTES) {
      super.value(given);
      return;
    }
    const value = this.isTask && given instanceof List ? this.copyOf(given) : given;
    this.held ??= new Map();
    const id = this.held.get(value) ?? this.before?.get(value) ?? this.ledger.nextSerial++;
    this.held.set(value, id);
    this.lines.integer(LARGE_VALUE);
    this.lines.integer(id);
  }

  override numberOf(object: Obj | Anon): number {
    return object instanceof Obj ? Number(object.id) : this.ledger.idOf(object);
  }

  protected override waif(waif: Waif): void {
    this.mapParts.giveUp();
    if (!this.ledger.ids.has(waif)) this.revive(waif);
    this.lines.integer(this.ledger.idOf(waif));
  }

  /** A list that has not changed keeps its copy, and so its row. */
  private copyOf(list: List): List {
    const { items, length, bytes } = list;
    const known = this.copies.get(list);
    if (known?.items.every((item, at) => item === items[at])) return known;
    const copy = new List(items.slice(0, length), length, bytes);
    this.copies.set(list, copy);
    return copy;
  }

  /** Only a holder that has had large values before is likely to change them again. */
  private *largeRow(value: Value, id: number, isChange: boolean): Image {
    const { mapParts, pending } = this;
    for (let next: Part | undefined = value, count = 1; next !== undefined; count++) {
      const isKnown: boolean = isChange && isTwig(next) && mapParts.write(next, pending.length);
      next = isKnown ? pending.pop() : this.part(next);
      mapParts.noteDepth(next === undefined ? 0 : pending.length + 1);
      if (count % PARTS_BETWEEN_PAUSES === 0) yield undefined;
    }
    yield this.row('large_values', id, () => {});
  }
}
