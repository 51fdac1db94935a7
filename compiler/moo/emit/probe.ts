/**
 * Looking something up and catching its absence is an idiom, and must not cost a JavaScript throw. Such a probe
 * comes back `undefined` when it fails, as a verb call does, and control jumps straight to the handler.
 */
import * as b from '../../emit/builders.ts';
import type { Codes, Expression, Statement } from '../ast.ts';
import { ERROR_NAMES } from '../vocabulary.ts';
import { childBlocks, operandsOf, statementExpressions } from '../walk.ts';
import type { Body } from './body.ts';
import { lowerBuiltinCall } from './builtin-call.ts';
import { lowerIndex } from './indexing.ts';
import type { Operand } from './operand.ts';
import { lowerProperty } from './property.ts';
import { lowerVerbCall } from './verb-call.ts';

/** Each probe takes two statements, and a block with more lookups than this is guarding against the unforeseen. */
const MOST_PROBES = 12;

const USUAL_ERRORS: Partial<Record<Expression['kind'], string>> = {
  property: 'E_PROPNF',
  index: 'E_RANGE',
  verbCall: 'E_VERBNF',
};

function catches(caught: readonly Codes[], name: string): boolean {
  const isCode = (code: Expression): boolean => code.kind === 'error' && ERROR_NAMES[code.value] === name;
  return caught.some((codes) => codes?.some(({ value, splice }) => !splice && isCode(value)) ?? true);
}

/** The expressions whose errors go first to the handler around `block`. */
export function guardedExpressions(block: readonly Statement[]): Expression[] {
  return block.flatMap((node) => {
    if (node.kind === 'tryExcept' || node.kind === 'tryFinally' || node.kind === 'fork') return [];
    return [...statementExpressions(node), ...childBlocks(node).flatMap(guardedExpressions)];
  });
}

/** Call it before lowering `roots`. `caught` is what their handler takes without looking at the message. */
export function markProbes({ unit, debug }: Body, roots: readonly Expression[], caught: readonly Codes[]): void {
  if (!debug || caught.length === 0) return;
  const pending = roots.toReversed();
  for (let found = 0, node = pending.pop(); node !== undefined && found < MOST_PROBES; node = pending.pop()) {
    if (node.kind === 'catch') continue;
    const error = USUAL_ERRORS[node.kind];
    const isProbe =
      node.kind === 'builtinCall'
        ? unit.options.builtins.get(node.name)?.foresee !== undefined && !unit.builtinWaits(node.name)
        : error !== undefined && catches(caught, error);
    if (isProbe) {
      unit.probes.add(node);
      found++;
    }
    for (const operand of operandsOf(node).toReversed()) pending.push(operand);
  }
}

/** Null for any other expression. */
export function lowerProbe(body: Body, node: Expression): Operand | null {
  if (!body.unit.probes.has(node)) return null;
  const found = (lookup: Operand): Operand => {
    const settled = body.hold(lookup);
    body.emit(b.guard(b.binary('===', settled.code, b.undefinedValue()), body.leave(body.unwindTo)));
    return settled;
  };
  switch (node.kind) {
    case 'property':
      return found(lowerProperty(body, node, true));
    case 'index':
      return found(lowerIndex(body, node, true));
    case 'builtinCall':
      return found(lowerBuiltinCall(body, node, true));
    case 'verbCall':
      return lowerVerbCall(body, node, true);
    default:
      return null;
  }
}
