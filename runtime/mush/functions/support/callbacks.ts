import type { Frame } from '../../eval/frame.ts';
import { callUfun, exhausted, findUfun } from '../../eval/ufun.ts';

export type Callback = (...args: string[]) => string;

/** The attribute or `#lambda` that an argument names, ready to call. Once a limit is hit, calls give nothing. */
export function findCallback(frame: Frame, name: string): Callback | undefined {
  const ufun = findUfun(frame, name);
  return typeof ufun === 'string' ? undefined : (...args) => (exhausted(frame) ? '' : callUfun(frame, ufun, args));
}
