import type { Program } from '../ast.ts';
import { instructionOn } from '../older/instructions.ts';
import { OLDER_FORMATS } from '../older/language.ts';
import { Format } from '../parse/tokens.ts';
import type { Code, Instruction } from './assembler.ts';
import { layOut, MAIN_VECTOR } from './layout.ts';
import { costsTick, LAMBDAMOO, TOASTSTUNT } from './opcodes.ts';

const BYTES_PER_LINE = 5;

/** The lines of ToastStunt's `disassemble()`. */
export function disassemble(program: Program, given: number = Format.latest): string[] {
  const { as } = program;
  const version = as ? Math.min(given, OLDER_FORMATS[as]) : given;
  const { main, forks } = layOut(program, version, as === 'lambdamoo' ? LAMBDAMOO[0] : TOASTSTUNT);
  const lines = [`Language version number: ${version}`, 'First line number: 1'];
  for (const { index, widths, maxStack, instructions } of [main, ...forks.values()]) {
    const title = index === MAIN_VECTOR ? 'Main code vector:' : `Forked code vector ${index}:`;
    lines.push(
      '',
      title,
      '='.repeat(title.length),
      `[Bytes for labels = ${widths.label}, literals = ${widths.literal}, forks = ${widths.fork}, ` +
        `variables = ${widths.variable}, stack refs = ${widths.stack}]`,
      `[Maximum stack size = ${maxStack}]`,
    );
    for (const instruction of instructions)
      list(as ? instructionOn(as, instruction) : instruction, costsTick(instruction.opcode), widths, lines);
  }
  return lines;
}

function list(instruction: Instruction, ticks: boolean, widths: Code['widths'], lines: string[]): void {
  const bytes = [...instruction.opcode];
  for (const { kind, value } of instruction.operands) {
    for (let shift = 8 * widths[kind] - 8; shift >= 0; shift -= 8) bytes.push((value >> shift) & 0xff);
  }
  let line = `${instruction.pc}:`.padStart(4);
  for (const [index, byte] of bytes.entries()) {
    if (index > 0 && index % BYTES_PER_LINE === 0) {
      lines.push(line);
      line = '    ';
    }
    line += ` ${`${byte}`.padStart(3, '0')}`;
  }
  const padding = '    '.repeat(BYTES_PER_LINE - 1 - ((bytes.length - 1) % BYTES_PER_LINE));
  lines.push(`${line}${padding} ${ticks ? '*' : ' '} ${describe(instruction)}`);
}

function describe({ name, operands }: Instruction): string {
  const words = operands.map(({ text, value }) => text ?? `${value}`);
  if (name !== 'SCATTER') return [name, ...words].join(' ');
  let targets = '';
  for (let at = 3; at + 1 < words.length; at += 2) targets += ` ${words[at]}/${words[at + 1]}`;
  return `${name} ${words.slice(0, 3).join('/')}:${targets} ${words.at(-1)}`;
}
