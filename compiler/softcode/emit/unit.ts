import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Position } from '../../emit/diagnostics.ts';
import { mangle, NameScope } from '../../emit/names.ts';

/** Every generated function's first parameter. */
export const FRAME = b.id('$');
export const EVALUATION = b.member(FRAME, 'evaluation');
export const LINKER = '$link';
/** For an action list, what binds its commands. */
export const COMMANDS = '$commands';
/** For a skeleton, the array that fills its holes. */
export const TEXTS = b.id('$texts');

/** The parameter of an action list's function. */
export const TASK = b.id('$task');

export const invoke = (target: js.Expression, method: string, ...args: js.Expression[]): js.CallExpression =>
  b.call(b.member(target, method), ...args);

/** The declarations that one piece of softcode compiles to, and the names that they use. */
export class Unit {
  /** What the code takes from the runtime's entry point, where each name starts with `$`. */
  readonly imports = new Set<string>();
  readonly constants: js.Statement[] = [];
  readonly functions: js.Statement[] = [];
  private readonly names = new NameScope();
  private readonly linked = new Map<string, string>();

  constructor(
    /** What every generated function takes. */
    readonly parameters: readonly js.Identifier[],
    private readonly locate?: (offset: number) => Position,
  ) {}

  name(wanted: string): string {
    return this.names.unique(mangle(wanted));
  }

  /** A call to the runtime. */
  runtime(name: string, ...args: js.Expression[]): js.CallExpression {
    this.imports.add(`$${name}`);
    return b.call(`$${name}`, ...args);
  }

  /** A constant that holds `$link.method(...args)`. Equal requests share one. */
  link(wanted: string, method: string, ...args: (string | number)[]): js.Identifier {
    const key = `${method} ${args.join(' ')}`;
    const name =
      this.linked.get(key) ?? this.hoist(wanted, b.call(b.member(LINKER, method), ...args.map(b.literal))).name;
    this.linked.set(key, name);
    return b.id(name);
  }

  hoist(wanted: string, value: js.Expression): js.Identifier {
    const name = this.name(wanted);
    this.constants.push(b.constant(name, value));
    return b.id(name);
  }

  /** Ties `node` to a place in the source, when a map is wanted. */
  at<N extends js.Node>(offset: number, node: N): N {
    return this.locate ? b.at(this.locate(offset), node) : node;
  }
}
