/**
 * Compiling costs a hundred times what an interpreter's parser does, so text that is made afresh again and again
 * avoids it: a lone value is built directly, and texts of one shape share one function.
 */
import { LRUCache } from 'lru-cache';
import type { Expression, Literal, Program as Tree } from '../../../compiler/moo/ast.ts';
import { patternOf, type Shape, standInsOf } from '../../../compiler/moo/shape.ts';
import type { Frame } from '../tasks/frame.ts';
import type { Code } from '../tasks/method.ts';
import {
  checkList,
  checkMap,
  EMPTY_MAP,
  ERRORS,
  Float,
  isKey,
  List,
  limits,
  listOf,
  MooMap,
  mapSet,
  type Value,
} from '../values/index.ts';
import type { World } from '../world/world.ts';

const MOST_SHAPES = 500;
const MOST_SHAPE_BYTES = 2 ** 20;
/** Code that runs this often is worth compiling with its literals in place. */
export const HOT_RUNS = 200;

/** Shared code, with the literals of one text. */
export interface LiftedCode extends Code {
  readonly literals: readonly Value[];
  runs: number;
}

/** Shared code calls this as it starts. */
export function literalsOf({ method }: Frame): readonly Value[] {
  const code = method.code as LiftedCode;
  if (++code.runs === HOT_RUNS) {
    for (const verb of method.definer.record?.verbs ?? []) if (verb.method === method) verb.method = null;
    method.program.isHot = true;
  }
  return code.literals;
}

interface Template {
  readonly code: Code;
  readonly standIns: readonly Literal[];
}

/** Parses a pattern, and compiles it once its stand-ins are known. */
export interface PatternCompiler {
  parse(pattern: string): Tree | null;
  compile(tree: Tree, lifted: ReadonlyMap<Expression, number>): Code;
}

export class Shapes {
  private readonly known = new LRUCache<string, Template | 'seen' | 'unshareable'>({
    max: MOST_SHAPES,
    maxSize: MOST_SHAPE_BYTES,
    sizeCalculation: (_entry, key) => key.length + 1,
  });

  constructor(private readonly world: World) {}

  /** Code for a text of this shape, if that has been compiled. */
  find(shape: Shape): LiftedCode | null {
    const template = this.known.get(shape.key);
    return typeof template === 'object' ? this.fill(template, shape) : null;
  }

  /** For a text that is known to compile. Null the first time that its shape is met, when it gets code of its own. */
  share(shape: Shape, compiler: PatternCompiler): LiftedCode | null {
    const state = this.known.get(shape.key);
    if (state === undefined) this.known.set(shape.key, 'seen');
    if (state !== 'seen') return this.find(shape);
    const tree = compiler.parse(patternOf(shape));
    const standIns = tree && standInsOf(tree, shape.literals.length);
    if (tree === null || standIns === null) {
      this.known.set(shape.key, 'unshareable');
      return null;
    }
    const template = {
      code: compiler.compile(tree, new Map(standIns.map((node, position) => [node, position]))),
      standIns,
    };
    this.known.set(shape.key, template);
    return this.fill(template, shape);
  }

  clear(): void {
    this.known.clear();
  }

  private fill({ code, standIns }: Template, shape: Shape): LiftedCode {
    const literals: Value[] = shape.literals;
    for (let position = 0; position < literals.length; position++) {
      const literal = literals[position];
      if (typeof literal !== 'number') continue;
      const { kind, value } = standIns[position];
      const signed = (value as number) < 0 ? 0 - literal : literal;
      literals[position] = kind === 'object' ? this.world.obj(signed) : signed;
    }
    // Each text needs a `Code` of its own, since its resumable form and its saved form are kept by that.
    return { direct: code.direct, variables: code.variables, literals, runs: 0 };
  }
}

/** The code of `return VALUE;` where the value is written out in full. Null for any other program. */
export function constantCode(world: World, { body }: Tree): Code | null {
  const [statement] = body;
  if (body.length !== 1 || statement.kind !== 'return' || statement.value === null) return null;
  let ticks = 0;
  let zero: number | undefined;
  const build = (node: Expression): Value | undefined => {
    switch (node.kind) {
      case 'int':
      case 'string':
        return node.value;
      case 'float':
        // ToastStunt pools equal literals, so the first of 0.0 and -0.0 stands for both.
        if (node.value === 0) zero ??= node.value;
        return new Float(node.value === 0 ? (zero as number) : node.value);
      case 'object':
        return world.obj(node.value);
      case 'error':
        return ERRORS[node.value];
      case 'list': {
        const items: Value[] = [];
        for (const { value, splice } of node.items) {
          const item = splice ? undefined : build(value);
          if (item === undefined) return undefined;
          items.push(item);
        }
        if (items.length > 0) ticks++;
        return listOf(items);
      }
      case 'map': {
        let map = EMPTY_MAP;
        for (const entry of node.entries) {
          const [value, key] = [build(entry.value), build(entry.key)];
          if (value === undefined || key === undefined || !isKey(key)) return undefined;
          map = mapSet(map, key, value);
        }
        return map;
      }
      default:
        return undefined;
    }
  };
  const value = build(statement.value);
  if (value === undefined) return null;
  const direct = (): Value => {
    limits.ticks -= ticks;
    if (value instanceof List) return value.length > 1 ? checkList(value) : value;
    return value instanceof MooMap ? checkMap(value) : value;
  };
  return { direct, variables: ['args'] };
}
