/** Calling an attribute, a `#lambda` or an `@function` as a function. */
import { Mode } from '../../../compiler/softcode/modes.ts';
import { Errors } from '../values/errors.ts';
import { stripMarkup } from '../values/markup.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Value } from '../values/value.ts';
import { Attr, type Attribute } from '../world/attribute.ts';
import { findAttribute } from '../world/attributes.ts';
import type { MushObject } from '../world/object.ts';
import { canEvaluate, canExamine } from '../world/permissions.ts';
import type { Code } from './code-store.ts';
import { contain, runCode } from './evaluate.ts';
import { Frame } from './frame.ts';
import type { FunctionEntry } from './function-table.ts';
import type { Reference } from './reference.ts';
import type { Registers } from './registers.ts';

const LAMBDA = /^#(?:lambda|apply([^/]*))\//i;
const MOST_APPLIED_ARGUMENTS = 10;

/** Code to call, as it was when it was looked up, and the object that it runs as. */
export class Ufun {
  /** True or false if the attribute has the debug or the no_debug flag. */
  readonly debug: boolean | undefined;
  compiled: Code | undefined;

  constructor(
    readonly thing: MushObject,
    readonly source: string,
    readonly attribute: Attribute | undefined = undefined,
  ) {
    this.debug = debugFlagOf(attribute);
    this.compiled = attribute?.value === source ? (attribute.code as Code | undefined) : undefined;
  }

  /** `frame` is the one that it is about to run in. */
  code(frame: Frame): Code {
    const { compiled } = this;
    return compiled !== undefined && compiled.epoch === frame.evaluation.softcode.functions.epoch
      ? compiled
      : this.compile(frame);
  }

  /** What `%=` prints. */
  toString(): string {
    return this.attribute ? `${this.thing}/${this.attribute.name}` : `#LAMBDA/${this.source}`;
  }

  private compile(frame: Frame): Code {
    const { softcode } = frame.evaluation;
    // An attribute holds on to its code, however much else passes through the cache.
    const attribute = this.attribute?.value === this.source ? this.attribute : undefined;
    const held = attribute?.code as Code | undefined;
    this.compiled =
      held?.epoch === softcode.functions.epoch
        ? held
        : softcode.code.get(this.source, Mode.attribute, frame, attribute?.name);
    if (attribute) attribute.code = this.compiled;
    return this.compiled;
  }
}

const debugFlagOf = (attribute: Attribute | undefined): boolean | undefined =>
  attribute?.has(Attr.debug | Attr.noDebug) ? !attribute.has(Attr.noDebug) : undefined;

/** Checks no permission. */
export const attributeUfun = (thing: MushObject, attribute: Attribute): Ufun =>
  new Ufun(thing, attribute.value, attribute);

function lambdaUfun(executor: MushObject, written: string): Ufun | undefined {
  if (written.charCodeAt(0) > 0x23) return undefined;
  const bare = stripMarkup(written);
  const parts = bare.charCodeAt(0) === 0x23 && bare.charCodeAt(1) > 0x39 ? LAMBDA.exec(bare) : null;
  if (!parts) return undefined;
  const applied = parts[1];
  const body = bare.slice(parts[0].length);
  if (applied === undefined) return new Ufun(executor, body);
  const count = Math.min(leadingInteger(applied) >>> 0 || 1, MOST_APPLIED_ARGUMENTS);
  return new Ufun(executor, `${body}(${Array.from({ length: count }, (_, index) => `%${index}`).join(',')})`);
}

export function referencedUfun(executor: MushObject, reference: Reference, required: boolean): Ufun | string {
  const { ufun } = reference;
  const isKnown = ufun !== undefined && reference.holdsFor(executor) && ufun.source === ufun.attribute?.value;
  return isKnown ? ufun : lookUpUfun(executor, reference, required);
}

function lookUpUfun(executor: MushObject, reference: Reference, required: boolean): Ufun | string {
  const { thing, attribute, isReadable } = reference.resolve(executor);
  if (!thing) return '#-1 INVALID OBJECT';
  if (!attribute || attribute.has(Attr.internal)) {
    if (!required) return new Ufun(thing, '');
    return canExamine(executor, thing) ? '' : Errors.attributePermission;
  }
  if (!isReadable) return Errors.attributePermission;
  if (!canEvaluate(executor, thing, attribute)) return Errors.permission;
  reference.ufun = attributeUfun(thing, attribute);
  return reference.ufun;
}

export interface UfunOptions {
  /** Accept `#lambda/code` and `#apply/function`. */
  readonly lambda?: boolean;
  /** A missing attribute is a failure, not empty code. */
  readonly required?: boolean;
}

const USUAL: UfunOptions = {};

/** Finds `object/attribute` for the executor, or gives the text of the error, which may be empty. */
export function findUfun(
  frame: Frame,
  written: string,
  { lambda = true, required = false }: UfunOptions = USUAL,
): Ufun | string {
  const { executor, evaluation } = frame;
  return (
    (lambda ? lambdaUfun(executor, written) : undefined) ??
    referencedUfun(executor, evaluation.softcode.references.get(written), required)
  );
}

/** Calls from inside running softcode, at a site this much deeper than the frame. Every `u()` and `map()` comes here. */
export function applyUfun(frame: Frame, ufun: Ufun, args: readonly Value[], depth = 0, recursion = 0): Value {
  const { evaluation, executor } = frame;
  const { thing, compiled } = ufun;
  const inner = new Frame(evaluation, thing, executor, frame.enactor, args, ufun);
  inner.debug = ufun.debug ?? (executor === thing ? frame.debug : undefined);
  inner.depth = frame.depth + depth;
  inner.recursion = frame.recursion + recursion;
  return runCode(inner, compiled?.epoch === evaluation.softcode.functions.epoch ? compiled : ufun.code(inner));
}

export interface CallOptions {
  readonly caller?: MushObject;
  readonly enactor?: MushObject;
  readonly namedArgs?: ReadonlyMap<string, string>;
}

/** Calls from anywhere. */
export function callUfun(frame: Frame, ufun: Ufun, args: readonly Value[], options: CallOptions = {}): string {
  const { caller = frame.executor, enactor = frame.enactor } = options;
  const inner = new Frame(frame.evaluation, ufun.thing, caller, enactor, args, ufun);
  inner.debug = ufun.debug ?? (caller === ufun.thing ? frame.debug : undefined);
  inner.depth = frame.depth;
  inner.recursion = frame.recursion;
  inner.namedArgs = options.namedArgs;
  return contain(inner, () => runCode(inner, ufun.code(inner)));
}

/** Unlike an attribute called with `u()`, an `@function` sees its caller's loops, switches and captures. */
export function userFunction({ name, user }: FunctionEntry): (frame: Frame, ...args: Value[]) => Value {
  const { thing, attribute: attributeName } = user as NonNullable<FunctionEntry['user']>;
  let attribute: Attribute | undefined;
  let foundAt = -1;
  let code: Code | undefined;
  return (frame, ...args) => {
    const { world, softcode } = frame.evaluation;
    if (foundAt !== world.attributeEpoch) attribute = findAttribute(thing, attributeName);
    foundAt = world.attributeEpoch;
    if (!attribute) {
      world.log(`The @function ${name} has no attribute ${thing}/${attributeName}`);
      return '';
    }
    const inner = frame.as(thing, frame.executor);
    inner.args = args;
    inner.namedArgs = undefined;
    inner.debug = debugFlagOf(attribute) ?? inner.debug;
    if (code?.source !== attribute.value || code.epoch !== softcode.functions.epoch)
      code = softcode.code.get(attribute.value, Mode.normal | Mode.userFunction, inner, name);
    return runCode(inner, code);
  };
}

/** Gives the evaluation a copy of its registers, and returns the originals. */
export function saveRegisters({ evaluation }: Frame): Registers {
  const { registers } = evaluation;
  evaluation.registers = registers.copy();
  return registers;
}

export function restoreRegisters<T>({ evaluation }: Frame, saved: Registers, result: T): T {
  evaluation.registers = saved;
  return result;
}

/** Runs `run` with a copy of the registers. */
export function localized<T>(frame: Frame, run: () => T): T {
  const saved = saveRegisters(frame);
  try {
    return run();
  } finally {
    frame.evaluation.registers = saved;
  }
}

/** Whether a limit has been reached, so that calling more softcode is pointless. */
export const exhausted = (frame: Frame): boolean => frame.evaluation.isExhausted;
