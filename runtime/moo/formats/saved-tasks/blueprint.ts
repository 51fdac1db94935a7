import type { Program as Tree } from '../../../../compiler/moo/ast.ts';
import { type ResumePoint as Address, layOut, type Vector } from '../../../../compiler/moo/bytecode/layout.ts';
import type { InstructionSet } from '../../../../compiler/moo/bytecode/opcodes.ts';
import type { BodyLayout, ResumePoint } from '../../../../compiler/moo/resume-layout.ts';
import { unparse } from '../../../../compiler/moo/unparse.ts';
import { emit } from '../../code/world-compiler.ts';
import type { Code, Method } from '../../tasks/method.ts';
import { CARRIER_HEADING, Program } from '../../world/program.ts';
import { type ForeignCalls, spellOutForeignCalls } from './foreign-calls.ts';

/** One body of a verb, as we compile it and as ToastStunt does. */
export interface BodyPlan extends BodyLayout {
  readonly vector: Vector;
  /** The names that `Held` variables index. */
  readonly variables: readonly string[];
  readonly foreignCalls: ForeignCalls;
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

/** Saved text is classic MOOcode. That of an extended verb says so, lest a world with `--as` give it an older meaning. */
export function marked(text: string, { options, source }: Program): string {
  const isExtended = options.dialect === 'extended' || source.includes(CARRIER_HEADING);
  return isExtended && !text.includes(CARRIER_HEADING) ? `${text}\n"${CARRIER_HEADING}";` : text;
}

/** `program` is the method's own, or the same in other words. `version` is that of a file being read; without one, the blueprint is for writing. */
export function blueprintOf(
  method: Method,
  program: Program,
  version?: number,
  instructionSet?: InstructionSet,
): Blueprint {
  const tree = program.tree() as Tree;
  const { layouts, variables } = emit({ ...method, program }, tree);
  const foreignCalls = version === undefined ? spellOutForeignCalls(tree) : new Map();
  const { main, forks } = layOut(tree, version, instructionSet);
  const bodies = layouts.map((layout) => ({
    ...layout,
    variables,
    foreignCalls,
    vector: layout.fork ? (forks.get(layout.fork) as Vector) : main,
  }));
  return { source: foreignCalls.size > 0 ? textOf(tree) : program.source, tree, bodies };
}

const canonical = new WeakMap<Code, Blueprint>();

/** For the text that a textdump gets, whose variables may be numbered otherwise than the original's. */
export function canonicalBlueprint(method: Method): Blueprint {
  let blueprint = canonical.get(method.code);
  if (blueprint === undefined) {
    const { program } = method;
    blueprint = blueprintOf(
      method,
      new Program(marked(textOf(program.tree() as Tree), program), {
        forkLine: program.options.forkLine,
        as: program.options.as,
      }),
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

/** Where in ToastStunt's bytecode a frame waits. */
export function addressOf({ vector }: BodyPlan, { node, assigned }: ResumePoint): Address | undefined {
  return assigned && node.kind === 'index' ? vector.storePoints.get(node) : vector.resumePoints.get(node);
}
