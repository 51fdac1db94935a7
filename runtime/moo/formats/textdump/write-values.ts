import { StackMarker, type StackSlot } from '../../tasks/task-records.ts';
import {
  Anon,
  Err,
  Float,
  List,
  MapNode,
  MooMap,
  mapEntries,
  Obj,
  typeOf,
  type Value,
  type Waif,
} from '../../values/index.ts';
import { EMPTY_LAYOUT, type Layout, type PropertyDefinition, waifDefinitions } from '../../world/layout.ts';
import { HiddenType } from './format.ts';
import type { LineWriter } from './line-writer.ts';
import { AS_THEY_ARE, type Identities } from './view.ts';

/** Text that goes between the values of a waif. */
class Punctuation {
  constructor(readonly line: string) {}
}

export type Part = Value | Punctuation | MapNode;

const WAIF_END = new Punctuation('-1\n.');

export class ValueWriter {
  /** The anonymous objects met so far. Their numbers in the file follow those of the numbered objects. */
  readonly anonymous: Anon[] = [];
  private readonly numbers = new Map<Anon, number>();
  private readonly waifs = new Map<Waif, number>();
  private readonly waifLayouts = new Map<Layout, PropertyDefinition[]>();
  /** What is still to be written, last first: players choose how deep values nest, so this does not recurse. */
  protected readonly pending: Part[] = [];

  constructor(
    protected readonly lines: LineWriter,
    private readonly firstAnonymous: number,
    private readonly identities: Identities = AS_THEY_ARE,
  ) {}

  value(value: Value): void {
    for (let next: Part | undefined = value; next !== undefined; ) next = this.part(next);
  }

  /** Writes one part of a value, and gives the next. */
  part(part: Part): Part | undefined {
    if (part instanceof Punctuation) {
      this.lines.line(part.line);
    } else if (part instanceof MapNode) {
      this.open(part);
    } else {
      this.lines.integer(typeOf(part));
      this.body(part);
    }
    return this.pending.pop();
  }

  /** A variable, or a slot of an operand stack. */
  slot(slot: StackSlot): void {
    if (slot === undefined) {
      this.lines.integer(HiddenType.NONE);
    } else if (slot instanceof StackMarker) {
      this.lines.integer(slot.kind === 'catch' ? HiddenType.CATCH : HiddenType.FINALLY);
      this.lines.integer(slot.value);
    } else {
      this.value(slot);
    }
  }

  /** Writes what follows a value's type, and leaves what it contains pending. */
  private body(value: Value): void {
    const { lines, pending } = this;
    if (typeof value === 'string') lines.text(value);
    else if (typeof value !== 'object') lines.integer(typeof value === 'boolean' ? Number(value) : value);
    else if (value instanceof Obj) lines.integer(value.id);
    else if (value instanceof Err) lines.integer(value.code);
    else if (value instanceof Float) lines.line(Object.is(value.value, -0) ? '-0' : `${value.value}`);
    else if (value instanceof Anon) lines.integer(this.numberOf(value));
    else if (value instanceof List) {
      lines.integer(value.length);
      for (let i = value.length - 1; i >= 0; i--) pending.push(value.items[i]);
    } else if (value instanceof MooMap) {
      lines.integer(value.size);
      if (value.arrivals === null) this.open(value.root);
      else for (const [key, item] of mapEntries(value).reverse()) pending.push(item, key);
    } else this.waif(value);
  }

  private open({ keys, values, children }: MapNode): void {
    if (values === null) this.pending.push(...(children ?? []).toReversed());
    else for (let i = values.length - 1; i >= 0; i--) this.pending.push(values[i], keys[i]);
  }

  numberOf(object: Obj | Anon): number {
    if (object instanceof Obj) return Number(object.id);
    if (this.identities.layoutOf(object) === undefined) return -1;
    if (!this.numbers.has(object)) this.numbers.set(object, this.firstAnonymous + this.anonymous.push(object) - 1);
    return this.numbers.get(object) as number;
  }

  hasWritten(mortal: Anon | Waif): boolean {
    return mortal instanceof Anon ? this.numbers.has(mortal) : this.waifs.has(mortal);
  }

  protected waif(waif: Waif): void {
    const { lines, waifs, pending } = this;
    if (waifs.has(waif)) {
      lines.line(`r ${waifs.get(waif)}\n.`);
      return;
    }
    const { classObject, owner, values } = this.identities.waif(waif);
    const classLayout = this.identities.layoutOf(classObject);
    const layout = classLayout ?? EMPTY_LAYOUT;
    const definitions = this.waifLayouts.get(layout) ?? waifDefinitions(layout);
    this.waifLayouts.set(layout, definitions);
    lines.line(`c ${waifs.size}`);
    waifs.set(waif, waifs.size);
    lines.integer(classLayout === undefined ? -1 : classObject.id);
    lines.integer(owner.id);
    lines.integer(definitions.length);
    pending.push(WAIF_END);
    for (let position = definitions.length - 1; position >= 0; position--) {
      const held = values.get(definitions[position]);
      if (held !== undefined) pending.push(held, new Punctuation(`${position}`));
    }
  }
}

/** What every part of the writer works with. */
export interface Output {
  readonly lines: LineWriter;
  readonly values: ValueWriter;
}
