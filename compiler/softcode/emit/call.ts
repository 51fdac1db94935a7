import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { type Call, constantText, type Deferred, isCommaWarning, type Nesting } from '../ast.ts';
import { hasHoles } from '../holes.ts';
import { Mode } from '../modes.ts';
import { arityError } from '../signature.ts';
import { emitAttributeCall } from './attributes.ts';
import { CONTROL_FORMS } from './control.ts';
import type { Emitter } from './expression.ts';
import { emitRegisterCall } from './registers.ts';
import { FRAME } from './unit.ts';

/** With `asList`, the result may be an unprinted list. */
export function emitCall(emitter: Emitter, call: Call, asList: boolean): js.Expression {
  const { unit, meter } = emitter;
  const { signature } = call;
  const emit = (): js.Expression => {
    const result = emitPermittedCall(emitter, call, asList);
    return signature.givesList && !asList ? unit.runtime('printList', result) : result;
  };
  const emitGuarded = (): js.Expression => {
    if (!signature.guarded) return emit();
    const inUserFunction = b.literal((call.mode & Mode.userFunction) !== 0);
    const guard = unit.link(`may_${signature.name.toLowerCase()}`, 'guard', signature.name, signature.builtin ?? '');
    return b.logical('??', b.call(guard, FRAME, inUserFunction), meter.permitted(emit));
  };
  // Deferred arguments may never run, but their commas are warned of unless the call is refused.
  const warnings = call.deferred.length > 0 ? (call.args.at(-1)?.filter(isCommaWarning) ?? []) : [];
  return meter.test(() => (warnings.length > 0 ? b.sequence(emitter.text(warnings), emitGuarded()) : emitGuarded()));
}

/** Inside a function, it counts as running. */
export const inside = ({ depth, recursion }: Nesting): Nesting => ({ depth, recursion: recursion + 1 });

function emitPermittedCall(emitter: Emitter, call: Call, asList: boolean): js.Expression {
  const { unit, meter } = emitter;
  const { signature, args } = call;
  const isDeferred = signature.passing === 'lazy' || signature.passing === 'literal';
  // Whether a lone argument is empty, and so counts as none, may be known only at run time.
  const mayBeNone = signature.min === 0 && args.length === 1 && constantText(args[0]) === undefined;
  if (args.length < signature.min || (args.length > signature.max && !mayBeNone)) {
    const effects = isDeferred ? [] : args.filter((arg) => constantText(arg) === undefined);
    return b.sequence(...effects.map((arg) => emitter.value(arg)), b.literal(arityError(signature, args.length)));
  }
  const form = CONTROL_FORMS.get(signature.builtin ?? '');
  if (!form)
    return emitRegisterCall(emitter, call) ?? emitAttributeCall(emitter, call) ?? emitLinkedCall(emitter, call);
  meter.count([]);
  const result = form(emitter, call, asList);
  return signature.localizes
    ? unit.runtime('restoreRegisters', FRAME, unit.runtime('saveRegisters', FRAME), result)
    : result;
}

function emitLinkedCall(emitter: Emitter, call: Call): js.Expression {
  const { unit, meter } = emitter;
  const { signature } = call;
  const { name, builtin, passing } = signature;
  const args =
    call.deferred.length > 0
      ? []
      : call.args.map((arg, index) => {
          if (index === signature.listArgument) return emitter.list(arg);
          return passing === 'values' ? emitter.value(arg) : emitter.text(arg);
        });
  meter.count(args);
  // An `@function` that leaves its arguments unevaluated gets their text.
  for (const deferred of call.deferred)
    args.push(builtin ? emitLazy(emitter, call, deferred) : emitter.source(deferred.source));
  const nesting = signature.evaluates ? emitter.nesting(inside(call)) : [];
  if (signature.evaluates) meter.forget();

  const callee = unit.link(name.toLowerCase(), builtin ? 'builtin' : 'userFunction', name, args.length);
  return b.call(unit.at(call.offset, callee), FRAME, ...nesting.map(b.literal), ...args);
}

/** An argument as a function of the frame, which by then accounts for the call's nesting. */
function emitLazy(emitter: Emitter, call: Call, deferred: Deferred): js.Expression {
  const { base, holes, isClosed: wasClosed } = emitter;
  const isClosed = !hasHoles(deferred.source);
  emitter.base = inside(call);
  if (isClosed) Object.assign(emitter, { isClosed, holes: new Map() });
  const run = b.arrow(
    [FRAME],
    emitter.meter.branch(() => emitDeferred(emitter, call, deferred)),
  );
  Object.assign(emitter, { base, holes, isClosed: wasClosed });
  const lazy = b.object({ source: emitter.source(deferred.source), run });
  return isClosed ? emitter.unit.hoist('argument', lazy) : lazy;
}

/** The value of a deferred argument that nothing is spliced into. */
function emitDeferred(emitter: Emitter, call: Call, { source, mode, body }: Deferred): js.Expression {
  return body ? emitter.value(body) : emitter.evaluateLater(emitter.source(source), mode, inside(call));
}
