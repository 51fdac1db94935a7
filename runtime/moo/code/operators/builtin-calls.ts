import { print } from '../../../../compiler/emit/print.ts';
import { emitBuiltinEntry } from '../../../../compiler/moo/emit/builtin-entry.ts';
import { loadCode } from '../../../host/load-code.ts';
import type { Builtin } from '../../builtins/declare.ts';
import { invokeBuiltin } from '../../builtins/invoke.ts';
import { builtinByKey } from '../../builtins/registry.ts';
import { checkPace } from '../../tasks/budget.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Outcome } from '../../tasks/method.ts';
import { withoutWaiting } from '../../tasks/unwinding.ts';
import {
  E_INVARG,
  E_TYPE,
  HEAVY_WORK,
  List,
  listOf,
  measuresArguments,
  noteWork,
  raise,
  type Value,
} from '../../values/index.ts';
import { isWizard } from '../../world/record.ts';
import * as predicates from './predicates.ts';

type Entry = (frame: Frame, ...args: unknown[]) => Outcome;

const entries = new Map<string, Entry>();

/** A run of heavy calls needs no loop, which is where else the clock would be read. */
function noteList(length: number): void {
  if (length > HEAVY_WORK) checkPace();
}

function noteText(length: number): void {
  if (length <= HEAVY_WORK) return;
  checkPace();
  noteWork(length);
}

function named(name: string): Builtin {
  return builtinByKey(name) ?? raise(E_INVARG, 'Unknown built-in function', name);
}

/** The checked entry of a builtin, shared by all its call sites. */
export function builtinEntry(name: string): Entry {
  let entry = entries.get(name);
  if (entry === undefined) {
    const builtin = named(name);
    const fallback = (frame: Frame, args: (Value | undefined)[]): Outcome =>
      (builtin.waits ? invoke : invokeNow)(frame, name, listOf(args.filter((value) => value !== undefined)));
    const code = print(emitBuiltinEntry(builtin, builtin.wizardOnly));
    entry = loadCode<Entry>({ code }, `builtin:${name}`, {
      ...predicates,
      builtin,
      fallback,
      isWizard,
      measuresArguments,
      noteList,
      noteText,
    });
    entries.set(name, entry);
  }
  return entry;
}

/** Without the `d` flag, the arguments may be an error. */
export function invoke(frame: Frame, name: string, args: Value): Outcome {
  return invokeBuiltin(frame, named(name), args instanceof List ? args : raise(E_TYPE));
}

/** For a call that has no resume point. Only code that was running when the builtin became protected can reach a verb here. */
export function invokeNow(frame: Frame, name: string, args: Value): Value {
  return named(name).guarded ? withoutWaiting(() => invoke(frame, name, args)) : (invoke(frame, name, args) as Value);
}
