import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Substitution } from '../ast.ts';
import type { Emitter } from './expression.ts';
import { FRAME } from './unit.ts';

const PARTIES = { '#': 'enactor', '!': 'executor', '@': 'caller' };

export function emitSubstitution(emitter: Emitter, { code, operand, recursion }: Substitution): js.Expression {
  const { unit } = emitter;
  if (code >= '0' && code <= '9') {
    return b.logical('??', b.index(b.member(FRAME, 'args'), b.literal(Number(code))), b.literal(''));
  }
  switch (code) {
    case '#':
    case '!':
    case '@':
      return b.member(b.member(FRAME, PARTIES[code]), 'dbref');
    case 'i':
      return unit.runtime('loopItem', FRAME, b.literal(operand));
    case '$':
      return unit.runtime('switchSubject', FRAME, b.literal(operand));
    case 'v':
    case 'w':
    case 'x':
      return unit.runtime('variable', FRAME, b.literal((code + operand).toUpperCase()));
    case ',':
      return unit.runtime('warnOfComma', FRAME, b.literal(operand));
    case '?':
      emitter.meter.forget();
      return unit.runtime('usage', FRAME, b.literal(recursion - emitter.base.recursion));
    default:
      return unit.runtime('substitute', FRAME, b.literal(code));
  }
}
