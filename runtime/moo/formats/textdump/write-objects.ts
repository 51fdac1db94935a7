import type { Steps } from '../../../host/write-in-slices.ts';
import type { Value } from '../../values/index.ts';
import { EMPTY_LAYOUT, type Layout, slotsInLineageOrder } from '../../world/layout.ts';
import type { Program } from '../../world/program.ts';
import { DOBJ_SHIFT, HiddenType, IOBJ_SHIFT } from './format.ts';
import { portableSource } from './portable-source.ts';
import type { ObjectImage, WorldView } from './view.ts';
import type { Output, Part } from './write-values.ts';

const PARTS_IN_A_STEP = 512;

/** Writes an object, except that the caller writes each value that this gives, before asking for the next. */
export function* valuesOfObject({ lines }: Output, image: ObjectImage, order: readonly number[]): Generator<Value> {
  lines.text(image.name);
  lines.integer(image.flags);
  lines.integer(image.owner.id);
  yield* [image.location, image.lastMove, image.contents, image.parents, image.children];
  lines.integer(image.verbs.length);
  for (const { names, owner, flags, dobj, iobj, preposition } of image.verbs) {
    lines.text(names);
    lines.integer(owner.id);
    lines.integer(flags | (dobj << DOBJ_SHIFT) | (iobj << IOBJ_SHIFT));
    lines.integer(preposition);
  }
  lines.integer(image.definitions.length);
  for (const { name } of image.definitions) lines.text(name);
  lines.integer(order.length);
  for (const slot of order) {
    const value = image.values[slot];
    if (value === undefined) lines.integer(HiddenType.CLEAR);
    else yield value;
    lines.integer(image.access[slot].owner.id);
    lines.integer(image.access[slot].flags);
  }
}

/** The order of an object's slots in a file. Neighbours mostly share it. */
export class SlotOrder {
  private layout: Layout = EMPTY_LAYOUT;
  private order: readonly number[] = [];

  of({ layout }: ObjectImage): readonly number[] {
    if (layout !== this.layout) this.order = slotsInLineageOrder(layout);
    this.layout = layout;
    return this.order;
  }
}

/** Writes the objects of a textdump, and then their programs. */
export class ObjectWriter {
  private readonly order = new SlotOrder();
  private readonly programs: [number: number, programs: readonly (Program | null)[]][] = [];
  private anonymousWritten = 0;

  constructor(
    private readonly output: Output,
    private readonly view: WorldView,
  ) {}

  *numbered(): Steps {
    const { view, output } = this;
    output.lines.integer(view.maxObject + 1);
    for (let id = 0; id <= view.maxObject; id++) {
      const image = view.numbered(id);
      if (image === undefined) output.lines.line(`# ${id} recycled`);
      else yield* this.object(id, image);
      yield;
    }
  }

  /** Those that have been met and not yet written. */
  *anonymous(): Steps {
    const { lines, values } = this.output;
    // Writing an anonymous object can bring others to light, which make the next batch.
    while (this.anonymousWritten < values.anonymous.length) {
      const batch = values.anonymous.slice(this.anonymousWritten);
      this.anonymousWritten += batch.length;
      lines.integer(batch.length);
      for (const self of batch) {
        yield* this.object(values.numberOf(self), this.view.anonymous(self));
        yield;
      }
    }
  }

  *verbPrograms(log: (line: string) => void): Steps {
    const { lines } = this.output;
    let count = 0;
    for (const [, programs] of this.programs) for (const program of programs) if (program !== null) count++;
    lines.integer(count);
    log(`Writing ${count} MOO verb programs ...`);
    for (const [number, programs] of this.programs) {
      for (const [position, program] of programs.entries()) {
        if (program === null) continue;
        lines.line(`#${number}:${position}`);
        lines.program(portableSource(program));
        yield;
      }
    }
    log(`Done writing ${count} verb programs ...`);
  }

  private *object(number: number, image: ObjectImage): Steps {
    const { output } = this;
    output.lines.line(`#${number}`);
    if (image.programs.length > 0) this.programs.push([number, image.programs]);
    let parts = 0;
    for (const value of valuesOfObject(output, image, this.order.of(image))) {
      for (let next: Part | undefined = value; next !== undefined; ) {
        next = output.values.part(next);
        if (++parts % PARTS_IN_A_STEP === 0) yield;
      }
    }
  }
}
