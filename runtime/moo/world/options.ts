import { ANY_LENGTH, DEFAULT_VALUE_BYTES, Float, isInt, isTrue, MOST_BYTES, Obj, type Value } from '../values/index.ts';
import { DEFAULT_TICKS, LAMBDAMOO_TICKS } from './default-ticks.ts';
import { withNewerWays } from './newer-ways.ts';
import { type ObjectRecord, peekProperty } from './record.ts';
import type { World } from './world.ts';

/** LambdaMOO limits only a list's own length, so its worlds may hold lists of lists that are far larger. */
const LAMBDAMOO_LIST_BYTES = 2 ** 28;
const LAMBDAMOO_LIST_LENGTH = 4194302;
const LAMBDAMOO_STRING_BYTES = 33554423;
const LEAST_LIST_LENGTH = 1022;
const LEAST_VALUE_BYTES = 1021;
/** Half of what V8 allows, so that two strings can be joined before the result is checked. */
const LONGEST_STRING = 2 ** 28 - 16;

/** `$server_options`. Most are read when used; the fields here change only with `load()`. */
export class ServerOptions {
  stringBytes = DEFAULT_VALUE_BYTES;
  listBytes = DEFAULT_VALUE_BYTES;
  listLength = ANY_LENGTH;
  mapBytes = DEFAULT_VALUE_BYTES;
  sizeErrorsAreCatchable = false;
  includesVariables = false;
  maxQueuedOutput = 65536;
  /** The names after `protect_` that are set: builtins and built-in properties. */
  protectedNames: ReadonlySet<string> = new Set();

  constructor(readonly world: World) {}

  /** `name` is in lower case. A listener's own `server_options` come before those of `#0`. */
  get(name: string, listener?: Obj): Value | undefined {
    return peekProperty(this.holder(listener), name);
  }

  int(name: string, fallback: number): number {
    const value = this.get(name);
    return isInt(value) ? Number(value) : fallback;
  }

  float(name: string, fallback: number): number {
    const value = this.get(name);
    return value instanceof Float ? value.value : fallback;
  }

  flag(name: string, fallback: boolean): boolean {
    const value = this.get(name);
    return value === undefined ? fallback : isTrue(value);
  }

  ticks(foreground: boolean): number {
    const defaults = this.world.older === 'lambdamoo' ? LAMBDAMOO_TICKS : DEFAULT_TICKS;
    return foreground ? this.int('fg_ticks', defaults.foreground) : this.int('bg_ticks', defaults.background);
  }

  /** `load_server_options()`; also call it once the world is loaded. */
  load(): void {
    const isLambdaMoo = this.world.older === 'lambdamoo';
    const stringBytes = isLambdaMoo ? LAMBDAMOO_STRING_BYTES : DEFAULT_VALUE_BYTES;
    this.stringBytes = this.sizeLimit('max_string_concat', LONGEST_STRING, stringBytes);
    if (isLambdaMoo)
      this.listLength = Math.max(
        this.sizeLimit('max_list_concat', ANY_LENGTH, LAMBDAMOO_LIST_LENGTH),
        LEAST_LIST_LENGTH,
      );
    const listBytes = isLambdaMoo ? LAMBDAMOO_LIST_BYTES : DEFAULT_VALUE_BYTES;
    this.listBytes = this.sizeLimit('max_list_value_bytes', MOST_BYTES - 1, listBytes);
    this.mapBytes = this.sizeLimit('max_map_value_bytes', MOST_BYTES - 1);
    this.sizeErrorsAreCatchable = this.flag('max_concat_catchable', false);
    this.includesVariables = this.flag('include_rt_vars', false);
    const output = this.int('max_queued_output', 65536);
    this.maxQueuedOutput = output > 0 ? Math.max(output, 2048) : output;
    const keys = (this.holder()?.layout.definitions ?? []).map(({ key }) => key);
    const set = keys.filter((key) => key.startsWith('protect_') && this.flag(key, false));
    const names = set.map((key) => key.slice('protect_'.length));
    this.protectedNames = new Set(withNewerWays(names, this.world.older));
    this.world.compiler.optionsChanged();
  }

  private holder(listener?: Obj): ObjectRecord | null {
    const own = listener && peekProperty(listener.record, 'server_options');
    const options = own ?? peekProperty(this.world.system.record, 'server_options');
    return options instanceof Obj ? options.record : null;
  }

  private sizeLimit(name: string, most: number, fallback = DEFAULT_VALUE_BYTES): number {
    const value = this.int(name, fallback);
    return value <= 0 || value > most ? most : Math.max(value, LEAST_VALUE_BYTES);
  }
}
