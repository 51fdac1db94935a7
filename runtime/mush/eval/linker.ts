/** Binds the names in compiled code to the functions of one game. */
import { arityError } from '../../../compiler/softcode/signature.ts';
import { Errors, Failure } from '../values/errors.ts';
import { numberValue } from '../values/numbers.ts';
import { clip, plain, text, type Value } from '../values/value.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { isGuest } from '../world/permissions.ts';
import type { Listed } from './collector.ts';
import type { EagerFunction, Restriction, Result } from './declare.ts';
import { FAST_PATHS, type Linked } from './fast-paths.ts';
import type { Frame } from './frame.ts';
import type { FunctionEntry, FunctionTable } from './function-table.ts';
import { Pattern } from './switching.ts';
import { AttributeSite, callUserFunction, localized } from './ufun.ts';

const REQUIREMENTS = new Map<Restriction, (who: MushObject, inUserFunction: boolean) => boolean>([
  ['god', (who) => who.isGod],
  ['wizard', (who) => who.wizard],
  ['admin', (who) => who.privileged],
  ['nogagged', (who) => !who.owner.is('GAGGED')],
  ['nofixed', (who) => !who.owner.is('FIXED')],
  ['noguest', (who) => !isGuest(who)],
  ['userfn', (_, inUserFunction) => inUserFunction],
]);

export class Linker {
  constructor(private readonly functions: FunctionTable) {}

  /** A built-in function, for a call with `count` arguments. One that runs softcode is told how deep the call is. */
  builtin(name: string, count: number, depth?: number, recursion = 0): Linked {
    const entry = this.functions.findBuiltin(name) as FunctionEntry;
    const { declaration, builtin = '' } = entry;
    let linked = declaration?.passing ? (declaration.run as Linked) : adapt(declaration as EagerFunction, count);
    linked = FAST_PATHS.get(builtin)?.link(linked, count) ?? linked;
    return decorate(entry, linked, count === 1, depth, recursion);
  }

  userFunction(name: string, depth: number, recursion: number): Linked {
    const entry = this.functions.findUser(name) as FunctionEntry;
    return decorate(entry, (frame, ...args) => callUserFunction(frame, entry, args as Value[]), true, depth, recursion);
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

  /** A pattern of `switch()` that is written out. */
  pattern(source: string): Pattern {
    return new Pattern(source);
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

/** Lets a function of strings take and give values. Short calls get a form that V8 can inline whole. */
function adapt(declaration: EagerFunction, count: number): Linked {
  const read = (declaration.plain ? plain : text) as (value: Listed) => string;
  const { run } = declaration;
  const spread = (frame: Frame, ...args: Listed[]): Result => run(frame, ...args.map(read));
  const forms: ((frame: Frame, ...args: Listed[]) => Result)[] = [
    (frame, ...args) => (args.length === 0 ? run(frame) : spread(frame, ...args)),
    (frame, a) => (a === undefined ? run(frame) : run(frame, read(a))),
    (frame, a, b) => run(frame, read(a), read(b)),
    (frame, a, b, c) => run(frame, read(a), read(b), read(c)),
    (frame, a, b, c, d) => run(frame, read(a), read(b), read(c), read(d)),
  ];
  const form = forms[count] ?? spread;
  return (frame, ...args) => {
    try {
      return resultValue(form(frame, ...args));
    } catch (thrown) {
      return failureText(thrown);
    }
  };
}

/** Adds what a function's restrictions and the place of its call ask for. */
function decorate(
  entry: FunctionEntry,
  bare: Linked,
  mayBeLone: boolean,
  depth: number | undefined,
  recursion: number,
): Linked {
  let linked = bare;
  if (entry.min === 0 && mayBeLone) linked = droppingEmpty(entry, linked);
  if (entry.restrictions.has('localize')) linked = localizing(linked);
  if (entry.restrictions.has('deprecated')) linked = deprecated(entry, linked);
  if (entry.restrictions.has('logname') || entry.restrictions.has('logargs')) linked = logged(entry, linked);
  return depth === undefined ? linked : nested(linked, depth, recursion);
}

/** A lone argument that turns out empty is no argument. */
const droppingEmpty =
  (entry: FunctionEntry, linked: Linked): Linked =>
  (frame, ...args) => {
    if (args.length === 1 && args[0] === '') return linked(frame);
    return entry.max === 0 && args.length > 0 ? arityError(entry, args.length) : linked(frame, ...args);
  };

const localizing =
  (linked: Linked): Linked =>
  (frame, ...args) =>
    localized(frame, () => linked(frame, ...args));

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
    frame.evaluation.softcode.log(`${frame.executor} called ${name}(${shown})`);
    return linked(frame, ...args);
  };

function showArgument(argument: Listed | { source: string }): string {
  if (Array.isArray(argument)) return argument.join(' ');
  return typeof argument === 'object' ? argument.source : plain(argument);
}

const nested =
  (linked: Linked, depth: number, recursion: number): Linked =>
  (frame, ...args) => {
    frame.depth += depth;
    frame.recursion += recursion;
    const result = linked(frame, ...args);
    frame.depth -= depth;
    frame.recursion -= recursion;
    return result;
  };
