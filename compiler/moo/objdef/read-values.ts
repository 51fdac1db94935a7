import type { Position } from '../../emit/diagnostics.ts';
import type { Integer } from '../ast.ts';
import { parseInteger } from '../parse/lexer.ts';
import { ERROR_NAMES } from '../vocabulary.ts';
import { type Datum, membersOf } from './description.ts';
import { inPairs } from './pairs.ts';
import { Scanner } from './scanner.ts';

const NUMBER = /[+-]?(?:\d[\d_]*(?:\.[\d_]*)?|\.\d[\d_]*)(?:e[+-]?\d+)?/iy;
const NAME = /[a-z_]\w*/iy;
const ERRORS = new Map<string, number>(ERROR_NAMES.map((name, value) => [name, value]));
const ODD_FLOATS = new Map(Object.entries({ inf: Infinity, '-inf': -Infinity, nan: Number.NaN }));

/** Constants that hold each other twice would otherwise let a few lines describe a value of any size. */
const MAX_VALUES_FROM_CONSTANTS = 1_000_000;

/** Literal values. They are read without recursion, so any depth of nesting is carried. */
export class ValueReader extends Scanner {
  /** By name in upper case. */
  protected readonly constants = new Map<string, Datum>();
  private valuesFromConstants = 0;

  protected value(): Datum {
    const open: { readonly closer: string; readonly members: Datum[] }[] = [];
    for (;;) {
      let value: Datum | null = null;
      const closer = this.accept('{') ? '}' : this.accept('[') ? ']' : null;
      if (closer === null) value = this.atom(open.length > 0);
      else open.push({ closer, members: [] });

      for (let inner = open.at(-1); inner; inner = open.at(-1)) {
        const { closer, members } = inner;
        if (value === null) {
          if (!this.accept(closer)) break;
        } else {
          members.push(value);
          if (closer === ']' && members.length % 2 === 1) {
            this.expect('->');
            break;
          }
          if (this.accept(',')) break;
          this.expect(closer, `\`,' or \`${closer}'`);
        }
        open.pop();
        value = closer === '}' ? members : { kind: 'map', entries: inPairs(members) };
        if (this.accept('=>')) this.refuseExtension('lambdas');
      }
      if (open.length === 0 && value !== null) return value;
    }
  }

  private atom(isMember: boolean): Datum {
    const first = this.peek();
    if (first === '"') return this.string();
    const at = this.position();
    if (this.accept('#')) return this.reference(at);
    const number = this.match(NUMBER)?.replaceAll('_', '');
    if (number !== undefined) return /[.e]/i.test(number) ? this.float(number, at) : this.integer(number, at);
    const name = this.match(NAME);
    if (name !== null) return this.named(name, isMember, at);
    if (first === "'") this.refuseExtension('symbols');
    if (first === '<') this.refuseExtension('flyweights');
    if (isMember && (first === '?' || first === '@')) this.refuseExtension('lambdas');
    return this.unexpected('a value');
  }

  private float(text: string, at: Position): Datum {
    if (!Number.isFinite(Number(text))) this.fail('out-of-range', 'this number is too large for a float', at);
    return { kind: 'float', value: Number(text) };
  }

  private integer(text: string, at: Position): Integer {
    const value = parseInteger(text);
    if (text.length > 18 && (text.length > 64 || BigInt(text) !== BigInt(value))) {
      this.fail('out-of-range', 'this number does not fit in 64 bits', at);
    }
    return value;
  }

  /** What follows a `#`. */
  private reference(at: Position): Datum {
    if (this.match(/[\da-f]{6}-[\da-f]{10}/iy)) this.refuseExtension('objects numbered by UUID', at);
    const number = this.match(/-?\d+/y);
    if (number !== null) return { kind: 'object', id: this.integer(number, at) };
    const word = this.match(/(?:anon|waif)_[\dA-Za-z]+(?:-[\dA-Za-z]+){0,8}|-?inf\b|nan\b/y);
    if (word === null) return this.fail('objdef-syntax', "`#' must be followed by an object's number", at);
    const value = ODD_FLOATS.get(word);
    if (value !== undefined) return { kind: 'float', value };
    const id = word.slice('anon_'.length);
    return word.startsWith('anon') ? { kind: 'anonymous', id } : { kind: 'waif', id };
  }

  private named(name: string, isMember: boolean, at: Position): Datum {
    const key = name.toUpperCase();
    if (key === 'TRUE' || key === 'FALSE') return key === 'TRUE';
    if (key.startsWith('E_')) {
      if (this.peek() === '(') this.refuseExtension('errors with a message', at);
      return { kind: 'error', value: ERRORS.get(key) ?? this.refuseExtension(`custom errors such as ${name}`, at) };
    }
    if (key === 'B' && this.match(/"/y)) this.refuseExtension('binary literals', at);
    if (this.match(/!/y)) this.refuseExtension(`macros such as ${name}!`, at);
    const value = this.constants.get(key);
    if (value !== undefined) return this.charged(value, at);
    if (isMember && this.match(/[^{}\n]{0,200}\}[ \t]*=>/y)) this.refuseExtension('lambdas', at);
    return this.fail('unknown-constant', `the constant ${name} is not defined`, at);
  }

  private charged(constant: Datum, at: Position): Datum {
    const pending = [constant];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      for (const member of membersOf(next) ?? []) {
        if (++this.valuesFromConstants > MAX_VALUES_FROM_CONSTANTS) {
          this.fail('too-large', `constants expand to more than ${MAX_VALUES_FROM_CONSTANTS} values in this file`, at);
        }
        pending.push(member);
      }
    }
    return constant;
  }

  /** Reads a value that `convert` must accept, by returning something other than null. */
  protected typed<Result>(wanted: string, convert: (value: Datum) => Result | null): Result {
    const at = this.here();
    return convert(this.value()) ?? this.fail('wrong-type', `this must be ${wanted}`, at);
  }
}
