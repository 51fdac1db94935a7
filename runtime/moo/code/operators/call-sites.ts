/** The calls that compiled code makes, each with an inline cache. What is unusual goes the general way. */
import { callVerbNamed, enter, pass, receiverOf } from '../../tasks/calls.ts';
import { Frame } from '../../tasks/frame.ts';
import { type Method, type Outcome, runFrame } from '../../tasks/method.ts';
import { attempt, settle } from '../../tasks/places.ts';
import { E_VERBNF, EMPTY_LIST, List, limits, Obj, UNMEASURED, type Value, Waif } from '../../values/index.ts';
import type { ObjectRecord } from '../../world/record.ts';
import { findCallableVerb, type Verb, type VerbTable, verbTableOf } from '../../world/verb.ts';
import { missing } from './handlers.ts';

/** The inline cache of calls with a literal name. It remembers two kinds of receiver. */
export class VerbSite {
  table: VerbTable | undefined = undefined;
  verb: Verb | null = null;
  otherTable: VerbTable | undefined = undefined;
  otherVerb: Verb | null = null;
  forWaifs: VerbSite | null = null;

  constructor(
    readonly name: string,
    /** Whether the nearest handler takes `E_VERBNF` without reading its message. */
    readonly isCaught = false,
  ) {}
}

function verbAt(site: VerbSite, record: ObjectRecord): Verb | null {
  return record.verbTable === site.table ? site.verb : refill(site, record);
}

function refill(site: VerbSite, record: ObjectRecord): Verb | null {
  const table = verbTableOf(record);
  if (table === site.otherTable) return site.otherVerb;
  const verb = table.find(site.name);
  if (site.table !== table) {
    site.otherTable = site.table;
    site.otherVerb = site.verb;
  }
  site.table = table;
  site.verb = verb;
  return verb;
}

/** The method to run, unless the call could fail or the slice of ticks has ended. */
function readyMethod(frame: Frame, target: Value, site: VerbSite): Method | null {
  if (!(target instanceof Obj) || limits.ticks <= 0 || frame.headroom === 0) return null;
  const { record } = target;
  if (record === null) return null;
  const verb = verbAt(site, record);
  return verb === null ? null : verb.method;
}

function listOfPassed(a?: Value, b?: Value, c?: Value, d?: Value): List {
  if (a === undefined) return EMPTY_LIST;
  const items = b === undefined ? [a] : c === undefined ? [a, b] : d === undefined ? [a, b, c] : [a, b, c, d];
  return new List(items, items.length, UNMEASURED);
}

/** The variable `args`, for a verb that needs it whole. */
export function argumentList(frame: Frame, a?: Value, b?: Value, c?: Value, d?: Value): List {
  return frame.args ?? listOfPassed(a, b, c, d);
}

/** `target:name(a, b)`, with up to four arguments. */
export function call(
  frame: Frame,
  place: number,
  target: Value,
  site: VerbSite,
  a?: Value,
  b?: Value,
  c?: Value,
  d?: Value,
): Outcome {
  settle(frame, place);
  const method = readyMethod(frame, target, site);
  if (method === null) return callUnusually(frame, target, site, listOfPassed(a, b, c, d));
  const callee = new Frame(frame, method, target, site.name, frame.context, frame.headroom - 1);
  frame.callee = callee;
  const count = a === undefined ? 0 : b === undefined ? 1 : c === undefined ? 2 : d === undefined ? 3 : 4;
  const result = method.direct(callee, target, count, a, b, c, d);
  if (result !== undefined) frame.callee = null;
  return result;
}

/** `target:name(@args)`. Without the `d` flag, `args` may be an error. */
export function callWith(frame: Frame, place: number, target: Value, site: VerbSite, args: Value): Outcome {
  settle(frame, place);
  const method = readyMethod(frame, target, site);
  if (method === null || !(args instanceof List)) return callUnusually(frame, target, site, args);
  return enterReady(frame, method, target, site.name, args);
}

function enterReady(frame: Frame, method: Method, self: Value, name: string, args: List): Outcome {
  const callee = new Frame(frame, method, self, name, frame.context, frame.headroom - 1);
  frame.callee = callee;
  const result = runFrame(callee, args);
  if (result !== undefined) frame.callee = null;
  return result;
}

function callUnusually(frame: Frame, target: Value, site: VerbSite, args: Value): Outcome {
  const isWaif = target instanceof Waif;
  const record = isWaif ? target.classObject.record : target instanceof Obj ? target.record : null;
  if (record !== null && args instanceof List) {
    if (isWaif) site.forWaifs ??= new VerbSite(`:${site.name}`);
    const cache = isWaif ? (site.forWaifs as VerbSite) : site;
    const verb = verbAt(cache, record);
    if (verb !== null) return attempt(frame, frame.place, enter, frame, verb, target, cache.name, args);
    // Probing for a verb is an idiom, and must not cost a throw.
    if (site.isCaught || !frame.method.debug) return missing(frame, frame.place, E_VERBNF);
  }
  return attempt(frame, frame.place, callVerbNamed, frame, target, site.name, args);
}

/** `target:(name)(@args)`. */
export function callNamed(frame: Frame, place: number, target: Value, name: Value, args: Value): Outcome {
  settle(frame, place);
  if (target instanceof Obj && typeof name === 'string' && args instanceof List && limits.ticks > 0) {
    const verb = findCallableVerb(target.record, name);
    if (verb?.method && frame.headroom > 0) return enterReady(frame, verb.method, target, name, args);
    if (verb === null && target.record !== null && !frame.method.debug) return E_VERBNF;
  }
  return attempt(frame, frame.place, callVerbNamed, frame, target, name, args);
}

export function callNamedSoftly(frame: Frame, place: number, target: Value, name: Value, args: Value): Outcome {
  const record = typeof name === 'string' && !(target instanceof Waif) ? receiverOf(frame, target) : null;
  if (record !== null && findCallableVerb(record, name as string) === null) return missing(frame, place, E_VERBNF);
  return callNamed(frame, place, target, name, args);
}

/** The inline cache of one `pass()`. */
export class PassSite {
  table: VerbTable | undefined = undefined;
  name = '';
  verb: Verb | null = null;
}

export function passAt(frame: Frame, place: number, site: PassSite, args: List): Outcome {
  settle(frame, place);
  const parents = frame.method.definer.record?.parents;
  if (parents !== undefined && parents.length > 0) {
    if (parents[0].verbTable !== site.table || frame.name !== site.name) {
      site.table = verbTableOf(parents[0]);
      site.name = frame.name;
      site.verb = site.table.find(frame.name);
    }
    const method = site.verb?.method;
    if (method && limits.ticks > 0 && frame.headroom > 0)
      return enterReady(frame, method, frame.self, frame.name, args);
  }
  return attempt(frame, frame.place, pass, frame, args);
}
