import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import {
  type Capture,
  type ComputedCall,
  constantText,
  type Expression,
  listsContents,
  type Nesting,
  type Part,
} from '../ast.ts';
import { asGiven, hasHoles, parameterIndex, splitHoles } from '../holes.ts';
import { emitCall } from './call.ts';
import { Meter } from './meter.ts';
import { emitRegister } from './registers.ts';
import { emitSubstitution } from './substitution.ts';
import { FRAME, TEXTS, type Unit } from './unit.ts';

const LONGEST_CHAIN = 32;
/** Numbers that JavaScript prints back exactly as they were written. */
const CANONICAL_NUMBER = /^(?:0|-?[1-9]\d{0,8}|-?(?:0|[1-9]\d{0,8})\.\d{0,5}[1-9])$/;

/** Joins operands with an associative operator, in a tree shallow enough for any printer and parser. */
export function chain(operands: js.Expression[], join: (few: js.Expression[]) => js.Expression): js.Expression {
  if (operands.length <= LONGEST_CHAIN) return join(operands);
  const half = operands.length >> 1;
  return join([chain(operands.slice(0, half), join), chain(operands.slice(half), join)]);
}

const isString = (node: js.Expression | undefined): boolean =>
  node?.type === 'Literal' && typeof node.value === 'string';

/** The substitutions that never give an unprinted number. */
const isSurelyText = ([only]: Expression): boolean => only?.kind === 'substitution' && '#!@nvwx'.includes(only.code);

const concatenate = (pieces: js.Expression[]): js.Expression =>
  chain(pieces, (few) =>
    (isString(few[0]) || isString(few[1]) ? few : [b.literal(''), ...few]).reduce((sum, piece) =>
      b.binary('+', sum, piece),
    ),
  );

/** Turns expressions into JavaScript expressions, in the order in which they run. */
export class Emitter {
  readonly meter: Meter;
  /** The variable that holds each hole in scope. */
  holes = new Map<string, string>();
  /** Whether the code being emitted is hoisted, and so sees nothing but the frame. */
  isClosed = false;
  /** The nesting that the frame already accounts for when the code being emitted runs. */
  base: Nesting = { depth: 0, recursion: 0 };

  constructor(readonly unit: Unit) {
    this.meter = new Meter(unit);
  }

  /** Text or an unprinted number. */
  value(expression: Expression): js.Expression {
    const constant = constantText(expression);
    if (constant !== undefined) return b.literal(CANONICAL_NUMBER.test(constant) ? Number(constant) : constant);
    let pieces: js.Expression[] = [];
    for (const part of expression) {
      if (part.kind === 'text') pieces.push(...this.pieces(part.text));
      else if (pieces.length > 0 && listsContents(part))
        pieces = [this.unit.runtime('appendContents', concatenate(pieces), this.part(part))];
      else if (part.kind !== 'trimmed') pieces.push(this.part(part));
    }
    if (pieces.length === 1) return pieces[0];
    return this.unit.runtime(expression.at(-1)?.kind === 'trimmed' ? 'clipTrimmed' : 'clip', concatenate(pieces));
  }

  /** Like `value`, for a reader that would only print a constant number again. */
  text(expression: Expression): js.Expression {
    const constant = constantText(expression);
    return constant === undefined ? this.value(expression) : b.literal(constant);
  }

  /** Always a string. */
  string(expression: Expression): js.Expression {
    const text = this.text(expression);
    const isJoined = expression.filter(({ kind }) => kind !== 'trimmed').length > 1;
    return isString(text) || isJoined || isSurelyText(expression) ? text : this.unit.runtime('text', text);
  }

  /** Like `value`, for a reader that also takes an unprinted list. */
  list(expression: Expression): js.Expression {
    const [only] = expression;
    return expression.length === 1 && only.kind === 'call' ? emitCall(this, only, true) : this.text(expression);
  }

  /** A JavaScript boolean. */
  condition(expression: Expression): js.Expression {
    return this.unit.runtime('isTrue', this.value(expression));
  }

  /** Unparsed softcode as a string, with its holes filled. */
  source(source: string): js.Expression {
    return hasHoles(source) ? concatenate(this.pieces(source)) : b.literal(asGiven(source));
  }

  /** The arguments that tell the runtime how deeply a site is nested. */
  nesting({ depth, recursion }: Nesting): [depth: number, recursion: number] {
    return [depth - this.base.depth, recursion - this.base.recursion];
  }

  /** Compiles and runs `source`, a string, at run time. */
  evaluateLater(source: js.Expression, mode: number, site: Nesting): js.Expression {
    this.meter.forget();
    return this.unit.runtime('evaluate', FRAME, source, ...[mode, ...this.nesting(site)].map(b.literal));
  }

  /** Puts statements in a function of their own, and calls it. */
  subroutine(wanted: string, offset: number, build: () => js.Statement[]): js.Expression {
    const name = this.unit.name(wanted);
    const parameters = [...(this.isClosed ? [FRAME] : this.unit.parameters), ...[...this.holes.values()].map(b.id)];
    this.unit.functions.push(this.unit.at(offset, b.functionDeclaration(name, parameters, build())));
    return b.call(this.unit.at(offset, b.id(name)), ...parameters);
  }

  private pieces(text: string): js.Expression[] {
    return splitHoles(text).flatMap((piece, index) => {
      if (index % 2 === 0) return piece === '' ? [] : b.literal(asGiven(piece));
      return parameterIndex(piece) >= 0
        ? b.index(TEXTS, b.literal(parameterIndex(piece)))
        : b.id(this.holes.get(piece) as string);
    });
  }

  private part(part: Exclude<Part, { kind: 'text' | 'trimmed' }>): js.Expression {
    const { unit } = this;
    switch (part.kind) {
      case 'call':
        return emitCall(this, part, false);
      case 'computed':
        return this.computedCall(part);
      case 'capture':
        return this.capture(part);
      case 'overflow':
        this.meter.forget();
        return unit.runtime('overflow', FRAME);
      case 'traced':
        return unit.runtime(
          'endTrace',
          unit.runtime('beginTrace', FRAME, this.source(part.source)),
          this.value(part.body),
        );
      default: {
        const value = part.kind === 'register' ? emitRegister(this, part.name) : emitSubstitution(this, part);
        return part.capital ? unit.runtime('capitalize', unit.runtime('text', value)) : value;
      }
    }
  }

  private capture({ name, source, mode, ...site }: Capture): js.Expression {
    const isSimple = /^\$(\d|<\w*>)$/.test(source);
    const captured = () => this.unit.runtime('capture', FRAME, this.value(name));
    return b.conditional(
      this.unit.runtime('hasCaptures', FRAME),
      isSimple ? captured() : this.meter.branch(captured),
      isSimple ? b.literal(source) : this.evaluateLater(this.source(source), mode, site),
    );
  }

  private computedCall({ name, source, mode, otherwise, ...site }: ComputedCall): js.Expression {
    const args = [this.value(name), this.source(source), ...[mode, ...this.nesting(site)].map(b.literal)];
    const rest = this.meter.branch(() => (otherwise ? [b.arrow([], this.text(otherwise))] : []));
    return this.unit.runtime('callComputed', FRAME, ...args, ...rest);
  }
}
