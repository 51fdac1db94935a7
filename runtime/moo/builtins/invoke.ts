/** The general way to call a builtin. Compiled code uses it only when its own checks do not pass. */

import { TypeCode } from '../../../compiler/moo/vocabulary.ts';
import { checkPace } from '../tasks/budget.ts';
import { callMethod, methodOf } from '../tasks/calls.ts';
import type { Frame } from '../tasks/frame.ts';
import type { Outcome } from '../tasks/method.ts';
import {
  checkList,
  E_ARGS,
  E_PERM,
  E_TYPE,
  exactly,
  type List,
  measuresArguments,
  noteWork,
  raise,
  raiseInDetail,
  toArray,
  typeName,
  typeOf,
  type Value,
} from '../values/index.ts';
import { isWizard } from '../world/record.ts';
import { findCallableVerb } from '../world/verb.ts';
import { type Builtin, PARAMETER_CODES } from './declare.ts';

export function invokeBuiltin(frame: Frame, builtin: Builtin, args: List): Outcome {
  if (args.length > 1 && measuresArguments()) checkList(args);
  if (builtin.guarded && frame.self !== frame.world.system && frame.world.options.protectedNames.has(builtin.name)) {
    const { system } = frame.world;
    const name = `bf_${builtin.name}`;
    const override = findCallableVerb(system.record, name);
    if (override !== null) {
      return callMethod(frame, methodOf(frame, override), system, name, args, (callee) => {
        callee.threaded = frame.threaded;
      });
    }
    if (!isWizard(frame.programmer)) raise(E_PERM);
  }
  checkPace();
  // Only these two kinds of builtin change the array.
  const values = builtin.modernise || builtin.maxArgs < 0 ? toArray(args) : exactly(args);
  builtin.modernise?.(frame, values);
  checkArguments(builtin, values);
  if (builtin.wizardOnly && !isWizard(frame.programmer)) raise(E_PERM);
  if (builtin.maxArgs >= 0) return runFixed(frame, builtin, values);
  return builtin.run(frame, ...values.splice(0, builtin.types.length), values);
}

/** V8 is slow at spreading arguments, so the usual counts are spelt out. */
function runFixed(frame: Frame, { run }: Builtin, values: Value[]): Outcome {
  switch (values.length) {
    case 1:
      return run(frame, values[0]);
    case 2:
      return run(frame, values[0], values[1]);
    case 3:
      return run(frame, values[0], values[1], values[2]);
    default:
      return run(frame, ...values);
  }
}

export function checkArguments({ name, minArgs, maxArgs, types, typeCodes }: Builtin, values: Value[]): void {
  if (values.length < minArgs || (maxArgs >= 0 && values.length > maxArgs)) {
    const expected = minArgs === maxArgs ? minArgs : `${minArgs}-${maxArgs}`;
    raiseInDetail(E_ARGS, `${E_ARGS.message} (expected ${expected}; got ${values.length})`);
  }
  for (let i = 0; i < types.length && i < values.length; i++) {
    const value = values[i];
    const got = typeOf(value);
    if (typeof value === 'string') noteWork(value.length);
    if (got === typeCodes[i] || typeCodes[i] === PARAMETER_CODES.any) continue;
    if (types[i] === 'number' && (got === TypeCode.INT || got === TypeCode.FLOAT)) continue;
    const expected = types[i] === 'number' ? 'number' : typeName(typeCodes[i]);
    raiseInDetail(E_TYPE, `${E_TYPE.message} (args[${i + 1}] of ${name}() expected ${expected}; got ${typeName(got)})`);
  }
}
