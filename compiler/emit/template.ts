import { parse } from 'acorn';
import type * as js from 'estree';

type Holes = Record<string, js.Expression>;

/**
 * Parses fixed JavaScript once, on first use, and returns a function that copies it with every
 * identifier named in `holes` replaced. By convention holes are in capitals.
 */
export function template(code: string): (holes?: Holes) => js.Statement[] {
  let parsed: unknown;
  return (holes = {}) => {
    parsed ??= parse(code, { ecmaVersion: 2022, sourceType: 'module', allowReturnOutsideFunction: true }).body;
    return fill(parsed, holes) as js.Statement[];
  };
}

function fill(node: unknown, holes: Holes): unknown {
  if (Array.isArray(node)) return node.map((child) => fill(child, holes));
  if (typeof node !== 'object' || node === null || node instanceof RegExp) return node;
  const { type, name } = node as js.Identifier;
  if (type === 'Identifier' && Object.hasOwn(holes, name)) return holes[name];
  return Object.fromEntries(Object.entries(node).map(([key, child]) => [key, fill(child, holes)]));
}
