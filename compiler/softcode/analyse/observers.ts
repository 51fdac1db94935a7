/** Whether the branches of a `switch()` could ask for its subject or for what its patterns captured. Few do. */
import type { Call, Deferred, Expression, Part } from '../ast.ts';

/** Those that run no softcode, and yet read the frame's switches or captures. */
const READERS = new Set(['stext', 'slev', 'r', 'registers']);
/** Those that run softcode, but only their own arguments or an attribute, which starts without either. */
const BLIND = new Set(['if', 'ifelse', 'cond', 'ncond', 'cand', 'cor', 'default', 'switch', 'case', 'ufun', 'ulocal']);

/** An argument with a token in it may be evaluated from text that holds anything. */
export const mayObserveSwitch = ({ body, holes }: Deferred): boolean =>
  body === undefined || (holes !== undefined && holes.size > 0) || observes(body);

const observes = (expression: Expression): boolean => expression.some(partObserves);

function callObserves({ signature, args, deferred }: Call): boolean {
  const { builtin, evaluates, passing } = signature;
  if (builtin === undefined || READERS.has(builtin)) return true;
  const runsSoftcode = evaluates || passing === 'lazy';
  return (runsSoftcode && !BLIND.has(builtin)) || deferred.some(mayObserveSwitch) || args.some(observes);
}

function partObserves(part: Part): boolean {
  switch (part.kind) {
    case 'text':
    case 'trimmed':
      return false;
    case 'substitution':
      return part.code === '$' || part.code === 'u';
    case 'register':
      return observes(part.name);
    case 'call':
      return callObserves(part);
    default:
      return true;
  }
}
