/** Binds the names in compiled code to the functions of one game. */

import { nestingAdapter, textAdapter } from '../../../compiler/softcode/emit/adapter.ts';
import { arityError } from '../../../compiler/softcode/signature.ts';
import { loadCode } from '../../host/load-code.ts';
import { Errors, Failure } from '../values/errors.ts';
import { numberValue } from '../values/numbers.ts';
import { clip, plain, text, type Value } from '../values/value.ts';
import { logCommand } from '../world/logs.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { isGuest } from '../world/permissions.ts';
import { AttributeSite, NameSite, ReaderSite } from './attribute-sites.ts';
import type { Listed } from './collector.ts';
import type { Declaration, EagerFunction, Restriction, Result } from './declare.ts';
import { FAST_PATHS, type Linked } from './fast-paths.ts';
import type { Frame } from './frame.ts';
import type { FunctionEntry, FunctionTable } from './function-table.ts';
import { OwnAttribute } from './own-attribute.ts';
import { Pattern } from './switching.ts';
import { restoreRegisters, saveRegisters, userFunction } from './ufun.ts';

const REQUIREMENTS = new Map<Restriction, (who: MushObject, inUserFunction: boolean) => boolean>([
  ['god', (who) => who.isGod],
  ['wizard', (who) => who.wizard],
  ['admin', (who) => who.privileged],
  ['nogagged', (who) => !who.owner.is('GAGGED')],
  ['nofixed', (who) => !who.owner.is('FIXED')],
  ['noguest', (who) => !isGuest(who)],
  ['userfn', (_, inUserFunction) => inUserFunction],
]);

/** A call with more arguments than this is rare, and its adapter is not kept. */
const MOST_SHARED_ARGUMENTS = 12;

/**
 * A function without restrictions is linked the same way in every game and after every change to the table. Keeping
 * one copy, by its number of arguments, also keeps what V8 has learnt about it.
 */
const linkedAsDeclared = new WeakMap<Declaration, Linked[]>();

function keep(declaration: Declaration, count: number, linked: Linked): void {
  const byCount = linkedAsDeclared.get(declaration) ?? [];
  byCount[count] = linked;
  linkedAsDeclared.set(declaration, byCount);
}

export class Linker {
  private readonly linked = new Map<string, Linked>();
  private epoch = 0;

  constructor(private readonly functions: FunctionTable) {}

  /** A built-in function, for a call with `count` arguments. One that runs softcode takes the call's nesting first. */
  builtin(name: string, count: number): Linked {
    return this.shared(`${count} ${name}`, count, () => {
      const entry = this.functions.findBuiltin(name) as FunctionEntry;
      const { declaration, builtin = '' } = entry;
      const isAsDeclared = entry.restrictions.size === 0 && entry.name === builtin.toUpperCase();
      const known = isAsDeclared ? linkedAsDeclared.get(declaration as Declaration)?.[count] : undefined;
      if (known) return known;
      const general = declaration?.passing ? (declaration.run as Linked) : adapt(entry, count);
      const linked = decorate(entry, FAST_PATHS.get(builtin)?.link(general, count) ?? general, count);
      const whole = this.functions.signature(name, true)?.evaluates ? nested(entry, linked, count) : linked;
      if (isAsDeclared && count <= MOST_SHARED_ARGUMENTS) keep(declaration as Declaration, count, whole);
      return whole;
    });
  }

  userFunction(name: string, count: number): Linked {
    return this.shared(`${count}@${name}`, count, () => {
      const entry = this.functions.findUser(name) as FunctionEntry;
      return nested(entry, decorate(entry, userFunction(entry) as Linked, count), count);
    });
  }

  /** Gives the error for a caller who may not use the function. `builtin` is empty for an `@function`. */
  guard(name: string, builtin: string): (frame: Frame, inUserFunction: boolean) => string | undefined {
    const { restrictions } = (
      builtin ? this.functions.findBuiltin(name) : this.functions.findUser(name)
    ) as FunctionEntry;
    if (restrictions.has('nobody')) return () => Errors.disabled;
    const tests = [...restrictions].flatMap((restriction) => REQUIREMENTS.get(restriction) ?? []);
    return ({ executor }, inUserFunction) =>
      tests.every((test) => test(executor, inUserFunction)) ? undefined : Errors.permission;
  }

  /** A `u()` whose attribute is written out. */
  attribute(reference: string, depth: number, recursion: number): AttributeSite {
    return new AttributeSite(reference, depth, recursion);
  }

  /** A `u()` or `default()` whose object is computed. */
  attributeOf(name: string, depth: number, recursion: number): NameSite {
    return new NameSite(name, depth, recursion);
  }

  /** A `get()` that is known as `called`, and whose slash is written out. */
  reader(called: string, name: string): ReaderSite {
    return new ReaderSite(this.builtin(called, 1), name);
  }

  /** A `v()` whose attribute is written out. */
  ownAttribute(name: string): OwnAttribute {
    return new OwnAttribute(name);
  }

  /** A pattern of `switch()` that is written out. */
  pattern(source: string): Pattern {
    return new Pattern(source);
  }

  /** All the calls of a function go through one piece of code, which V8 then optimises once. */
  private shared(key: string, count: number, link: () => Linked): Linked {
    if (this.epoch !== this.functions.epoch) {
      this.epoch = this.functions.epoch;
      this.linked.clear();
    }
    const linked = this.linked.get(key) ?? link();
    if (count <= MOST_SHARED_ARGUMENTS) this.linked.set(key, linked);
    return linked;
  }
}

function resultValue(result: Result): Value {
  if (typeof result === 'string') return clip(result);
  return typeof result === 'number' ? numberValue(result) : Number(result);
}

function failureText(thrown: unknown): string {
  if (thrown instanceof Failure) return clip(thrown.text);
  throw thrown;
}

/** Lets a function of strings take and give values. */
function adapt(entry: FunctionEntry, count: number): Linked {
  const { run, plain: stripsMarkup = false } = entry.declaration as EagerFunction;
  const runtime = { $run: run, $read: stripsMarkup ? plain : text, $value: resultValue, $failure: failureText };
  const withCount = (given: number): Linked =>
    loadCode({ code: textAdapter(entry.name, given, stripsMarkup) }, 'softcode', runtime);
  const linked = withCount(count);
  if (entry.min > 0 || count !== 1) return linked;
  const withNone = withCount(0);
  return (frame, lone) => (lone === undefined ? withNone(frame) : linked(frame, lone));
}

const nested = ({ name }: FunctionEntry, linked: Linked, count: number): Linked =>
  loadCode({ code: nestingAdapter(name, count) }, 'softcode', { $run: linked });

/** Adds what a function's restrictions ask for. */
function decorate(entry: FunctionEntry, bare: Linked, count: number): Linked {
  let linked = bare;
  if (entry.min === 0 && count === 1) linked = droppingEmpty(entry, linked);
  if (entry.restrictions.has('localize')) linked = localizing(linked);
  if (entry.restrictions.has('deprecated')) linked = deprecated(entry, linked);
  if (entry.restrictions.has('logname') || entry.restrictions.has('logargs')) linked = logged(entry, linked);
  return linked;
}

/** A lone argument that turns out empty is no argument. */
const droppingEmpty =
  (entry: FunctionEntry, linked: Linked): Linked =>
  (frame, lone) => {
    if (lone === '') return linked(frame);
    if (entry.max !== 0) return linked(frame, lone);
    // A call with too many arguments does not count.
    frame.evaluation.allowance++;
    return arityError(entry, 1);
  };

const localizing =
  (linked: Linked): Linked =>
  (frame, ...args) =>
    restoreRegisters(frame, saveRegisters(frame), linked(frame, ...args));

const deprecated =
  ({ name }: FunctionEntry, linked: Linked): Linked =>
  (frame, ...args) => {
    notify(frame.executor.owner, `Deprecated function ${name} being used on object ${frame.executor}.`);
    return linked(frame, ...args);
  };

const logged =
  ({ name, restrictions }: FunctionEntry, linked: Linked): Linked =>
  (frame, ...args) => {
    const shown = restrictions.has('logargs') ? args.map(showArgument).join(',') : '';
    logCommand(frame.executor, `${name}(${shown})`, frame.caller);
    return linked(frame, ...args);
  };

function showArgument(argument: Listed | { source: string }): string {
  if (Array.isArray(argument)) return argument.join(' ');
  return typeof argument === 'object' ? argument.source : plain(argument);
}
