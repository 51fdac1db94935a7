/** `%` and `$`. The parser stands just after the sign. */
import { append, appendText, type Expression, textOf } from '../ast.ts';
import { Mode } from '../modes.ts';
import type { Parser } from './expression.ts';

const CONSTANTS = new Map([
  ['', '%'],
  [' ', '% '],
  ['b', ' '],
  ['r', '\n'],
  ['t', '\t'],
]);
const WITHOUT_OPERAND = '0123456789!@#:?~+=acklnopsu';
const WITH_OPERAND = 'i$vwx';

const isDigit = (char: string): boolean => char >= '0' && char <= '9';

const angled = (parser: Parser, mode: number): Expression => parser.expression(mode & ~Mode.stripBraces, '>');

export function parsePercent(parser: Parser, mode: number): Expression {
  const written = parser.take();
  const capital = written >= 'A' && written <= 'Z';
  const code = capital ? written.toLowerCase() : written;
  if (!(mode & Mode.evaluate)) {
    const operand = code !== '' && 'qvwx'.includes(code) ? parser.take() : '';
    const parts = textOf(`%${written}${operand}`);
    if (code === 'q' && operand === '<') append(parts, angled(parser, mode));
    return parts;
  }
  const { recursion } = parser;
  const constant = CONSTANTS.get(code);
  if (constant !== undefined) return textOf(constant);
  if (WITHOUT_OPERAND.includes(code)) return [{ kind: 'substitution', code, operand: '', capital, recursion }];
  if (code !== 'q' && !WITH_OPERAND.includes(code)) return textOf(written);
  const operand = parser.take();
  if (operand === '') return [];
  if (code !== 'q') return [{ kind: 'substitution', code, operand, capital, recursion }];
  if (operand !== '<') return [{ kind: 'register', name: textOf(operand), capital }];
  const name = angled(parser, mode);
  parser.eat('>');
  return [{ kind: 'register', name, capital }];
}

export function parseDollar(parser: Parser, mode: number): Expression {
  const start = parser.at - 1;
  const captures = mode & Mode.dollar && mode & Mode.evaluate;
  if (captures && (isDigit(parser.next) || parser.next === '<')) {
    const isNamed = parser.eat('<');
    const name = isNamed ? angled(parser, mode) : textOf(parser.take());
    if (isNamed) parser.eat('>');
    const { depth, recursion } = parser;
    const source = parser.source.slice(start, parser.at);
    return [{ kind: 'capture', name, source, mode: mode & ~Mode.dollar, depth: depth - 1, recursion }];
  }
  const parts: Expression = [];
  appendText(parts, '$');
  if (parser.next === '<') append(parts, angled(parser, mode));
  return parts;
}
