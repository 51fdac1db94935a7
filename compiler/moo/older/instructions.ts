import type { Instruction } from '../bytecode/assembler.ts';
import { EXTENDED_PREFIX, SHORT_SLOTS, VARIABLE_OPCODES } from '../bytecode/opcodes.ts';
import { OLDER_BUILTINS } from './builtin-names.ts';
import type { OlderServer } from './language.ts';

/** LambdaMOO is built without `PUSH_CLEAR`, so every later opcode is lower by this much. */
const CLEARING_OPCODES = SHORT_SLOTS + 1;

/** One of ToastStunt's instructions, as a listing on the older server shows it. */
export function instructionOn(server: OlderServer, instruction: Instruction): Instruction {
  const { name, opcode, operands } = instruction;
  if (name === 'CALL_FUNC') {
    const [callee] = operands;
    return { ...instruction, operands: [{ ...callee, value: OLDER_BUILTINS[server].indexOf(callee.text ?? '') }] };
  }
  if (server === 'stunt' || name.startsWith('NUM ') || opcode[0] < VARIABLE_OPCODES.PUSH_CLEAR) return instruction;
  const first = opcode[0] - CLEARING_OPCODES;
  if (opcode[0] !== EXTENDED_PREFIX)
    return { ...instruction, name: name.replace('PUSH_CLEAR', 'PUSH'), opcode: [first] };
  // It has one instruction for `$`, where the others have three for `^` and `$`.
  return { ...instruction, name: name === 'LAST' ? 'LENGTH' : name, opcode: [first, Math.max(opcode[1] - 2, 0)] };
}
