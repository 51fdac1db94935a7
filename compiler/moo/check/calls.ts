import type { Diagnostic } from '../../emit/diagnostics.ts';
import type { BuiltinCall } from '../ast.ts';
import type { BuiltinSignature } from '../signature.ts';
import { finding } from './finding.ts';

export type Arities = ReadonlyMap<string, Pick<BuiltinSignature, 'name' | 'minArgs' | 'maxArgs'>>;

function describeArity(minArgs: number, maxArgs: number): string {
  const most = maxArgs < 0 ? minArgs : maxArgs;
  const prefix = maxArgs < 0 ? 'at least ' : minArgs === maxArgs ? '' : `${minArgs} to `;
  return `${prefix}${most} argument${most === 1 && prefix !== '0 to ' ? '' : 's'}`;
}

/** Looks through `call_function("name", …)`, which is also how a database stores a call of an unknown builtin. */
export function checkCall(call: BuiltinCall, arities: Arities): Diagnostic | null {
  let { name, args } = call;
  const [first] = args;
  if (name === 'call_function' && first?.value.kind === 'string' && !first.splice) {
    name = first.value.value;
    args = args.slice(1);
  }
  const arity = arities.get(name.toLowerCase());
  if (!arity) return finding('unknown-builtin', `there is no built-in function \`${name}'`, call.at);

  const { minArgs, maxArgs } = arity;
  const fixed = args.filter(({ splice }) => !splice).length;
  const isExact = fixed === args.length;
  if ((maxArgs < 0 || fixed <= maxArgs) && (fixed >= minArgs || !isExact)) return null;
  const given = `${isExact ? '' : 'at least '}${fixed}`;
  return finding('argument-count', `${name}() takes ${describeArity(minArgs, maxArgs)} but is given ${given}`, call.at);
}
