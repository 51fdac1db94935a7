import { text } from '../values/value.ts';
import type { Frame } from './frame.ts';
import { applyUfun, findUfun } from './ufun.ts';

export type Callback = (...args: string[]) => string;

/** The attribute or `#lambda` that an argument names, ready to call. */
export function findCallback(frame: Frame, name: string): Callback | undefined {
  const ufun = findUfun(frame, name);
  return typeof ufun === 'string' ? undefined : (...args) => text(applyUfun(frame, ufun, args));
}
