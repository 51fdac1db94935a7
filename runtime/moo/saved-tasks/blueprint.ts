import type { Program as Tree } from '../../../compiler/moo/ast.ts';
import { layOut, type Vector } from '../../../compiler/moo/bytecode/layout.ts';
import type { BodyLayout } from '../../../compiler/moo/resume-layout.ts';
import { unparse } from '../../../compiler/moo/unparse.ts';
import type { Code, Method } from '../code/method.ts';
import { Program } from '../code/program.ts';
import { emit } from '../code/world-compiler.ts';

/** One body of a verb, as we compile it and as ToastStunt does. */
export interface BodyPlan extends BodyLayout {
  readonly vector: Vector;
  /** The names that `Held` variables index. */
  readonly variables: readonly string[];
}

/** Relates a method's resume points to ToastStunt's bytecode for `source`. */
export interface Blueprint {
  readonly source: string;
  readonly tree: Tree;
  /** The verb's own body, then each fork's in source order. */
  readonly bodies: readonly BodyPlan[];
}

export const textOf = (tree: Tree, body = tree.body): string =>
  unparse(tree, { parenthesise: true, indent: false }, body).join('\n');

/** `program` is the method's own, or the same in other words; `version` is the language that ToastStunt reads it in. */
export function blueprintOf(method: Method, program: Program, version?: number): Blueprint {
  const tree = program.tree() as Tree;
  const { layouts, variables } = emit({ ...method, program }, false, tree);
  const { main, forks } = layOut(tree, version);
  const bodies = layouts.map((layout) => ({
    ...layout,
    variables,
    vector: layout.fork ? (forks.get(layout.fork) as Vector) : main,
  }));
  return { source: program.source, tree, bodies };
}

const canonical = new WeakMap<Code, Blueprint>();

/** For the text that a textdump gets, whose variables may be numbered otherwise than the original's. */
export function canonicalBlueprint(method: Method): Blueprint {
  let blueprint = canonical.get(method.code);
  if (blueprint === undefined) {
    const { program } = method;
    blueprint = blueprintOf(
      method,
      new Program(textOf(program.tree() as Tree), { forkLine: program.options.forkLine }),
    );
    canonical.set(method.code, blueprint);
  }
  return blueprint;
}

export function planOf({ bodies }: Blueprint, { fork }: Code): BodyPlan {
  return bodies[fork === undefined ? 0 : fork + 1];
}

/** Why ToastStunt runs a cleanup, as a textdump has it. */
export const Reason = { NORMAL: 0, RAISE: 1, UNCAUGHT: 2, RETURN: 3, EXIT: 5 } as const;
