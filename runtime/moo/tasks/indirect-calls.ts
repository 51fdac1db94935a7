/** A builtin that `call_function()` runs appears under that name in `callers()` and in tracebacks. */

import type { BuiltinStep, Frame } from './frame.ts';
import type { Outcome } from './method.ts';

/** The frames that are inside `call_function()` now, and how deeply. */
const depths = new Map<Frame, number>();

export function indirectly(frame: Frame, times: number, run: () => Outcome): Outcome {
  const outer = depths.get(frame) ?? 0;
  depths.set(frame, outer + times);
  try {
    return run();
  } finally {
    if (outer === 0) depths.delete(frame);
    else depths.set(frame, outer);
  }
}

/** The step to record for a verb that a builtin of `frame` calls. */
export function asCalled(frame: Frame, step: BuiltinStep): BuiltinStep {
  const indirections = depths.size === 0 ? undefined : depths.get(frame);
  return indirections === undefined ? step : { ...step, indirections };
}

export const shownName = ({ builtin, indirections }: BuiltinStep): string => (indirections ? 'call_function' : builtin);
