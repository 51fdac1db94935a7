import { GENERATOR, type Generator, generate, type State } from 'astring';
import type * as js from 'estree';
import { SourceMapGenerator } from 'source-map';

/** The text that a program's `loc` fields point into. */
export interface MappedSource {
  /** Relative to the map, or a URL. */
  readonly name: string;
  /** Embedded in the map when given. */
  readonly content?: string;
}

export interface Printed {
  readonly code: string;
  /** A version 3 source map, as JSON. */
  readonly map: string;
}

type NodePrinter = (this: Generator, node: js.Node, state: State) => void;

const STATEMENTS = Object.keys(GENERATOR).filter((type) => /Statement$|^(Variable|Function)Declaration$/.test(type));

const generator: Generator = {
  ...GENERATOR,
  FunctionExpression(node, state) {
    const isEager = 'isEager' in node;
    if (isEager) state.write('(');
    GENERATOR.FunctionExpression.call(this, node, state);
    if (isEager) state.write(')');
  },
};

/** astring maps only names and literals, but debuggers stop at statements. */
const mappingGenerator: Record<string, unknown> = { ...generator };
for (const type of [...STATEMENTS, 'FunctionExpression']) {
  const printNode = mappingGenerator[type] as NodePrinter;
  mappingGenerator[type] = function (this: Generator, node: js.Node, state: State) {
    if (node.loc) state.write('', node);
    printNode.call(this, node, state);
  };
}

export function print(node: js.Node): string {
  return generate(node, { generator });
}

export function printWithMap(node: js.Node, source: MappedSource): Printed {
  const map = new SourceMapGenerator({ file: source.name, skipValidation: true });
  if (source.content !== undefined) map.setSourceContent(source.name, source.content);
  const code = generate(node, { sourceMap: map, generator: mappingGenerator as Generator });
  // astring takes the generator's `file` for the source's name; the field itself is optional.
  return { code, map: JSON.stringify({ ...map.toJSON(), file: undefined }) };
}
