/** Turns a tree into instructions for the backtracker. */
import { anchorOf, firstSet, isPlain, openingRun, widthsOf } from './analysis.ts';
import { type CharacterSet, fillTable, WIDE } from './sets.ts';
import { childrenOf, type Node, PatternError, type Tree } from './tree.ts';
import { WideSets } from './wide-characters.ts';

/** Every instruction is four numbers: one of these, and the operands `a`, `b` and `c`. */
export enum Op {
  /** Consumes a member of table `a`. */
  SET,
  /** Consumes from `b` to `c` members of table `a`, as many as it can first. */
  RUN,
  /** Tests whether the character at offset `b` is in table `a`, expecting `c`. */
  PEEK,
  /** Goes on at `a`, and on failure at `b`. */
  SPLIT,
  JUMP,
  /** Puts the position in register `a`. */
  MARK,
  /** Sets group `a` to run from register `b` to here. */
  CAPTURE,
  MATCH,
  /** Leaves a loop for `b` when the position is still that in register `a`. */
  LEAVE_IF_AT,
  /** Puts the height of the stack in register `a`. */
  FENCE,
  /** Forgets the alternatives since the fence in register `a`. */
  CUT,
  /** Goes back to the position in register `a`. */
  REWIND,
  /** Fails unless at the position in register `a`. */
  AT,
  /** Goes back `a` characters. */
  BACK,
  /** Consumes the text of group `a`, ignoring case if `b`. */
  SAME,
  IS_SET,
  /** Fails unless the latest call is of group `a`, or of any when that is -1. */
  IS_IN_CALL,
  /** Runs group `b`, whose code is at `a`. */
  CALL,
  RETURN,
  /** Failing back to here ends the attempt; `a` is a `Restart`. */
  BARRIER,
  FAIL,
}

export enum Restart {
  NEXT,
  HERE,
  NEVER,
}

export const WIDTH = 4;
const TABLE_BYTES = WIDE + 1;
const MOST_INSTRUCTIONS = 40000;
const WIDEST_LOOKBEHIND = 255;
const NO_LIMIT = 2 ** 30;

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
  /** Null when the tables say all. */
  readonly wideSets: WideSets | null;

  constructor(tree: Tree) {
    const { root } = tree;
    const assembler = new Assembler(tree);
    const run = isPlain(root) ? openingRun(root) : 0n;
    this.code = assembler.assemble();
    this.firstTable = widthsOf(root)[0] > 0 ? assembler.table(firstSet(root)) : -1;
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
  }
}

class Assembler {
  readonly sets = new Map<CharacterSet, number>();
  registerCount: number;
  private readonly code: number[] = [];
  private readonly calls: number[] = [];
  /** Counts nodes too, since repeats of nothing emit nothing. */
  private size = 0;

  constructor(private readonly tree: Tree) {
    this.registerCount = 2 * tree.groupCount + 4;
  }

  table(set: CharacterSet): number {
    if (!this.sets.has(set)) this.sets.set(set, this.sets.size * TABLE_BYTES);
    return this.sets.get(set) as number;
  }

  assemble(): Int32Array {
    this.node(this.tree.root);
    this.emit(Op.MATCH);
    const subroutines = new Map<number, number>();
    for (const call of this.calls) {
      const number = this.code[call + 2];
      if (!subroutines.has(number)) {
        subroutines.set(number, this.code.length);
        this.node(groupBody(this.tree.root, number) ?? this.tree.root);
        this.emit(Op.RETURN);
      }
      this.code[call + 1] = subroutines.get(number) as number;
    }
    return Int32Array.from(this.code);
  }

  private grow(): void {
    if (++this.size > 2 * MOST_INSTRUCTIONS) throw new PatternError('regular expression is too large', 0);
  }

  private emit(op: Op, a = 0, b = 0, c = 0): number {
    this.grow();
    return this.code.push(op, a, b, c) - WIDTH;
  }

  /** Emits `op` on a fresh register. */
  private remember(op: Op.MARK | Op.FENCE): number {
    this.emit(op, this.registerCount);
    return this.registerCount++;
  }

  /** Tries each in turn. */
  private either(options: readonly (() => void)[]): void {
    const jumps = options.slice(0, -1).map((option) => {
      const split = this.emit(Op.SPLIT, this.code.length + WIDTH);
      option();
      const jump = this.emit(Op.JUMP);
      this.code[split + 2] = this.code.length;
      return jump;
    });
    options.at(-1)?.();
    for (const jump of jumps) this.code[jump + 1] = this.code.length;
  }

  /** Once `test` has matched, neither it nor `no` is tried again. */
  private branch(test: () => void, yes: () => void, no: () => void): void {
    const fence = this.remember(Op.FENCE);
    const committed = () => {
      test();
      this.emit(Op.CUT, fence);
      yes();
    };
    this.either([committed, no]);
  }

  private later(node: Node): () => void {
    return () => this.node(node);
  }

  private node(node: Node): void {
    this.grow();
    switch (node.kind) {
      case 'set':
        return void this.emit(Op.SET, this.table(node.set));
      case 'sequence':
        for (const item of node.items) this.node(item);
        return;
      case 'choice':
        return void this.either(node.options.map((option) => this.later(option)));
      case 'repeat':
        return void this.repeat(node);
      case 'group':
      case 'atomic': {
        const register = this.remember(node.kind === 'group' ? Op.MARK : Op.FENCE);
        this.node(node.body);
        return void (node.kind === 'group'
          ? this.emit(Op.CAPTURE, node.number, register)
          : this.emit(Op.CUT, register));
      }
      case 'look':
        return void this.look(node);
      case 'conditional':
        return void this.branch(this.later(node.test), this.later(node.yes), this.later(node.no));
      default:
        this.leaf(node);
    }
  }

  private leaf(node: Node): void {
    const { groupCount } = this.tree;
    if (node.kind === 'backreference' || node.kind === 'isSet') {
      const [op, caseless] = node.kind === 'backreference' ? [Op.SAME, Number(node.caseless)] : [Op.IS_SET, 0];
      this.either(node.groups.map((group) => () => this.emit(group > groupCount ? Op.FAIL : op, group, caseless)));
    } else if (node.kind === 'call') {
      this.calls.push(this.emit(Op.CALL, 0, node.groups[0]));
    } else if (node.kind === 'isInCall') {
      this.emit(Op.IS_IN_CALL, node.groups[0] ?? -1);
    } else if (node.kind === 'searchStart') {
      this.emit(Op.AT, 2 * groupCount + 3);
    } else if (node.kind === 'keep') {
      this.emit(Op.MARK, 0);
    } else {
      this.emit(Op.BARRIER, node.kind === 'prune' ? Restart.NEXT : node.kind === 'skip' ? Restart.HERE : Restart.NEVER);
    }
  }

  private repeat({ body, min, max, lazy }: Node & { kind: 'repeat' }): void {
    if (body.kind === 'set' && !lazy) return void this.emit(Op.RUN, this.table(body.set), min, Math.min(max, NO_LIMIT));
    for (let i = 0; i < min; i++) this.node(body);
    const splits: number[] = [];
    if (Number.isFinite(max)) {
      for (let i = min; i < max; i++) {
        splits.push(this.emit(Op.SPLIT));
        this.node(body);
      }
    } else {
      splits.push(this.emit(Op.SPLIT));
      const start = widthsOf(body)[0] === 0 ? this.remember(Op.MARK) : -1;
      this.node(body);
      if (start >= 0) this.emit(Op.LEAVE_IF_AT, start, this.code.length + 2 * WIDTH);
      this.emit(Op.JUMP, splits[0]);
    }
    for (const split of splits) {
      this.code[split + (lazy ? 2 : 1)] = split + WIDTH;
      this.code[split + (lazy ? 1 : 2)] = this.code.length;
    }
  }

  private look({ body, behind, negated }: Node & { kind: 'look' }): void {
    if (body.kind === 'set') return void this.emit(Op.PEEK, this.table(body.set), behind ? -1 : 0, negated ? 0 : 1);
    const start = this.remember(Op.MARK);
    const test = () => {
      if (behind) this.stepBack(body);
      this.node(body);
      this.emit(behind ? Op.AT : Op.REWIND, start);
    };
    const fail = () => this.emit(Op.FAIL);
    const pass = () => {};
    this.branch(test, negated ? fail : pass, negated ? pass : fail);
  }

  private stepBack(body: Node): void {
    const [least, most] = widthsOf(body);
    if (!(most - least <= WIDEST_LOOKBEHIND && most < NO_LIMIT))
      throw new PatternError('lookbehind assertion is not fixed length', 0);
    this.either(Array.from({ length: most - least + 1 }, (_unused, extra) => () => this.emit(Op.BACK, least + extra)));
  }
}

function groupBody(node: Node, number: number): Node | undefined {
  if (node.kind === 'group' && node.number === number) return node.body;
  for (const child of childrenOf(node)) {
    const found = groupBody(child, number);
    if (found !== undefined) return found;
  }
  return undefined;
}
