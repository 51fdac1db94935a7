/**
 * Calls that name an attribute, which is most of what real softcode does. Where the name is written out, as in
 * `u(%va/ROW)`, the path is never joined only to be split again: a *site* holds the name, and is given the object.
 */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { type Call, constantText, type Expression, listsContents, textOf } from '../ast.ts';
import { inside } from './call.ts';
import type { Emitter } from './expression.ts';
import { FRAME, invoke } from './unit.ts';

interface Path {
  readonly object: Expression;
  readonly name: Expression;
}

/** Cuts an argument at the first slash that is written out, unless its parts affect each other. */
function pathOf(argument: Expression): Path | undefined {
  if (argument.some((part) => part.kind === 'trimmed' || listsContents(part))) return undefined;
  for (const [index, part] of argument.entries()) {
    const slash = part.kind === 'text' ? part.text.indexOf('/') : -1;
    if (part.kind !== 'text' || slash < 0) continue;
    const object = [...argument.slice(0, index), ...textOf(part.text.slice(0, slash))];
    return { object, name: [...textOf(part.text.slice(slash + 1)), ...argument.slice(index + 1)] };
  }
  return undefined;
}

/** A name that is written out, and that is too short to be cut off by the end of any buffer. */
function writtenName(name: Expression | undefined): string | undefined {
  const text = constantText(name);
  return text !== undefined && /^[!-~]{1,200}$/.test(text) ? text : undefined;
}

/** The values of a call's arguments, with the call counted after them. */
function counted(emitter: Emitter, texts: readonly Expression[], values: readonly Expression[] = []): js.Expression[] {
  const args = [...texts.map((text) => emitter.string(text)), ...values.map((value) => emitter.value(value))];
  emitter.meter.count(args);
  return args;
}

function site(
  { unit }: Emitter,
  call: Call,
  name: string,
  method: string,
  ...args: (string | number)[]
): js.Expression {
  const prefix = call.signature.builtin === 'ufun' ? 'u' : call.signature.builtin;
  return unit.at(call.offset, unit.link(`${prefix}_${name.slice(0, 40)}`, method, ...args));
}

type Form = (emitter: Emitter, call: Call) => js.Expression | undefined;

const emitOwn: Form = (emitter, call) => {
  const name = constantText(call.args[0]);
  if (name === undefined || !/^[a-z][\w.`-]+$/i.test(name)) return undefined;
  emitter.meter.count([]);
  return invoke(site(emitter, call, name, 'ownAttribute', name), 'read', FRAME);
};

const emitGet: Form = (emitter, call) => {
  const path = pathOf(call.args[0]);
  if (!path) return undefined;
  const name = writtenName(path.name);
  const reader = site(emitter, call, name ?? '', 'reader', call.signature.name, name ?? '');
  if (name !== undefined) return invoke(reader, 'read', FRAME, ...counted(emitter, [path.object]));
  return invoke(reader, 'readNamed', FRAME, ...counted(emitter, [path.object, path.name]));
};

const emitUfun: Form = (emitter, call) => {
  const [first, ...rest] = call.args;
  const { localizes } = call.signature;
  const whole = constantText(first);
  const path = whole === undefined ? pathOf(first) : undefined;
  const name = whole ?? writtenName(path?.name);
  if (name === undefined) return undefined;
  const [object, ...args] = counted(emitter, [path?.object ?? first], rest);
  emitter.meter.forget();
  const called = site(emitter, call, name, path ? 'attributeOf' : 'attribute', name, ...emitter.nesting(inside(call)));
  const method = localizes ? 'callLocally' : 'call';
  return invoke(called, method, FRAME, ...(path ? [object] : []), b.array(args));
};

/** `default()` with one attribute to try. */
const emitDefault: Form = (emitter, call) => {
  const [first, otherwise, ...more] = call.deferred.map(({ body }) => body);
  if (!first || !otherwise || more.length > 0) return undefined;
  const { unit, meter } = emitter;
  meter.count([]);
  const path = pathOf(first);
  const name = writtenName(path?.name);
  const found =
    path && name !== undefined
      ? invoke(site(emitter, call, name, 'attributeOf', name, 0, 0), 'find', FRAME, emitter.string(path.object))
      : unit.runtime('findText', FRAME, emitter.string(first));
  return b.logical(
    '??',
    found,
    meter.branch(() => emitter.value(otherwise)),
  );
};

const FORMS = new Map<string | undefined, Form>([
  ['v', emitOwn],
  ['get', emitGet],
  ['ufun', emitUfun],
  ['ulocal', emitUfun],
  ['default', emitDefault],
]);

/** Undefined for any other function, and for a call that must be left to the function itself. */
export function emitAttributeCall(emitter: Emitter, call: Call): js.Expression | undefined {
  const { builtin, localizes, guarded, reported } = call.signature;
  const form = FORMS.get(builtin);
  return guarded || reported || (localizes && form !== emitUfun) ? undefined : form?.(emitter, call);
}
