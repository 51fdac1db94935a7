/** Collects the instructions of one vector, and gives them addresses once the widths of operands are known. */
import type { Literal, Slot } from '../ast.ts';
import { literalText } from '../unparse.ts';
import { PREDEFINED_VARIABLES, type PredefinedVariable } from '../vocabulary.ts';
import {
  type InstructionSet,
  integerOpcode,
  type Mnemonic,
  opcodeBytes,
  SHORT_SLOTS,
  VARIABLE_OPCODES,
} from './opcodes.ts';

export type OperandKind = 'byte' | 'label' | 'literal' | 'fork' | 'variable' | 'stack';

export interface Operand {
  readonly kind: OperandKind;
  /** A label's value is an address, set by `finish`. */
  value: number;
  /** How a listing shows it, if not as its value. */
  readonly text?: string;
}

export interface Instruction {
  name: string;
  opcode: readonly number[];
  readonly operands: readonly Operand[];
  /** Whether a handler is in force. */
  readonly guarded: boolean;
  pc: number;
}

export interface Code {
  readonly instructions: readonly Instruction[];
  /** In bytes. */
  readonly widths: Readonly<Record<OperandKind, number>>;
  readonly maxStack: number;
}

/** What the vectors of a program share. ToastStunt sizes operands by these totals as each vector ends. */
export interface Pools {
  readonly instructionSet: InstructionSet;
  readonly literals: Map<string, Operand>;
  /** In the order of their numbers. Null is the unset value. */
  readonly literalNodes: (Literal | null)[];
  readonly variables: readonly string[];
  /** How many of today's predefined variables the program's language version lacks. */
  readonly missingSlots: number;
  forks: number;
  variableOperands: number;
}

const PASSED_TO_VERBS: PredefinedVariable[] = ['player', 'argstr', 'dobj', 'dobjstr', 'prepstr', 'iobj', 'iobjstr'];
const PASSED_MASK = PASSED_TO_VERBS.reduce((mask, name) => mask | (1 << PREDEFINED_VARIABLES.indexOf(name)), 0);

function widthFor(count: number): number {
  return count <= 0x100 ? 1 : count <= 0x10000 ? 2 : 4;
}

export function label(value = 0): Operand {
  return { kind: 'label', value };
}

export class Assembler {
  /** The height of the operand stack. */
  depth = 0;
  openHandlers = 0;
  private maxStack = 0;
  private highestSlot = 0;
  private readonly instructions: Instruction[] = [];
  /** The index of the instruction that each label stands before. */
  private readonly places = new Map<Operand, number>();

  constructor(readonly pools: Pools) {}

  adjustStack(change: number): void {
    this.depth += change;
    this.maxStack = Math.max(this.maxStack, this.depth);
  }

  emit(name: Mnemonic, stackChange: number, operands: readonly Operand[] = []): Instruction {
    return this.add(name, opcodeBytes(name), stackChange, operands);
  }

  private add(name: string, opcode: readonly number[], change: number, operands: readonly Operand[]): Instruction {
    const instruction = { name, opcode, operands, guarded: this.openHandlers > 0, pc: 0 };
    this.instructions.push(instruction);
    this.adjustStack(change);
    return instruction;
  }

  place(target: Operand): Operand {
    this.places.set(target, this.instructions.length);
    return target;
  }

  private slotNumber(slot: Slot): number {
    return slot < PREDEFINED_VARIABLES.length ? slot : slot - this.pools.missingSlots;
  }

  variable(slot: Slot): Operand {
    const value = this.slotNumber(slot);
    this.pools.variableOperands++;
    this.highestSlot = Math.max(this.highestSlot, value);
    return { kind: 'variable', value, text: this.pools.variables[slot] };
  }

  access(name: 'PUSH' | 'PUT', slot: Slot): void {
    const number = this.slotNumber(slot);
    const opcode = [VARIABLE_OPCODES[name] + Math.min(number, SHORT_SLOTS)];
    const change = name === 'PUSH' ? 1 : 0;
    if (number < SHORT_SLOTS) this.add(`${name} ${this.pools.variables[slot]}`, opcode, change, []);
    else this.add(name, opcode, change, [this.variable(slot)]);
  }

  /** Returns false if the integer is too large to be an opcode. */
  smallInteger(value: number | bigint, stackChange = 1): boolean {
    const opcode = integerOpcode(value, this.pools.instructionSet);
    if (opcode !== null) this.add(`NUM ${value}`, [opcode], stackChange, []);
    return opcode !== null;
  }

  /** Null is the unset value with which a loop's iterator starts. */
  literal(node: Literal | null): void {
    if (node?.kind === 'int' && this.smallInteger(node.value)) return;
    const { literals } = this.pools;
    const key = node ? `${node.kind} ${node.value}` : '';
    let operand = literals.get(key);
    if (!operand) {
      operand = { kind: 'literal', value: literals.size, text: node ? literalText(node) : '<literal type = 6>' };
      literals.set(key, operand);
      this.pools.literalNodes.push(node);
    }
    this.emit('PUSH_LITERAL', 1, [operand]);
  }

  finish(): Code {
    const { instructions, pools, maxStack } = this;
    this.emit('DONE', 0);
    this.markLastReads();
    const widths = {
      byte: 1,
      label: 1,
      stack: 1,
      literal: widthFor(pools.literals.size),
      fork: widthFor(pools.forks),
      variable: widthFor(Math.max(this.highestSlot, pools.variableOperands)),
    };
    if (this.address(widths) > 0x100) widths.label = 2;
    if (this.address(widths) > 0x10000) widths.label = 4;
    widths.stack = widthFor(maxStack);
    this.address(widths);
    for (const [target, index] of this.places) target.value = instructions[index].pc;
    return { instructions, widths, maxStack };
  }

  /** Returns the size of the vector. */
  private address(widths: Code['widths']): number {
    let pc = 0;
    for (const instruction of this.instructions) {
      instruction.pc = pc;
      pc += instruction.opcode.length;
      for (const { kind } of instruction.operands) pc += widths[kind];
    }
    return pc;
  }

  /** A read becomes PUSH_CLEAR when, with no branch between, the variable is next overwritten or the verb ends. */
  private markLastReads(): void {
    let dead = 0;
    for (const instruction of this.instructions.toReversed()) {
      const { name, opcode, operands, guarded } = instruction;
      const read = opcode[0] - VARIABLE_OPCODES.PUSH;
      const written = opcode[0] - VARIABLE_OPCODES.PUT;
      if (operands.some(({ kind }) => kind === 'label' || kind === 'fork')) {
        dead = 0;
      } else if (read >= 0 && read < SHORT_SLOTS && dead & (1 << read)) {
        dead &= ~(1 << read);
        instruction.name = name.replace('PUSH', 'PUSH_CLEAR');
        instruction.opcode = [VARIABLE_OPCODES.PUSH_CLEAR + read];
      } else if (!guarded) {
        if (written >= 0 && written < SHORT_SLOTS) dead |= 1 << written;
        else if (name === 'RETURN' || name === 'RETURN 0' || name === 'DONE') dead = -1;
        else if (name === 'CALL_VERB') dead &= ~PASSED_MASK;
      }
    }
  }
}
