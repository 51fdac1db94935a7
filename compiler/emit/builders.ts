/** Short constructors for ESTree nodes. Import as `import * as b`. */
import type * as js from 'estree';
import type { Position } from './diagnostics.ts';

export const id = (name: string): js.Identifier => ({ type: 'Identifier', name });

const toExpression = (value: js.Expression | string): js.Expression => (typeof value === 'string' ? id(value) : value);
const toPattern = (value: js.Pattern | string): js.Pattern => (typeof value === 'string' ? id(value) : value);

/** The only way for a user's text to enter generated code, besides `mangle`. */
export function literal(value: string | number | bigint | boolean | null): js.Expression {
  if (typeof value === 'number' && (value < 0 || Object.is(value, -0))) return unary('-', literal(-value));
  if (typeof value !== 'bigint') return { type: 'Literal', value };
  return value < 0n ? unary('-', literal(-value)) : { type: 'Literal', value, bigint: String(value) };
}

export const undefinedValue = (): js.Identifier => id('undefined');

export function array(elements: (js.Expression | js.SpreadElement)[]): js.ArrayExpression {
  return { type: 'ArrayExpression', elements };
}

/** An object literal. The keys are ours, never a user's. */
export function object(fields: Record<string, js.Expression | undefined>): js.ObjectExpression {
  const properties: js.Property[] = [];
  for (const [name, value] of Object.entries(fields)) {
    if (value) properties.push(property(name, value));
  }
  return { type: 'ObjectExpression', properties };
}

export function objectPattern(names: Iterable<string>): js.ObjectPattern {
  return { type: 'ObjectPattern', properties: [...names].map((name) => property(name, id(name))) };
}

function property<V extends js.Expression>(name: string, value: V) {
  const shorthand = value.type === 'Identifier' && value.name === name;
  return { type: 'Property', key: id(name), value, kind: 'init', method: false, computed: false, shorthand } as const;
}

export const spread = (argument: js.Expression): js.SpreadElement => ({ type: 'SpreadElement', argument });

export function member(target: js.Expression | string, name: string): js.MemberExpression {
  return {
    type: 'MemberExpression',
    object: toExpression(target),
    property: id(name),
    computed: false,
    optional: false,
  };
}

export function index(target: js.Expression | string, key: js.Expression): js.MemberExpression {
  return { type: 'MemberExpression', object: toExpression(target), property: key, computed: true, optional: false };
}

export function call(callee: js.Expression | string, ...args: (js.Expression | js.SpreadElement)[]): js.CallExpression {
  return { type: 'CallExpression', callee: toExpression(callee), arguments: args, optional: false };
}

export function construct(callee: js.Expression | string, ...args: js.Expression[]): js.NewExpression {
  return { type: 'NewExpression', callee: toExpression(callee), arguments: args };
}

export function unary(operator: js.UnaryOperator, argument: js.Expression): js.UnaryExpression {
  return { type: 'UnaryExpression', operator, prefix: true, argument };
}

export function not(argument: js.Expression): js.Expression {
  if (argument.type === 'BinaryExpression' && (argument.operator === '===' || argument.operator === '!==')) {
    return { ...argument, operator: argument.operator === '===' ? '!==' : '===' };
  }
  return unary('!', argument);
}

export function binary(operator: js.BinaryOperator, left: js.Expression, right: js.Expression): js.BinaryExpression {
  return { type: 'BinaryExpression', operator, left, right };
}

export function logical(operator: js.LogicalOperator, left: js.Expression, right: js.Expression): js.LogicalExpression {
  return { type: 'LogicalExpression', operator, left, right };
}

export function conditional(test: js.Expression, consequent: js.Expression, alternate: js.Expression): js.Expression {
  return { type: 'ConditionalExpression', test, consequent, alternate };
}

export function assign(
  target: js.Pattern | string,
  right: js.Expression,
  operator: js.AssignmentOperator = '=',
): js.AssignmentExpression {
  return { type: 'AssignmentExpression', operator, left: toPattern(target), right };
}

export function increment(argument: js.Expression): js.UpdateExpression {
  return { type: 'UpdateExpression', operator: '++', prefix: false, argument };
}

export const sequence = (...expressions: js.Expression[]): js.Expression => sequenceOf(expressions);

export function sequenceOf(expressions: js.Expression[]): js.Expression {
  return expressions.length === 1 ? expressions[0] : { type: 'SequenceExpression', expressions };
}

export function yieldValue(argument: js.Expression | null, delegate = false): js.YieldExpression {
  return { type: 'YieldExpression', argument, delegate };
}

export function arrow(
  params: (js.Pattern | string)[],
  body: js.Expression | js.Statement[],
): js.ArrowFunctionExpression {
  const expression = !Array.isArray(body);
  return {
    type: 'ArrowFunctionExpression',
    params: params.map(toPattern),
    body: expression ? body : block(body),
    expression,
  };
}

export function functionExpression(
  name: string | null,
  params: (js.Pattern | string)[],
  body: js.Statement[],
  generator = false,
): js.FunctionExpression {
  return {
    type: 'FunctionExpression',
    id: name ? id(name) : null,
    params: params.map(toPattern),
    body: block(body),
    generator,
  };
}

/** Prints the function in parentheses. V8 then compiles it with the code around it, instead of parsing it twice. */
export function eager(node: js.FunctionExpression): js.FunctionExpression {
  return Object.assign(node, { isEager: true });
}

export function functionDeclaration(
  name: string,
  params: (js.Pattern | string)[],
  body: js.Statement[],
  generator = false,
): js.FunctionDeclaration {
  return { type: 'FunctionDeclaration', id: id(name), params: params.map(toPattern), body: block(body), generator };
}

export const statement = (expression: js.Expression): js.ExpressionStatement => ({
  type: 'ExpressionStatement',
  expression,
});

export const block = (body: js.Statement[]): js.BlockStatement => ({ type: 'BlockStatement', body });

export function declare(
  kind: 'let' | 'const' | 'var',
  bindings: [name: js.Pattern | string, initial?: js.Expression][],
): js.VariableDeclaration {
  const declarations = bindings.map(
    ([name, init]): js.VariableDeclarator => ({ type: 'VariableDeclarator', id: toPattern(name), init }),
  );
  return { type: 'VariableDeclaration', kind, declarations };
}

export function constant(name: js.Pattern | string, initial: js.Expression): js.VariableDeclaration {
  return declare('const', [[name, initial]]);
}

/** A constant that inner functions read. V8 tests a `const` for being initialised at each such read, and not a `var`. */
export function fixed(name: js.Pattern | string, initial: js.Expression): js.VariableDeclaration {
  return declare('var', [[name, initial]]);
}

/** An `if`; an alternate that is one `if` prints as `else if`. */
export function when(test: js.Expression, consequent: js.Statement[], alternate: js.Statement[] = []): js.IfStatement {
  const chained = alternate.length === 1 && alternate[0].type === 'IfStatement';
  const otherwise = chained ? alternate[0] : alternate.length > 0 ? block(alternate) : null;
  return { type: 'IfStatement', test, consequent: block(consequent), alternate: otherwise };
}

/** An `if` that prints on one line. */
export function guard(test: js.Expression, consequent: js.Statement): js.IfStatement {
  return { type: 'IfStatement', test, consequent, alternate: null };
}

export function whileLoop(test: js.Expression, body: js.Statement[]): js.WhileStatement {
  return { type: 'WhileStatement', test, body: block(body) };
}

export function forLoop(
  init: js.VariableDeclaration | js.Expression | null,
  test: js.Expression | null,
  update: js.Expression | null,
  body: js.Statement[],
): js.ForStatement {
  return { type: 'ForStatement', init, test, update, body: block(body) };
}

export function labelled(label: string, body: js.Statement): js.LabeledStatement {
  return { type: 'LabeledStatement', label: id(label), body };
}

export const breakTo = (label?: string): js.BreakStatement => ({
  type: 'BreakStatement',
  label: label ? id(label) : null,
});

export function continueTo(label?: string): js.ContinueStatement {
  return { type: 'ContinueStatement', label: label ? id(label) : null };
}

export const returns = (argument: js.Expression | null = null): js.ReturnStatement => ({
  type: 'ReturnStatement',
  argument,
});

export function tryCatch(body: js.Statement[], parameter: string, handler: js.Statement[]): js.TryStatement {
  return {
    type: 'TryStatement',
    block: block(body),
    handler: { type: 'CatchClause', param: id(parameter), body: block(handler) },
  };
}

export function importNames(names: Iterable<string>, from: string): js.ImportDeclaration {
  const specifiers = [...names].map(
    (name): js.ImportSpecifier => ({ type: 'ImportSpecifier', imported: id(name), local: id(name) }),
  );
  return { type: 'ImportDeclaration', specifiers, source: { type: 'Literal', value: from }, attributes: [] };
}

export function importDefault(name: string, from: string): js.ImportDeclaration {
  const specifiers: js.ImportDefaultSpecifier[] = [{ type: 'ImportDefaultSpecifier', local: id(name) }];
  return { type: 'ImportDeclaration', specifiers, source: { type: 'Literal', value: from }, attributes: [] };
}

export function exportNames(names: readonly string[]): js.ExportNamedDeclaration {
  const specifiers = names.map(
    (name): js.ExportSpecifier => ({ type: 'ExportSpecifier', local: id(name), exported: id(name) }),
  );
  return { type: 'ExportNamedDeclaration', specifiers, attributes: [] };
}

export const program = (body: js.Program['body']): js.Program => ({ type: 'Program', sourceType: 'module', body });

/** Ties a node to the place that it was compiled from, for the source map. */
export function at<N extends js.Node>(position: Position, node: N): N {
  const start = { line: position.line, column: position.column - 1 };
  node.loc = { start, end: start };
  return node;
}
