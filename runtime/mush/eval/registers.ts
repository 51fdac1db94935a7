import { SLOT_NAMES, slotOf } from '../../../compiler/softcode/register-names.ts';
import { text, type Value } from '../values/value.ts';
import { isAttributeName } from '../world/attribute.ts';
import { upper } from '../world/text.ts';

const LONGEST_NAME = 63;
const EMPTY_SLOTS: readonly Value[] = Array.from(SLOT_NAMES, () => '');

const keyOf = (name: string): string => upper(name.length > LONGEST_NAME ? name.slice(0, LONGEST_NAME) : name);

function isWord(name: string): boolean {
  for (let at = 0; at < name.length; at++) if (slotOf(name[at]) < 0 && name[at] !== '_') return false;
  return name !== '';
}

export const isRegisterName = (name: string): boolean => isWord(name) || (name !== '-' && isAttributeName(keyOf(name)));

/** What a `letq()` must put back. */
export interface Binding {
  readonly outer: Binding | undefined;
  readonly hidden: [string, Value][];
}

/** The q-registers. Names ignore case; a register that is not set is empty. */
export class Registers {
  private binding: Binding | undefined = undefined;

  constructor(
    readonly slots: Value[] = EMPTY_SLOTS.slice(),
    private named: Map<string, Value> | undefined = undefined,
    /** Names inherited from an outer scope do not count towards this one's limit. */
    private readonly inherited = 0,
  ) {}

  static from(entries: Iterable<readonly [string, string]>): Registers {
    const registers = new Registers();
    for (const [name, value] of entries) registers.set(name, value);
    return registers;
  }

  get(name: string): Value {
    const slot = slotOf(name);
    return slot >= 0 ? this.slots[slot] : (this.named?.get(keyOf(name)) ?? '');
  }

  /** False if the name is new and `mostNamed` long names are in use. Does not check that the name is valid. */
  set(name: string, value: Value, mostNamed = Number.POSITIVE_INFINITY): boolean {
    const slot = slotOf(name);
    if (slot >= 0) {
      this.slots[slot] = value;
      return true;
    }
    const key = keyOf(name);
    this.named ??= new Map();
    if (this.named.size - this.inherited >= mostNamed && !this.named.has(key)) return false;
    this.named.set(key, value);
    return true;
  }

  delete(name: string): void {
    const slot = slotOf(name);
    if (slot >= 0) this.slots[slot] = '';
    else this.named?.delete(keyOf(name));
  }

  /** Sets registers until `unbind`. */
  bind(values: readonly [string, Value][]): Binding {
    this.binding = { outer: this.binding, hidden: values.map(([name]) => [name, this.get(name)]) };
    for (const [name, value] of values) this.set(name, value);
    return this.binding;
  }

  unbind({ outer, hidden }: Binding): void {
    for (const [name, value] of hidden.toReversed()) {
      if (value === '') this.delete(name);
      else this.set(name, value);
    }
    this.binding = outer;
  }

  /** Inside a `letq()`, clears them only until it ends. */
  clear(): void {
    this.binding?.hidden.push(...this.entries());
    this.slots.fill('');
    this.named = undefined;
  }

  /** The registers that hold something, by name in capitals. */
  entries(): [string, string][] {
    const all = [...this.slots.map((value, slot) => [SLOT_NAMES[slot], value] as const), ...(this.named ?? [])];
    return all.filter(([, value]) => value !== '').map(([name, value]) => [name, text(value)]);
  }

  copy(): Registers {
    return new Registers(this.slots.slice(), this.named && new Map(this.named), this.named?.size);
  }
}
