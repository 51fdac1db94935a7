import type { Expression, Slot, Statement } from '../ast.ts';
import type { VerbOptions } from './options.ts';
import { includes, join, type Type } from './types.ts';

/** The type of each variable at one place, by slot; null where control cannot come. */
export type State = Type[] | null;

/** What inference learned about one body. */
export interface Facts {
  /** For a variable, before the check that it is set. */
  readonly types: Map<Expression, Type>;
  readonly reachable: Set<Statement>;
  /** By slot: every kind that the body assigns to it. */
  readonly assignedKinds: number[];
}

export interface LoopExits {
  readonly names: (Slot | null)[];
  atBreak: State;
  atContinue: State;
}

export function joinStates(a: State, b: State, combine: (a: Type, b: Type) => Type = join): State {
  if (a === null || b === null) return (a ?? b)?.slice() ?? null;
  return a.map((type, slot) => (type === b[slot] ? type : combine(type, b[slot])));
}

export function stateIncludes(outer: State, inner: State): boolean {
  return inner === null || (outer !== null && inner.every((type, slot) => includes(outer[slot], type)));
}

/** The cursor of a forward pass over one body. */
export class Flow {
  /** Grows with each statement analysed, and with the number of variables. */
  effort = 0;
  readonly facts: Facts;
  readonly loops: LoopExits[] = [];
  /** For each open handler, every state that it could be entered in. */
  readonly handlers: Type[][] = [];
  /** The types of the values that `$` could refer to, innermost last. */
  readonly indexed: Type[] = [];

  constructor(
    readonly options: VerbOptions,
    public state: State,
  ) {
    this.facts = { types: new Map(), reachable: new Set(), assignedKinds: state?.map(() => 0) ?? [] };
  }

  /** Expressions are analysed only where control can come. */
  get variables(): Type[] {
    return this.state as Type[];
  }

  assign(slot: Slot, type: Type): void {
    this.variables[slot] = type;
    this.facts.assignedKinds[slot] |= type.kinds;
    for (const states of this.handlers) states[slot] = join(states[slot], type);
  }

  /** Analyses `body`, and gives the state in which an error could leave it. */
  guarded(body: () => void): Type[] {
    const states = this.variables.slice();
    this.handlers.push(states);
    body();
    this.handlers.pop();
    return states;
  }
}
