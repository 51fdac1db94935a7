import type { Row } from '../../host/store/format.ts';
import type { Image } from '../../host/store/store.ts';
import { LineWriter } from '../textdump/line-writer.ts';
import { type Output, type Part, ValueWriter } from '../textdump/write-values.ts';
import { type Anon, bytesAtMost, Obj, type Value, type Waif } from '../values/index.ts';
import { LARGE_VALUE, type Ledger } from './format.ts';

/** In the bytes of `value_bytes()`. */
const LARGE_BYTES = 4096;
const PARTS_BETWEEN_PAUSES = 1024;

export const isLarge = (value: Value): boolean => bytesAtMost(value) >= LARGE_BYTES;

export const deletion = (table: string, id: number): Row => ({ table, id, data: null });

/** Makes rows. Anonymous objects, waifs and large values appear in them by id. */
export class RowWriter extends ValueWriter {
  readonly output: Output = { lines: this.lines, values: this };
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
  }

  /** The row that `write` writes, which must hold no large value. */
  row(table: string, id: number, write: (output: Output) => void): Row {
    write(this.output);
    this.lines.flush();
    const chunks = this.chunks.splice(0);
    return { table, id, data: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks) };
  }

  /** The row of `holder`, and those of the large values that it has gained or lost. Without `write`, it is deleted. */
  *rows(holder: unknown, table: string, id: number, write?: (output: Output) => void): Image {
    const { largeValues } = this.ledger;
    const before = largeValues.get(holder);
    this.before = before;
    const row = write ? this.row(table, id, write) : deletion(table, id);
    const { held } = this;
    this.held = undefined;
    yield row;
    if (held !== undefined) largeValues.set(holder, held);
    else if (before !== undefined) largeValues.delete(holder);
    else return;
    for (const [value, id] of before ?? []) if (!held?.has(value)) yield deletion('large_values', id);
    for (const [value, id] of held ?? []) if (!before?.has(value)) yield* this.largeRow(value, id);
  }

  override value(value: Value): void {
    if (!isLarge(value)) {
      super.value(value);
      return;
    }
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
    if (!this.ledger.ids.has(waif)) this.revive(waif);
    this.lines.integer(this.ledger.idOf(waif));
  }

  private *largeRow(value: Value, id: number): Image {
    for (let next: Part | undefined = value, count = 1; next !== undefined; count++) {
      next = this.part(next);
      if (count % PARTS_BETWEEN_PAUSES === 0) yield undefined;
    }
    yield this.row('large_values', id, () => {});
  }
}
