/** The first parenthesis of an expression, which calls the function that the text before it names. */
import { append, type Call, constantText, type Deferred, type Expression, staticText, textOf } from '../ast.ts';
import { LOOP_TOKENS, SWITCH_TOKENS } from '../holes.ts';
import { Mode } from '../modes.ts';
import { arityError, functionName, notFoundError, type Signature } from '../signature.ts';
import { Parser } from './expression.ts';

const RECURSION_LIMIT = '#-1 FUNCTION RECURSION LIMIT EXCEEDED';
const EVALUATING = Mode.compress | Mode.evaluate | Mode.functionCheck;
/** These never evaluate their arguments as they stand. */
const UNPARSED = new Set(['@@', 'fn']);

/** The parser stands just after the parenthesis. Returns what replaces `before`. */
export function parseCall(parser: Parser, before: Expression, outerMode: number): Expression {
  const mode = outerMode & ~(Mode.functionCheck | Mode.builtinOnly);
  const written = constantText(before);
  if (written === undefined) return parseComputedCall(parser, before, outerMode);
  const name = functionName(written);
  const start = parser.at - 1 - written.length;
  const signature = name.includes(' ') ? undefined : parser.state.lookUp(name, (outerMode & Mode.builtinOnly) !== 0);
  if (!signature && !(mode & Mode.mandatory)) {
    const looksLikeCall =
      parser.depth > 1 && /^[a-z]\w*$/i.test(written) && !/^e?s\)/.test(parser.source.substr(parser.at, 3));
    if (looksLikeCall)
      parser.report(start, 'unknown-function', `${written}() is not a known function, so it is left as text`);
    append(before, parser.parenthesized(mode));
    return before;
  }
  if (!signature) {
    parser.report(start, 'unknown-function', `${written}() is not a built-in function or a known @function`);
    if (outerMode & Mode.builtinOnly) return skipArguments(parser, notFoundError(name));
    // The error names the likeliest function, which depends on all that exist when the call is made.
    return parseComputedCall(parser, before, outerMode);
  }
  parser.state.recursion = Math.max(parser.state.recursion, parser.recursion + 1);
  if (parser.recursion + 1 >= parser.state.recursionLeft) return skipArguments(parser, RECURSION_LIMIT);
  return parseKnownCall(parser, signature, mode & ~Mode.mandatory, start);
}

function skipArguments(parser: Parser, error: string): Expression {
  const wasOverflowed = parser.overflowed;
  parser.expression(Mode.raw, ')');
  parser.eat(')');
  return parser.overflowed && !wasOverflowed ? [...textOf(error), { kind: 'overflow' }] : textOf(error);
}

function parseComputedCall(parser: Parser, name: Expression, mode: number): Expression {
  const start = parser.at - 1;
  const { depth, recursion } = parser;
  let otherwise: Expression | undefined;
  let after: Expression = [];
  if (mode & Mode.mandatory) after = skipArguments(parser, '');
  else otherwise = parser.parenthesized(mode & ~(Mode.functionCheck | Mode.builtinOnly));
  // No function has a space in its name.
  if (otherwise && name.some((part) => part.kind === 'text' && part.text.includes(' '))) {
    append(name, otherwise);
    return name;
  }
  const source = parser.source.slice(start, parser.at);
  return [{ kind: 'computed', name, source, mode, otherwise, depth: depth - 1, recursion }, ...after];
}

function parseKnownCall(parser: Parser, signature: Signature, mode: number, start: number): Expression {
  const { passing, min, max, greedy } = signature;
  const isDeferred = passing === 'lazy' || passing === 'literal';
  const argumentMode = isDeferred
    ? (mode & ~EVALUATING) | (passing === 'literal' ? Mode.literal : 0)
    : mode | EVALUATING;
  const wasOverflowed = parser.overflowed;
  const args: Expression[] = [];
  const starts: number[] = [];
  do {
    starts.push(parser.at);
    const takesCommas = greedy && args.length + 1 >= max;
    args.push(parser.expression(argumentMode, takesCommas ? ')' : ',)', takesCommas ? signature.name : undefined));
  } while (parser.eat(','));
  const name = parser.source.slice(start, starts[0] - 1);
  if (!parser.eat(')')) parser.report(start, 'unbalanced-bracket', `the parenthesis of ${name}() is never closed`);
  if (min === 0 && args.length === 1 && args[0].length === 0) args.pop();
  if (args.length < min || args.length > max) {
    const expectation = arityError(signature, args.length).replace(/^.*\) /, '');
    parser.report(start, 'argument-count', `${name}() ${expectation.toLowerCase()}`);
  }
  const innerMode = (mode & Mode.userFunction) | Mode.normal;
  const sources = isDeferred ? args.map(rawText) : [];
  const deferred = sources.map((source, index) =>
    parseDeferred(parser, signature, source, starts[index], innerMode, splicedTokens(signature, index, args.length)),
  );
  const { depth, recursion } = parser;
  const offset = parser.place(start);
  const call: Call = { kind: 'call', signature, args, deferred, mode: innerMode, depth, recursion, offset };
  if (!isDeferred) return [call];
  return parser.overflowed && !wasOverflowed ? [{ kind: 'overflow' }, call] : [call];
}

const rawText = (parts: Expression): string =>
  staticText(parts) ?? parts.map((part) => (part.kind === 'text' ? part.text : '')).join('');

/** The tokens that a function splices into one of its arguments, if the compiler does the splicing. */
function splicedTokens({ builtin }: Signature, index: number, count: number): readonly string[] | undefined {
  if (builtin === 'iter') return index === 1 ? LOOP_TOKENS : undefined;
  const isBranch = index > 0 && (index % 2 === 0 || index === count - 1);
  return builtin === 'switch' && isBranch ? SWITCH_TOKENS : undefined;
}

function parseDeferred(
  parser: Parser,
  signature: Signature,
  source: string,
  start: number,
  mode: number,
  tokens: readonly string[] | undefined,
): Deferred {
  if (signature.passing === 'literal' || UNPARSED.has(signature.builtin ?? ''))
    return { source, mode, body: undefined };
  const punched = tokens ? parser.state.holes.punch(source, tokens) : { source, holes: undefined };
  if (!punched) return { source, mode, body: undefined };
  const strippedBrace = parser.source[start] === '{' && source[0] !== '{' ? 1 : 0;
  const offset = parser.place(start) + strippedBrace;
  const inner = new Parser(punched.source, parser.state, offset, parser.depth, parser.recursion + 1, parser.overflowed);
  return { source, mode, body: inner.expression(mode, ''), holes: punched.holes };
}
