import { type RegisterKey, SLOT_NAMES, slotOf } from '../../../compiler/softcode/register-names.ts';
import { Errors } from '../values/errors.ts';
import { text, type Value } from '../values/value.ts';
import { isAttributeName } from '../world/attribute.ts';
import { upper } from '../world/text.ts';
import type { Frame } from './frame.ts';

const LONGEST_NAME = 63;
const EMPTY_SLOTS: readonly Value[] = Array.from(SLOT_NAMES, () => '');

const capitals = (name: string): string => upper(name.length > LONGEST_NAME ? name.slice(0, LONGEST_NAME) : name);

export function keyOf(name: string): RegisterKey {
  const slot = slotOf(name);
  return slot >= 0 ? slot : capitals(name);
}

function isWord(name: string): boolean {
  for (let at = 0; at < name.length; at++) if (slotOf(name[at]) < 0 && name[at] !== '_') return false;
  return name !== '';
}

export const isRegisterName = (name: string): boolean =>
  isWord(name) || (name !== '-' && isAttributeName(capitals(name)));

/** What a `letq()` must put back. */
export interface Binding {
  readonly outer: Binding | undefined;
  keys: readonly RegisterKey[];
  readonly hidden: Value[];
}

/** The q-registers. Names ignore case; a register that is not set is empty. */
export class Registers {
  private binding: Binding | undefined = undefined;
  /** Copies share `named` until one of them changes it. */
  private sharesNamed = false;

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
    return this.read(keyOf(name));
  }

  read(key: RegisterKey): Value {
    return typeof key === 'number' ? this.slots[key] : (this.named?.get(key) ?? '');
  }

  /** False if the name is new and `mostNamed` long names are in use. Does not check that the name is valid. */
  set(name: string, value: Value, mostNamed?: number): boolean {
    return this.write(keyOf(name), value, mostNamed);
  }

  write(key: RegisterKey, value: Value, mostNamed = Number.POSITIVE_INFINITY): boolean {
    if (typeof key === 'number') {
      this.slots[key] = value;
      return true;
    }
    const named = this.ownNamed();
    if (named.size - this.inherited >= mostNamed && !named.has(key)) return false;
    named.set(key, value);
    return true;
  }

  delete(name: string): void {
    this.erase(keyOf(name));
  }

  /** Sets registers until `unbind`. Takes over `values`. */
  bind(keys: readonly RegisterKey[], values: Value[]): Binding {
    for (let at = 0; at < keys.length; at++) {
      const hidden = this.read(keys[at]);
      this.write(keys[at], values[at]);
      values[at] = hidden;
    }
    this.binding = { outer: this.binding, keys, hidden: values };
    return this.binding;
  }

  unbind({ outer, keys, hidden }: Binding): void {
    for (let at = keys.length - 1; at >= 0; at--) {
      if (hidden[at] === '') this.erase(keys[at]);
      else this.write(keys[at], hidden[at]);
    }
    this.binding = outer;
  }

  /** Inside a `letq()`, clears them only until it ends. */
  clear(): void {
    const { binding } = this;
    if (binding) {
      const entries = this.entries();
      binding.keys = [...binding.keys, ...entries.map(([name]) => keyOf(name))];
      binding.hidden.push(...entries.map(([, value]) => value));
    }
    this.slots.fill('');
    this.named = undefined;
  }

  /** The registers that hold something, by name in capitals. */
  entries(): [string, string][] {
    const all = [...this.slots.map((value, slot) => [SLOT_NAMES[slot], value] as const), ...(this.named ?? [])];
    return all.filter(([, value]) => value !== '').map(([name, value]) => [name, text(value)]);
  }

  copy(): Registers {
    const copy = new Registers(this.slots.slice(), this.named, this.named?.size);
    this.sharesNamed = true;
    copy.sharesNamed = true;
    return copy;
  }

  private erase(key: RegisterKey): void {
    if (typeof key === 'number') this.slots[key] = '';
    else this.ownNamed().delete(key);
  }

  private ownNamed(): Map<string, Value> {
    if (this.named === undefined || this.sharesNamed) this.named = new Map(this.named);
    this.sharesNamed = false;
    return this.named;
  }
}

/** A compiled `setq()` or `setr()` of one register with a long name. */
export function setNamed({ evaluation }: Frame, key: string, value: Value, givesValue: boolean): Value {
  if (!evaluation.registers.write(key, value, evaluation.world.config.max_named_qregs)) return Errors.tooManyRegisters;
  return givesValue ? value : '';
}

/** The start and the end of a `letq()`. */
export const bind = ({ evaluation }: Frame, keys: readonly RegisterKey[], values: Value[]): Binding =>
  evaluation.registers.bind(keys, values);

export function unbind({ evaluation }: Frame, binding: Binding, result: Value): Value {
  evaluation.registers.unbind(binding);
  return result;
}
