// V8 takes every binding of a module for changeable, but folds a function's classes and helpers into optimised code as
// constants. So the build moves the code of each shared chunk into a function.
import { parse } from 'acorn';

function* nodesIn(node) {
  yield node;
  for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') yield* nodesIn(child);
}

/** The names in the target of an assignment. Those of members are not variables. */
function namesIn(target) {
  if (target === null || target.type === 'MemberExpression') return [];
  if (target.type === 'Identifier') return [target.name];
  const parts = target.elements ?? target.properties ?? [target.left ?? target.argument ?? target.value];
  return parts.flatMap(namesIn);
}

function targetOf(node) {
  if (node.type === 'UpdateExpression') return node.argument;
  const isLoop = /^For(In|Of)Statement$/.test(node.type) && node.left.type !== 'VariableDeclaration';
  return isLoop || node.type === 'AssignmentExpression' ? node.left : null;
}

/**
 * Gives the chunk with its code in a function, and every statement on its old line and column, so that its source map
 * still holds. Throws if that could change what it does.
 */
export function enclose(text, path) {
  const program = parse(text, { ecmaVersion: 'latest', sourceType: 'module' });
  const imports = program.body.filter(({ type }) => type === 'ImportDeclaration');
  const code = program.body.filter(({ type }) => !/^(Import|Export)/.test(type));
  const exports = program.body.filter(({ type }) => type.startsWith('Export'));
  if (code.length === 0) return text;
  if (exports.some((node) => !node.specifiers?.length || node.source || node.start < code.at(-1).end))
    throw new Error(`${path}: its exports are not one list at its end`);

  // Other chunks get the values that the exports have when this one has loaded. esbuild gives no inner variable the
  // name of a top-level one, so a name is enough to tell.
  const given = exports.flatMap(({ specifiers }) => specifiers);
  const assigned = new Set([...nodesIn(program)].flatMap((node) => namesIn(targetOf(node))));
  const changing = given.find(({ local }) => assigned.has(local.name));
  if (changing)
    throw new Error(`${path}: other chunks would not see changes to ${changing.local.name}; export an object`);

  const textOf = ({ start, end }) => text.slice(start, end);
  const blanked = (node) => textOf(node).replace(/[^\n]/g, ' ');
  const [start, end] = [code[0].start, code.at(-1).end];
  const late = imports.filter((node) => node.start > start);
  let body = text.slice(start, end);
  for (const node of late) body = body.replace(textOf(node), blanked(node));

  const taken = imports.flatMap(({ specifiers }) => specifiers.map(({ local }) => local.name)).join(', ');
  const results = given.map(({ local }) => `${local.name}$`);
  const exported = given.map(({ exported }, position) => `${results[position]} as ${exported.name}`);
  // The function opens at the end of the line before the code, in place of any comment there.
  const head = text.slice(0, start).replace(/(\/\/[^\n]*)?\n$/, '');
  return [
    `${head}const [${results}] = (function (${taken}) {${start > 0 ? '\n' : ''}${body}`,
    `return [${given.map(({ local }) => local.name)}];\n})(${taken});`,
    ...late.map(textOf),
    `export { ${exported.join(', ')} };`,
    text.slice((exports.at(-1) ?? code.at(-1)).end),
  ].join('\n');
}
