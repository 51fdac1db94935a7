import type { Assignment, Binary, BuiltinCall, Conditional, Expression, Logical, Scatter } from '../ast.ts';
import { olderBinaryType, olderUnaryType } from '../older/types.ts';
import { LARGEST_LIFTED } from '../shape.ts';
import { chainOf, childExpressions, type Link, someExpression } from '../walk.ts';
import { type Flow, joinStates, type State } from './flow.ts';
import { binaryType, elementType, keyType, rangeType, unaryType, updatedType } from './operator-types.ts';
import {
  ANY,
  ERR,
  FLOAT,
  INT,
  intBetween,
  is,
  isSafeInt,
  join,
  Kind,
  LIST,
  MAP,
  mayBe,
  OBJ,
  RESULT_TYPES,
  STR,
  type Type,
  whenSet,
} from './types.ts';
import { rootOf } from './usage.ts';

/** Records the expression's type and applies its assignments. */
export function infer(flow: Flow, node: Expression): Type {
  if (node.kind === 'variable') {
    const type = flow.variables[node.slot];
    flow.facts.types.set(node, type);
    if (!mayBe(type, Kind.UNSET)) return type;
    if (!flow.options.debug) return ANY;
    flow.variables[node.slot] = whenSet(type);
    return whenSet(type);
  }
  const type = inferOperation(flow, node);
  flow.facts.types.set(node, type);
  return type;
}

/** Without the `d` flag, whatever can fail may give an error instead. */
function fallible(flow: Flow, type: Type): Type {
  return flow.options.debug ? type : ANY;
}

function inferOperation(flow: Flow, node: Exclude<Expression, { kind: 'variable' }>): Type {
  switch (node.kind) {
    case 'int':
      if (flow.options.lifted?.has(node))
        return node.value < 0 ? intBetween(-LARGEST_LIFTED, 0) : intBetween(0, LARGEST_LIFTED);
      return typeof node.value === 'number' ? intBetween(node.value, node.value) : INT;
    case 'float':
      return FLOAT;
    case 'string':
      return STR;
    case 'object':
      return OBJ;
    case 'error':
      return ERR;
    case 'first':
    case 'last':
      return fallible(flow, keyType(flow.indexed.at(-1) ?? ANY));
    case 'index':
      return fallible(flow, elementType(inferBrackets(flow, infer(flow, node.base), [node.index])));
    case 'range':
      return fallible(flow, rangeType(inferBrackets(flow, infer(flow, node.base), [node.from, node.to])));
    case 'binary':
    case 'logical':
      return inferChain(flow, node);
    case 'unary': {
      const type = (flow.options.as ? olderUnaryType : unaryType)(node.operator, infer(flow, node.operand));
      return node.operator === '!' ? type : fallible(flow, type);
    }
    case 'conditional':
      return inferChoice(flow, node);
    case 'catch':
      return inferCatch(flow, node);
    case 'assignment':
      return inferAssignment(flow, node);
    case 'scatter':
      return inferScatter(flow, node);
    default: {
      const operands = childExpressions(node).map((child) => infer(flow, child));
      if (node.kind === 'builtinCall') return fallible(flow, builtinType(flow, node, operands));
      return fallible(flow, node.kind === 'list' ? LIST : node.kind === 'map' ? MAP : ANY);
    }
  }
}

function inferBrackets(flow: Flow, base: Type, inside: Expression[]): Type {
  flow.indexed.push(base);
  for (const expression of inside) infer(flow, expression);
  flow.indexed.pop();
  return base;
}

/** Builtins whose result is one of their arguments, or its size. */
const SELECTING = new Set(['min', 'max', 'abs']);

function builtinType(flow: Flow, { name, args }: BuiltinCall, operands: Type[]): Type {
  const signature = flow.options.builtins.get(name);
  if (signature === undefined || signature.waits || flow.options.overridable.has(name)) return ANY;
  // An older server's `abs()` can wrap.
  if (
    SELECTING.has(name) &&
    !(flow.options.as && name === 'abs') &&
    operands.length > 0 &&
    !args.some(({ splice }) => splice)
  ) {
    const all = operands.reduce(join);
    if (isSafeInt(all)) return name === 'abs' ? intBetween(0, Math.max(-all.low, all.high)) : all;
    if (is(operands[0], Kind.INT) || is(operands[0], Kind.FLOAT)) return is(operands[0], Kind.INT) ? INT : FLOAT;
  }
  return RESULT_TYPES[signature.returns];
}

function inferChoice(flow: Flow, node: Conditional): Type {
  const [whenTrue, whenFalse] = inferTest(flow, node.test);
  flow.state = whenTrue;
  const consequent = infer(flow, node.consequent);
  const afterConsequent = flow.state;
  flow.state = whenFalse;
  const alternate = infer(flow, node.alternate);
  flow.state = joinStates(afterConsequent, flow.state);
  return join(consequent, alternate);
}

function valueType(flow: Flow, node: Expression): Type {
  const type = flow.facts.types.get(node) as Type;
  return mayBe(type, Kind.UNSET) ? fallible(flow, whenSet(type)) : type;
}

type Outcomes = [whenTrue: State, whenFalse: State];

function inferChain(flow: Flow, node: Link): Type {
  const outcomes = followChain(flow, node);
  if (outcomes !== null) flow.state = joinStates(...outcomes);
  return flow.facts.types.get(node) as Type;
}

/** Analyses a condition, and gives separate states for when it holds and when it does not. */
export function inferTest(flow: Flow, node: Expression): Outcomes {
  return followChain(flow, node) ?? outcomesOf(flow, node);
}

/** For a condition that has just been analysed. */
function outcomesOf(flow: Flow, node: Expression): Outcomes {
  const states: [Type[], Type[]] = [flow.variables, flow.variables.slice()];
  if (node.kind === 'binary' && flow.options.debug) narrow(flow, node, states);
  return states;
}

/** Gives the outcomes if the last operator is `&&` or `||`, and otherwise null. */
function followChain(flow: Flow, node: Expression): Outcomes | null {
  const [first, links] = chainOf(node);
  let type = infer(flow, first);
  let outcomes: Outcomes | null = null;
  for (const link of links) {
    if (link.kind === 'logical') {
      outcomes = inferRightSide(flow, link, outcomes ?? outcomesOf(flow, link.left));
      type = join(valueType(flow, link.left), valueType(flow, link.right));
    } else {
      if (outcomes !== null) flow.state = joinStates(...outcomes);
      outcomes = null;
      type = inferBinary(flow, link, type);
    }
    flow.facts.types.set(link, type);
  }
  return outcomes;
}

function inferRightSide(flow: Flow, { operator, right }: Logical, [leftTrue, leftFalse]: Outcomes): Outcomes {
  const isAnd = operator === '&&';
  flow.state = isAnd ? leftTrue : leftFalse;
  const [rightTrue, rightFalse] = inferTest(flow, right);
  return isAnd ? [rightTrue, joinStates(leftFalse, rightFalse)] : [joinStates(leftTrue, rightTrue), rightFalse];
}

function inferBinary(flow: Flow, node: Binary, left: Type): Type {
  const typeOf = flow.options.as ? olderBinaryType : binaryType;
  const type = typeOf(node.operator, left, infer(flow, node.right));
  return node.operator === '==' || node.operator === '!=' ? type : fallible(flow, type);
}

/** `i < n` bounds `i`, which is what lets a counter's `i + 1` be plain addition. */
function narrow(flow: Flow, { operator, left, right }: Binary, states: [Type[], Type[]]): void {
  if (left.kind !== 'variable' || !['<', '<=', '>', '>='].includes(operator)) return;
  const limit = valueType(flow, right);
  const type = flow.variables[left.slot];
  const reassigned = type !== flow.facts.types.get(left);
  if (reassigned || !is(limit, Kind.INT) || !mayBe(type, Kind.INT) || assigns(right)) return;
  const [below, above] = operator.startsWith('<') ? states : [states[1], states[0]];
  below[left.slot] = { kinds: Kind.INT, low: type.low, high: Math.max(Math.min(type.high, limit.high), type.low) };
  above[left.slot] = { kinds: Kind.INT, low: Math.min(Math.max(type.low, limit.low), type.high), high: type.high };
}

function assigns(node: Expression): boolean {
  return someExpression(node, ({ kind }) => kind === 'assignment' || kind === 'scatter');
}

function inferCatch(flow: Flow, { codes, body, fallback }: Expression & { kind: 'catch' }): Type {
  for (const { value } of codes ?? []) infer(flow, value);
  let type = ANY;
  const whenCaught = flow.guarded(() => {
    type = infer(flow, body);
  });
  const whenDone = flow.state;
  flow.state = whenCaught;
  type = join(type, fallback ? infer(flow, fallback) : ANY);
  flow.state = joinStates(whenDone, flow.state);
  return type;
}

function inferAssignment(flow: Flow, { target, value }: Assignment): Type {
  if (target.kind === 'variable') {
    const type = infer(flow, value);
    flow.assign(target.slot, type);
    return type;
  }
  // Reading the target visits its parts in the order in which they are evaluated.
  infer(flow, target);
  const type = infer(flow, value);
  if (target.kind === 'property') return fallible(flow, type);
  const root = rootOf(target);
  if (root.kind === 'variable') flow.assign(root.slot, fallible(flow, updatedType(valueType(flow, root))));
  return type;
}

function inferScatter(flow: Flow, { targets, value }: Scatter): Type {
  infer(flow, value);
  const whenRefused = flow.options.debug ? null : flow.variables.slice();
  for (const { mode, slot } of targets) {
    const before = flow.variables[slot];
    flow.assign(slot, mode === 'rest' ? LIST : mode === 'required' ? ANY : join(before, ANY));
  }
  for (const { slot, fallback } of targets) {
    if (fallback === null) continue;
    const whenGiven = flow.variables.slice();
    whenGiven[slot] = ANY;
    flow.assign(slot, infer(flow, fallback));
    flow.state = joinStates(whenGiven, flow.state);
  }
  flow.state = joinStates(whenRefused, flow.state);
  return fallible(flow, LIST);
}
