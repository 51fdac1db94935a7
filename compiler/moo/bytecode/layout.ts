/**
 * Where ToastStunt's bytecode would put each part of a program. We never run it: `disassemble()` lists it, and a
 * textdump records a suspended task by these addresses.
 */
import type { Fork, Index, Literal, LoopExit, Program, Statement } from '../ast.ts';
import { Format } from '../parse/tokens.ts';
import type { Code, Pools } from './assembler.ts';
import type { HandlerNode, Site, WaitingNode } from './expressions.ts';
import { TOASTSTUNT } from './opcodes.ts';
import { StatementLayout } from './statements.ts';

export type { HandlerNode, WaitingNode };

export const MAIN_VECTOR = -1;

export interface ResumePoint {
  /** Just after the instruction. */
  readonly pc: number;
  /** The instruction itself. */
  readonly errorPc: number;
  /** How many values are on the operand stack while the call is out. */
  readonly depth: number;
}

export interface Vector extends Code {
  /** `MAIN_VECTOR`, or the number of a fork. A fork is numbered after those inside it. */
  readonly index: number;
  /**
   * An `Index` is here for its read, which on a waif calls `:_index`; an `Assignment` to an index, for its first
   * store. ToastStunt writes tasks parked at either, but loads only those parked at a call.
   */
  readonly resumePoints: ReadonlyMap<WaitingNode, ResumePoint>;
  /** The store into each `Index` of an assignment's target, which on a waif calls `:_set_index`. */
  readonly storePoints: ReadonlyMap<Index, ResumePoint>;
  /** The address that lies on the stack: above the codes of an arm or a catch, or as the marker of a `finally`. */
  readonly handlers: ReadonlyMap<HandlerNode, number>;
  /** What the stack holds as `{depth, pc}` while a `finally` runs on the way out of a loop. */
  readonly exits: ReadonlyMap<LoopExit, { readonly depth: number; readonly pc: number }>;
}

export interface BytecodeLayout {
  readonly main: Vector;
  /** In the order of their numbers. */
  readonly forks: ReadonlyMap<Fork, Vector>;
  /** The constants that are no opcodes. Null is the unset value. */
  readonly literals: readonly (Literal | null)[];
}

/** The format in which each predefined variable from `INT` on appeared. */
const LATER_VARIABLES = [3, 3, 7, 13, 14, 17, 17, 17];

function mapValues<Key, From, To>(map: Map<Key, From>, convert: (value: From) => To): Map<Key, To> {
  return new Map(Array.from(map, ([key, value]) => [key, convert(value)]));
}

function resumePoint({ instruction, depth }: Site): ResumePoint {
  return { pc: instruction.pc + 1 + instruction.operands.length, errorPc: instruction.pc, depth };
}

/** `version` is the language version that ToastStunt compiled the program with. */
export function layOut(program: Program, version: number = Format.latest, instructionSet = TOASTSTUNT): BytecodeLayout {
  const missingSlots = LATER_VARIABLES.filter((since) => since > version).length;
  const pools: Pools = {
    instructionSet,
    literals: new Map(),
    literalNodes: [],
    variables: program.variables,
    missingSlots,
    forks: 0,
    variableOperands: 0,
  };
  const forks = new Map<Fork, Vector>();

  function vector(body: Statement[], isMain: boolean): Vector {
    const layout = new StatementLayout(pools, (node) => {
      forks.set(node, vector(node.body, false));
      return pools.forks++;
    });
    layout.block(body);
    return {
      ...layout.finish(),
      index: isMain ? MAIN_VECTOR : pools.forks,
      resumePoints: mapValues(layout.sites, resumePoint),
      storePoints: mapValues(layout.stores, resumePoint),
      handlers: mapValues(layout.handlers, ({ value }) => value),
      exits: mapValues(layout.exits, ({ depth, target }) => ({ depth, pc: target.value })),
    };
  }

  return { main: vector(program.body, true), forks, literals: pools.literalNodes };
}

/** The vector that a saved task names by its number. */
export function vectorAt({ main, forks }: BytecodeLayout, index: number): Vector | undefined {
  return index === MAIN_VECTOR ? main : [...forks.values()].find((vector) => vector.index === index);
}
