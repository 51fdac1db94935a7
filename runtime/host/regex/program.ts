/** A pattern's instructions, with what tells the backtracker where a match could start. */
import { anchorOf, contains, firstSet, isPlain, openingRun, widthsOf } from './analysis.ts';
import { Assembler } from './assembler.ts';
import { TABLE_BYTES } from './instructions.ts';
import { type CharacterSet, fillTable } from './sets.ts';
import type { Tree } from './tree.ts';
import { WideSets } from './wide-characters.ts';

export class Program {
  readonly code: Int32Array;
  /** For each set, `TABLE_BYTES` bytes. */
  readonly tables: Uint8Array;
  /** The start and end of each group, then the two registers named below, then the instructions' own. */
  readonly registers: Int32Array;
  readonly callRegister: number;
  readonly searchStartRegister: number;
  readonly anchor: number;
  /** The table of the characters that a match can start with; -1 when it can be empty. */
  readonly firstTable: number;
  /** See `openingRun`; -1 when there is none. */
  readonly runTable: number;
  readonly keepsFailedCaptures: boolean;
  readonly skipsEnd: boolean;
  /** Null when the tables say all. */
  readonly wideSets: WideSets | null;

  /** How many places in the code remember where they have been tried. */
  readonly memoCount: number;
  /** Whether a search gives up early, because a program with memos can take over. */
  isHasty = false;

  /** With `remembers`, no choice is tried twice at one position. That is dearer for each step, but takes linear time. */
  constructor(tree: Tree, remembers = false) {
    const { root } = tree;
    const assembler = new Assembler(tree, remembers);
    const run = isPlain(root) && !tree.refusesEmpty ? openingRun(root) : 0n;
    this.code = assembler.assemble();
    this.memoCount = assembler.memoCount;
    const mayEndEarly = contains(root, ({ kind }) => kind === 'accept');
    this.firstTable = widthsOf(root)[0] > 0 && !mayEndEarly ? assembler.table(firstSet(root)) : -1;
    this.runTable = run === 0n ? -1 : assembler.table(run);
    this.tables = new Uint8Array(assembler.sets.size * TABLE_BYTES);
    for (const [set, offset] of assembler.sets) fillTable(set, this.tables, offset);
    const byTable = (): Map<number, CharacterSet> => new Map([...assembler.sets].map(([set, offset]) => [offset, set]));
    this.wideSets = tree.alphabet.testCount > 0 ? new WideSets(tree.alphabet, byTable()) : null;
    this.registers = new Int32Array(assembler.registerCount);
    this.callRegister = 2 * tree.groupCount + 2;
    this.searchStartRegister = this.callRegister + 1;
    this.anchor = anchorOf(root);
    this.keepsFailedCaptures = tree.keepsFailedCaptures;
    this.skipsEnd = tree.skipsEnd ?? false;
  }
}
