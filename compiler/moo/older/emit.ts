/** How a verb's code differs when it is compiled for LambdaMOO or Stunt. */
import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { binaryType } from '../analyse/operator-types.ts';
import type { VerbOptions } from '../analyse/options.ts';
import { isSafeInt } from '../analyse/types.ts';
import type { BinaryOperator } from '../ast.ts';
import type { Body } from '../emit/body.ts';
import { asValue, type Operand } from '../emit/operand.ts';
import type { BuiltinSignatures } from '../signature.ts';
import type { OlderServer } from './language.ts';
import { fitsInt32 } from './types.ts';

const SHARED_HELPERS = Object.entries({
  $add: '$add32',
  $addText: '$addTextOnly',
  $subtract: '$subtract32',
  $multiply: '$multiply32',
  $divide: '$divide32',
  $modulo: '$remainder32',
  $power: '$power32',
  $negate: '$negate32',
  $bitAnd: '$bitAnd32',
  $bitOr: '$bitOr32',
  $bitXor: '$bitXor32',
  $complement: '$complement32',
  $shiftLeft: '$shiftLeft32',
  $shiftRight: '$shiftRight32',
  $positionIn: '$positionAmong',
  $fork: '$forkInWholeSeconds',
});

/** What stands in for each of ToastStunt's helpers. Each takes the same arguments as the one that it replaces. */
const HELPERS: Record<OlderServer, ReadonlyMap<string, string>> = {
  stunt: new Map(SHARED_HELPERS),
  lambdamoo: new Map([...SHARED_HELPERS, ['$checkCollection', '$checkNotText'], ['$scatter', '$scatterOrTask']]),
};

export function helperAs(server: OlderServer | undefined, name: string): string {
  return (server && HELPERS[server].get(name)) ?? name;
}

const tables = { stunt: new WeakMap(), lambdamoo: new WeakMap() };

/** The builtins, each in the form that it had on `server`. */
export function signaturesAs(server: OlderServer | undefined, builtins: BuiltinSignatures): BuiltinSignatures {
  if (server === undefined) return builtins;
  if (!tables[server].has(builtins)) {
    const entries = Array.from(
      builtins,
      ([name, signature]) => [name, signature.variants?.[server] ?? signature] as const,
    );
    tables[server].set(builtins, new Map(entries));
  }
  return tables[server].get(builtins);
}

export function optionsAs(server: OlderServer | undefined, options: VerbOptions): VerbOptions {
  return server === undefined ? options : { ...options, as: server, builtins: signaturesAs(server, options.builtins) };
}

export const toInt32 = (code: js.Expression): js.Expression => b.binary('|', code, b.literal(0));

/** JavaScript's own 32-bit operators, for operands that are known to be integers. Null where the helper is needed. */
export function lowerInteger32(
  body: Body,
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
): js.Expression | null {
  if (![left, right].every(({ type }) => isSafeInt(type) && fitsInt32(type))) return null;
  const [x, y] = [asValue(body.unit, left), asValue(body.unit, right)];
  const { low, high } = right.type;
  switch (operator) {
    case '+':
    case '-': {
      const exact = b.binary(operator, x, y);
      return fitsInt32(binaryType(operator, left.type, right.type)) ? exact : toInt32(exact);
    }
    case '*':
      return body.call('$imul', x, y);
    case '/':
    case '%':
      return low > 0 || high < 0 ? toInt32(b.binary(operator, x, y)) : null;
    case '&.':
    case '|.':
    case '^.':
      return b.binary(operator[0] as js.BinaryOperator, x, y);
    case '<<':
      return low >= 0 && high < 32 ? b.binary('<<', x, y) : null;
    case '>>':
      return low > 0 && high < 32 ? b.binary('>>>', x, y) : null;
    default:
      return null;
  }
}
