import { print } from '../../../../compiler/emit/print.ts';
import { type EntryManner, emitBuiltinEntry } from '../../../../compiler/moo/emit/builtin-entry.ts';
import { loadCode } from '../../../host/load-code.ts';
import { COSTLY_BUILTINS } from '../../builtins/costly.ts';
import type { Builtin } from '../../builtins/declare.ts';
import { invokeBuiltin } from '../../builtins/invoke.ts';
import { builtinByKey } from '../../builtins/registry.ts';
import { checkPace } from '../../tasks/budget.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { codeOf, settle } from '../../tasks/places.ts';
import { withoutWaiting } from '../../tasks/unwinding.ts';
import {
  E_INVARG,
  E_TYPE,
  Err,
  Float,
  HEAVY_WORK,
  List,
  listOf,
  MooMap,
  measuresArguments,
  noteWork,
  Obj,
  raise,
  type Value,
} from '../../values/index.ts';
import { isWizard } from '../../world/record.ts';
import { missing } from './handlers.ts';

type Entry = (frame: Frame, place: number, ...args: unknown[]) => Outcome;

const entries = new Map<string, Entry>();

/** A run of heavy calls needs no loop, which is where else the clock would be read. */
function noteLong(value: string | List): void {
  checkPace();
  if (typeof value === 'string') noteWork(value.length);
}

/** Compiled code looks a builtin up once, when it is loaded. */
export function named(name: string): Builtin {
  return builtinByKey(name) ?? raise(E_INVARG, 'Unknown built-in function', name);
}

function entryOf(name: string, manner: EntryManner): Entry {
  const key = `${manner} ${name}`;
  let entry = entries.get(key);
  if (entry === undefined) {
    const builtin = named(name);
    const fallback = (frame: Frame, args: (Value | undefined)[]): Outcome =>
      (builtin.waits ? invoke : invokeNow)(frame, builtin, listOf(args.filter((value) => value !== undefined)));
    const isCostly = COSTLY_BUILTINS.has(builtin.name);
    const { wizardOnly } = builtin;
    const code = print(emitBuiltinEntry(builtin, { wizardOnly, manner, heavyLength: HEAVY_WORK, isCostly }));
    const helpers = { builtin, fallback, isWizard, measuresArguments, checkPace, noteLong, settle, codeOf, missing };
    entry = loadCode<Entry>({ code }, `builtin:${name}`, { ...helpers, Float, Obj, Err, List, MooMap });
    entries.set(key, entry);
  }
  return entry;
}

/** The checked entry of a builtin, shared by all its call sites. */
export const builtinEntry = (name: string): Entry => entryOf(name, 'plain');

/** The same for verbs without the `d` flag. */
export const quietBuiltinEntry = (name: string): Entry => entryOf(name, 'quiet');

/** The same for a call whose error is caught on the spot. */
export const softBuiltinEntry = (name: string): Entry => entryOf(name, 'soft');

/** Without the `d` flag, the arguments may be an error. */
export function invoke(frame: Frame, builtin: Builtin, args: Value): Outcome {
  return invokeBuiltin(frame, builtin, args instanceof List ? args : raise(E_TYPE));
}

/** For a call that has no resume point. Only code that was running when the builtin became protected can reach a verb here. */
export function invokeNow(frame: Frame, builtin: Builtin, args: Value): Value {
  return builtin.guarded ? withoutWaiting(() => invoke(frame, builtin, args)) : (invoke(frame, builtin, args) as Value);
}
