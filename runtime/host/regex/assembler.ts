/** Turns a tree into instructions for the backtracker. */
import { contains, widthsOf } from './analysis.ts';
import { Op, Restart, TABLE_BYTES, WIDTH } from './instructions.ts';
import type { CharacterSet } from './sets.ts';
import { childrenOf, type Node, PatternError, type Tree } from './tree.ts';

const MOST_INSTRUCTIONS = 40000;
const WIDEST_LOOKBEHIND = 255;
const NO_LIMIT = 2 ** 30;

export class Assembler {
  readonly sets = new Map<CharacterSet, number>();
  registerCount: number;
  memoCount = 0;
  private readonly code: number[] = [];
  private readonly calls: number[] = [];
  /** Counts nodes too, since repeats of nothing emit nothing. */
  private size = 0;

  /** The groups that `(*ACCEPT)` must close, and its jumps to the end of the pattern, subroutine or assertion. */
  private accepting = { open: [] as [group: number, register: number][], jumps: [] as number[] };
  /** The fence of the innermost option, for `(*THEN)`; -1 outside any. */
  private optionFence = -1;
  private readonly marks = new Map<string, number>();

  constructor(
    private readonly tree: Tree,
    private remembers: boolean,
  ) {
    this.registerCount = 2 * tree.groupCount + 4;
  }

  table(set: CharacterSet): number {
    if (!this.sets.has(set)) this.sets.set(set, this.sets.size * TABLE_BYTES);
    return this.sets.get(set) as number;
  }

  assemble(): Int32Array {
    contains(this.tree.root, (node) => {
      if (node.kind === 'mark' && !this.marks.has(node.name)) this.marks.set(node.name, this.remember(Op.UNSET));
      return false;
    });
    this.whole(this.tree.root);
    if (this.tree.refusesEmpty) this.emit(Op.NOT_EMPTY, Number(this.tree.refusesEmpty === 'atStart'));
    this.emit(Op.MATCH);
    const subroutines = new Map<number, number>();
    for (const call of this.calls) {
      const number = this.code[call + 2];
      if (!subroutines.has(number)) {
        subroutines.set(number, this.code.length);
        this.whole(groupBody(this.tree.root, number) ?? this.tree.root);
        this.emit(Op.RETURN);
      }
      this.code[call + 1] = subroutines.get(number) as number;
    }
    return Int32Array.from(this.code);
  }

  /** The pattern, a subroutine or an assertion, which is as far as `(*ACCEPT)` and `(*THEN)` reach. */
  private whole(node: Node): void {
    const { accepting, optionFence } = this;
    this.accepting = { open: [], jumps: [] };
    this.optionFence = -1;
    this.node(node);
    for (const jump of this.accepting.jumps) this.code[jump + 1] = this.code.length;
    Object.assign(this, { accepting, optionFence });
  }

  /** For code whose outcome also depends on a register. */
  private withoutMemos(emit: () => void): void {
    const { remembers } = this;
    this.remembers = false;
    emit();
    this.remembers = remembers;
  }

  private once(): void {
    if (this.remembers) this.emit(Op.ONCE, this.memoCount++);
  }

  private choice(options: readonly Node[]): void {
    const outer = this.optionFence;
    this.once();
    this.either(
      options.map((option) => () => {
        if (contains(option, ({ kind }) => kind === 'then')) this.optionFence = this.remember(Op.FENCE);
        this.node(option);
      }),
    );
    this.optionFence = outer;
  }

  private grow(): void {
    if (++this.size > 2 * MOST_INSTRUCTIONS) throw new PatternError('regular expression is too large', 0);
  }

  private emit(op: Op, a = 0, b = 0, c = 0): number {
    this.grow();
    return this.code.push(op, a, b, c) - WIDTH;
  }

  /** Emits `op` on a fresh register. */
  private remember(op: Op.MARK | Op.FENCE | Op.UNSET): number {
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
    this.withoutMemos(() => this.either([committed, no]));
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
        return void this.choice(node.options);
      case 'repeat':
        return void this.repeat(node);
      case 'group': {
        const start = this.remember(Op.MARK);
        this.accepting.open.push([node.number, start]);
        this.node(node.body);
        this.accepting.open.pop();
        return void this.emit(Op.CAPTURE, node.number, start);
      }
      case 'atomic': {
        const fence = this.remember(Op.FENCE);
        this.withoutMemos(this.later(node.body));
        return void this.emit(Op.CUT, fence);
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
      this.verb(node);
    }
  }

  private verb(node: Node): void {
    const { accepting, optionFence } = this;
    if (node.kind === 'mark' || node.kind === 'skipToMark') {
      const register = this.marks.get(node.name);
      if (register !== undefined) this.emit(node.kind === 'mark' ? Op.MARK : Op.SKIP_TO, register);
    } else if (node.kind === 'accept') {
      for (const [group, start] of accepting.open) this.emit(Op.CAPTURE, group, start);
      accepting.jumps.push(this.emit(Op.JUMP));
    } else if (node.kind === 'then' && optionFence >= 0) {
      const abandonOption = () => {
        this.emit(Op.CUT, optionFence);
        this.emit(Op.FAIL);
      };
      this.either([() => {}, abandonOption]);
    } else {
      this.emit(
        Op.BARRIER,
        node.kind === 'commit' ? Restart.NEVER : node.kind === 'skip' ? Restart.HERE : Restart.NEXT,
      );
    }
  }

  private run(table: number, min: number, max: number): void {
    if (this.remembers && !Number.isFinite(max)) {
      if (min > 0) this.emit(Op.RUN, table, min, min);
      this.emit(Op.RUN_ONCE, table, this.memoCount++);
    } else {
      if (min < max) this.once();
      this.emit(Op.RUN, table, min, Math.min(max, NO_LIMIT));
    }
  }

  private repeat({ body, min, max, lazy }: Node & { kind: 'repeat' }): void {
    if (body.kind === 'set' && !lazy) return void this.run(this.table(body.set), min, max);
    for (let i = 0; i < min; i++) this.node(body);
    const splits: number[] = [];
    if (Number.isFinite(max)) {
      for (let i = min; i < max; i++) {
        this.once();
        splits.push(this.emit(Op.SPLIT));
        this.node(body);
      }
    } else {
      const top = this.code.length;
      this.once();
      splits.push(this.emit(Op.SPLIT));
      const start = widthsOf(body)[0] === 0 ? this.remember(Op.MARK) : -1;
      if (start >= 0) this.withoutMemos(this.later(body));
      else this.node(body);
      if (start >= 0) this.emit(Op.LEAVE_IF_AT, start, this.code.length + 2 * WIDTH);
      this.emit(Op.JUMP, top);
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
      this.whole(body);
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
