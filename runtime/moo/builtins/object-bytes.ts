/** Cores charge quota by an object's size, so it is counted as a 64-bit build of the world's old server counts it. */
import type { Program as Tree } from '../../../compiler/moo/ast.ts';
import { layOut } from '../../../compiler/moo/bytecode/layout.ts';
import { LAMBDAMOO, TOASTSTUNT } from '../../../compiler/moo/bytecode/opcodes.ts';
import { isFreeName, OLDER_FORMATS, type OlderServer } from '../../../compiler/moo/older/language.ts';
import { PREDEFINED_VARIABLES } from '../../../compiler/moo/vocabulary.ts';
import { pace, type Value, valueBytes, Waif } from '../values/index.ts';
import type { Program } from '../world/program.ts';
import { type ObjectRecord, WORK_PER_OBJECT } from '../world/record.ts';
import { WORK_PER_BYTE } from '../world/verbs.ts';

const STRUCTURES = {
  lambdamoo: { object: 88, verb: 32, slot: 8 },
  stunt: { object: 144, verb: 32, slot: 8 },
  toaststunt: { object: 160, verb: 40, slot: 16 },
} as const;
const Bytes = { PROGRAM: 104, FORK: 24, POINTER: 8, DEFINITION: 16, VALUE: 16, WAIF: 56 } as const;

export function bytesWithWaifs(value: Value): number {
  if (!(value instanceof Waif)) return valueBytes(value);
  let total = valueBytes(value);
  const waifs = new Set([value]);
  for (const waif of waifs) {
    pace(WORK_PER_OBJECT + waif.values.size);
    total += Bytes.WAIF;
    for (const held of waif.values.values()) {
      total += valueBytes(held);
      if (held instanceof Waif) waifs.add(held);
    }
  }
  return total;
}

function bytecodeBytes(tree: Tree): number {
  const { as } = tree;
  const { main, forks, literals } = layOut(
    tree,
    as && OLDER_FORMATS[as],
    as === 'lambdamoo' ? LAMBDAMOO[0] : TOASTSTUNT,
  );
  let total = Bytes.PROGRAM + forks.size * Bytes.FORK;
  // Each vector ends in an instruction of one byte.
  for (const { instructions } of [main, ...forks.values()]) total += instructions[instructions.length - 1].pc + 1;
  for (const literal of literals) {
    total += literal?.kind === 'string' ? valueBytes(literal.value) : Bytes.VALUE;
    if (literal?.kind === 'float') total += Bytes.POINTER;
  }
  for (const [slot, name] of tree.variables.entries()) {
    const isLacking = slot < PREDEFINED_VARIABLES.length && isFreeName(name.toLowerCase(), as);
    if (!isLacking) total += Bytes.POINTER + name.length + 1;
  }
  return total;
}

const programSizes = new WeakMap<Program, number>();

function programBytes(program: Program): number {
  let bytes = programSizes.get(program);
  if (bytes === undefined) {
    pace(program.source.length * WORK_PER_BYTE);
    const tree = program.tree();
    bytes = tree === null ? Bytes.PROGRAM + program.source.length : bytecodeBytes(tree);
    programSizes.set(program, bytes);
  }
  return bytes;
}

export function objectBytes(
  { name, verbs, definitions, values }: ObjectRecord,
  server: OlderServer | undefined,
): number {
  const sizes = STRUCTURES[server ?? 'toaststunt'];
  let total = sizes.object + name.length + 1;
  for (const { names, program } of verbs)
    total += sizes.verb + names.length + 1 + (program ? programBytes(program) : 0);
  for (const definition of definitions) total += Bytes.DEFINITION + definition.name.length + 1;
  for (const value of values) total += sizes.slot + (value === undefined ? Bytes.VALUE : bytesWithWaifs(value));
  return total;
}
