/** Takes images of objects, waifs and tasks. */
import type { Image } from '../../../host/store/store.ts';
import type { Waiting } from '../../tasks/waiting.ts';
import { type Anon, type Obj, toByteString, type Waif } from '../../values/index.ts';
import { EMPTY_LAYOUT } from '../../world/layout.ts';
import type { Program } from '../../world/program.ts';
import type { ObjectRecord } from '../../world/record.ts';
import { recordTasks } from '../saved-tasks/save.ts';
import { imageOf, NONE, type ObjectImage } from '../textdump/view.ts';
import { SlotOrder, valuesOfObject } from '../textdump/write-objects.ts';
import { writeTasks } from '../textdump/write-tasks.ts';
import type { Output } from '../textdump/write-values.ts';
import type { Ledger } from './format.ts';
import { deletion, RowWriter } from './row-writer.ts';

export class Images {
  readonly writer: RowWriter;
  /** The programs that the store holds for each object that has verbs. */
  private readonly programs = new Map<Obj | Anon, readonly (Program | null)[]>();
  private readonly order = new SlotOrder();

  constructor(private readonly ledger: Ledger) {
    this.writer = new RowWriter(ledger, (waif) => {
      ledger.finalized.add(waif);
      this.addWaif(waif);
    });
  }

  /** For an object that has just been read from the store. */
  noteSaved({ self, verbs }: ObjectRecord): void {
    if (verbs.length === 0) return;
    const programs = verbs.map(({ program }) => program);
    this.programs.set(self, programs);
  }

  object(self: Obj | Anon): Image {
    return this.objectRows(self, self.record && imageOf(self.record));
  }

  addWaif(waif: Waif): void {
    const { classObject, owner } = waif;
    const layout = classObject.record?.layout ?? EMPTY_LAYOUT;
    const held = [...waif.values].filter(([definition]) => {
      return layout.definitions[layout.slotOf(definition.key)] === definition;
    });
    const id = this.ledger.idOf(waif);
    const isFinalized = Number(this.ledger.finalized.has(waif));
    const image = this.writer.later(id, 'waifs', id, ({ lines, values }) => {
      for (const number of [classObject.id, owner.id, isFinalized, held.length]) lines.integer(number);
      for (const [{ key }, value] of held) {
        lines.text(key);
        values.value(value);
      }
    });
    this.writer.batch.set(id, image);
  }

  removeWaif(waif: Waif): void {
    const id = this.ledger.ids.get(waif);
    this.ledger.ids.delete(waif);
    if (id !== undefined) this.writer.batch.set(id, this.writer.later(id, 'waifs', id));
  }

  /** Its row is made at once, which costs less than a copy of its frames. */
  task(waiting: Waiting): Image {
    const { due, serial, task } = waiting;
    const write = (output: Output): void => {
      output.lines.line(`${due} ${serial}`);
      writeTasks(output, recordTasks([waiting]));
    };
    return [this.writer.rowOf(task.id, 'tasks', task.id, write, true)];
  }

  private *objectRows(self: Obj | Anon, image: ObjectImage | null): Image {
    const { writer } = this;
    const id = writer.numberOf(self);
    if (image === null) {
      yield writer.rowOf(self, 'objects', id);
    } else {
      yield writer.rowOf(self, 'objects', id, (output) => {
        for (const value of valuesOfObject(output, image, this.order.of(image))) output.values.value(value);
      });
    }
    const [before, programs] = [this.programs.get(self) ?? NONE, image?.programs ?? NONE];
    if (before.length === programs.length && programs.every((program, at) => program === before[at])) return;
    if (programs.length === 0) {
      this.programs.delete(self);
      yield deletion('programs', id);
      return;
    }
    this.programs.set(self, programs);
    yield writer.row('programs', id, ({ lines }) => {
      for (const program of programs) {
        lines.text(toByteString(JSON.stringify(program?.options ?? null)));
        if (program !== null) lines.text(program.source);
      }
    });
  }
}
