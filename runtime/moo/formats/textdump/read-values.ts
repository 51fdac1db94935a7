import { TypeCode } from '../../../../compiler/moo/vocabulary.ts';
import { StackMarker, type StackSlot } from '../../tasks/task-records.ts';
import {
  Anon,
  EMPTY_LIST,
  ERRORS,
  Float,
  type Int,
  isKey,
  listOf,
  type Obj,
  type Value,
  valueBytes,
  Waif,
} from '../../values/index.ts';
import { type Access, type Layout, type PropertyDefinition, waifDefinitions } from '../../world/layout.ts';
import type { World } from '../../world/world.ts';
import { savedMap } from '../converted.ts';
import { HiddenType } from './format.ts';
import type { LineReader } from './line-reader.ts';

/** A list, map or waif whose contents are being read. */
class Open {
  readonly items: Value[] = [];

  constructor(
    readonly type: number,
    /** How many items it takes; a waif's end is marked instead. */
    readonly count: number,
    readonly waif: Waif | null,
  ) {}
}

export class ValueReader {
  /** By the number that the file gives them. */
  readonly anonymous = new Map<Int, Anon>();
  /** The items of each are pairs of a position among its class's properties and a value. */
  private readonly waifs: Open[] = [];

  constructor(
    protected readonly lines: LineReader,
    private readonly world: World,
  ) {}

  object(): Obj {
    return this.world.obj(this.lines.integer());
  }

  value(): Value {
    return this.ofType(this.lines.integer());
  }

  /** `undefined` for a clear property or an unset variable. */
  optional(): Value | undefined {
    const type = this.lines.integer();
    return type === HiddenType.CLEAR || type === HiddenType.NONE ? undefined : this.ofType(type);
  }

  stackSlot(): StackSlot {
    let type = this.lines.integer();
    if (type === HiddenType.ITERATOR) type = this.lines.integer();
    if (type === HiddenType.CATCH) return new StackMarker('catch', this.lines.small());
    if (type === HiddenType.FINALLY) return new StackMarker('finally', this.lines.small());
    return type === HiddenType.CLEAR || type === HiddenType.NONE ? undefined : this.ofType(type);
  }

  /** The value whose type has been read. */
  ofType(type: Int): Value {
    const first = this.start(type);
    return first instanceof Open ? this.fill(first) : first;
  }

  /** Players choose how deep values nest, so this keeps its own stack. */
  private fill(outermost: Open): Value {
    const enclosing: Open[] = [];
    let open = outermost;
    for (;;) {
      if (this.wantsMore(open)) {
        const item = this.start(this.lines.integer());
        if (item instanceof Open) {
          enclosing.push(open);
          open = item;
        } else {
          open.items.push(item);
        }
      } else {
        const value = this.close(open);
        const outer = enclosing.pop();
        if (outer === undefined) return value;
        outer.items.push(value);
        open = outer;
      }
    }
  }

  private start(type: Int): Value | Open {
    const { lines } = this;
    switch (type) {
      case TypeCode.INT:
        return lines.integer();
      case TypeCode.OBJ:
        return this.object();
      case TypeCode.STR:
        return lines.text();
      case TypeCode.LIST: {
        const count = lines.count();
        return count === 0 ? EMPTY_LIST : new Open(type, count, null);
      }
      // Servers that saved the 64 bits of a union leave rubbish above the 32 that count.
      case TypeCode.ERR:
        return ERRORS[Number(BigInt.asIntN(32, BigInt(lines.integer())))] ?? lines.expected('an error number');
      case TypeCode.BOOL:
        return lines.integer() !== 0;
      case TypeCode.FLOAT:
        return this.float();
      case TypeCode.MAP:
        // LambdaMOO's patch for waifs took this code before maps did.
        return lines.atWord ? this.startWaif() : new Open(type, lines.count() * 2, null);
      case TypeCode.ANON:
        return lines.atWord ? this.startWaif() : this.anonymousNumbered(lines.integer());
      case TypeCode.WAIF:
        return this.startWaif();
      // ToastStunt can leave these in a list on a task's stack; nothing reads them.
      case HiddenType.CLEAR:
      case HiddenType.NONE:
        return 0;
      default:
        return type > HiddenType.FINALLY && lines.atWord ? this.startWaif() : lines.expected('the type of a value');
    }
  }

  /** Old servers let infinities and NaN slip into values; one of those must not cost the whole world. */
  private float(): Float {
    const line = this.lines.line();
    const value = Number.parseFloat(line);
    if (Number.isFinite(value)) return new Float(value);
    if (Number.isNaN(value) && !/^[-+]?(inf|nan)/i.test(line)) this.lines.expected('a floating-point number');
    const nearest = /nan/i.test(line) ? 0 : Number.MAX_VALUE * (line.startsWith('-') ? -1 : 1);
    this.world.log(`DB_WARNING: A float that is not finite, in ${this.lines.place}, was read as ${nearest}`);
    return new Float(nearest);
  }

  anonymousNumbered(id: Int): Anon {
    const anon = this.anonymous.get(id) ?? new Anon();
    if (id >= 0) this.anonymous.set(id, anon);
    return anon;
  }

  protected startWaif(): Waif | Open {
    const [, kind, digits] = this.lines.match(/^([cr]) (\d+)$/, 'a waif');
    const index = Number(digits);
    if (kind === 'r') {
      const known = this.waifs[index]?.waif ?? this.lines.fail(`waif ${index} is used before it is defined`);
      this.lines.line();
      return known;
    }
    if (index !== this.waifs.length) this.lines.expected(`waif ${this.waifs.length}`);
    const open = new Open(TypeCode.WAIF, 0, new Waif(this.object(), this.object()));
    this.lines.integer();
    this.waifs.push(open);
    return open;
  }

  private wantsMore(open: Open): boolean {
    if (open.waif === null) return open.items.length < open.count;
    const position = this.lines.small();
    if (position < 0) this.lines.match(/^\.$/, '"." to end the waif');
    else open.items.push(position);
    return position >= 0;
  }

  private close({ type, items, waif }: Open): Value {
    if (waif !== null) return waif;
    if (type === TypeCode.LIST) {
      // The copy has no spare room. The collector need not remember a list that is known to be small.
      const list = listOf(items.slice());
      valueBytes(list);
      return list;
    }
    for (let i = 0; i < items.length; i += 2) {
      if (!isKey(items[i])) this.lines.fail('a map has a list or a map as a key');
    }
    return savedMap(items, this.lines.place);
  }

  /** Gives the waifs their properties, once their classes have layouts. */
  finishWaifs(): void {
    const known = new Map<Layout, PropertyDefinition[]>();
    for (const open of this.waifs) {
      const waif = open.waif as Waif;
      this.world.waifs.push(waif);
      const layout = waif.classObject.record?.layout;
      if (layout === undefined) continue;
      const definitions = known.get(layout) ?? waifDefinitions(layout);
      known.set(layout, definitions);
      for (let i = 0; i < open.items.length; i += 2) {
        const definition = definitions[open.items[i] as number];
        if (definition !== undefined) waif.values.set(definition, open.items[i + 1]);
      }
    }
  }
}

/** What every part of the reader works with. */
export interface Input {
  readonly lines: LineReader;
  readonly values: ValueReader;
  readonly world: World;
  readonly version: number;
  /** The permissions last read for each number of slots, which the next such object may well share. */
  readonly recentAccess: Map<number, readonly Access[]>;
}
