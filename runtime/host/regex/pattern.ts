import { hasPairs } from '../text/code-points.ts';
import type { StandIns } from '../text/stand-ins.ts';
import { isAscii, isLatin1 } from '../text/utf8.ts';
import { Anchor, contains, failsAlike, neededSets } from './analysis.ts';
import { againstClock, memosFit, searchBackwards, searchForwards, stepsTaken } from './backtrack.ts';
import { capturesAlike, longestWithin, MOST_NATIVE_STEPS, suitsNative, toRegExp } from './native.ts';
import { Program } from './program.ts';
import { single } from './sets.ts';
import { MatchLimitError, type Node, PatternError, type Tree } from './tree.ts';
import { decoded } from './utf8-subject.ts';
import { narrowed } from './wide-characters.ts';

/** Below this many characters, calling a `RegExp` costs more than it saves. */
const SHORT_SUBJECT = 16;
/** Characters to search before a `RegExp` repays its compilation; many patterns are used once. */
const WARM_UP = 2048;
const FEW_STEPS = 65536;
/** Searches before a `RegExp` that finds the groups too is made. */
const SEARCHES_BEFORE_CAPTURING = 20;

function searchWith(program: Program, subject: string, start: number | 'last', standIns: StandIns | null): boolean {
  return start === 'last'
    ? searchBackwards(program, subject, standIns)
    : searchForwards(program, subject, start, standIns);
}

function matchesInTime(program: Program, subject: string, start: number, standIns: StandIns | null): boolean {
  try {
    return searchForwards(program, subject, start, standIns);
  } catch (error) {
    if (error instanceof MatchLimitError) return false;
    throw error;
  }
}

function lacksNeededCharacter(root: Node, subject: string): boolean {
  if (!isAscii(subject) || contains(root, ({ kind }) => kind === 'accept')) return false;
  let present = 0n;
  for (let code = 0; code < 128; code++) if (subject.includes(String.fromCharCode(code))) present |= single(code);
  return neededSets(root).some((set) => (set & present) === 0n);
}

/** Undefined for a pattern that the memos' instructions make too large. */
function programWithMemos(tree: Tree): Program | undefined {
  try {
    return new Program(tree, true);
  } catch (error) {
    if (error instanceof PatternError) return undefined;
    throw error;
  }
}

/**
 * A compiled pattern. A match is `[start, end]` of the whole and then of each group, counted from 0, with -1 for a
 * group that is unset. The array is reused by the pattern's next search. Searches may throw `MatchLimitError`.
 */
export class Pattern {
  readonly groupCount: number;
  /** The numbers of the groups that bear each name. */
  readonly names: ReadonlyMap<string, readonly number[]>;
  /** At most how many steps the last search took, give or take a few thousand. */
  effort = 0;
  private readonly root: Node;
  private readonly program: Program;
  private withMemos: Program | undefined;
  private searched = 0;
  private native: RegExp | null = null;
  private longestNative = -1;
  private longestQuick = -1;
  private asked = 0;
  private withGroups: RegExp | null = null;
  private longestWithGroups = -1;

  constructor(private readonly tree: Tree) {
    this.groupCount = tree.groupCount;
    this.names = tree.names;
    this.root = tree.root;
    this.program = new Program(tree);
    this.program.isHasty = failsAlike(tree.root);
  }

  /** Roughly the bytes that it occupies. */
  get weight(): number {
    return 1024 + 8 * this.program.code.byteLength + this.program.tables.length;
  }

  test(subject: string): boolean {
    return this.exec(subject) !== null;
  }

  /** The first match that starts at or after `start`. */
  exec(subject: string, start = 0): Int32Array | null {
    return this.tree.readsUtf8 && !isAscii(subject) ? this.execDecoded(subject, start) : this.execText(subject, start);
  }

  private execDecoded(bytes: string, start: number): Int32Array | null {
    const subject = decoded(bytes);
    const found = this.execText(subject.text, subject.positionOf(start));
    if (found !== null) subject.widen(found, 2 * this.groupCount + 2);
    return found;
  }

  private execText(subject: string, start: number): Int32Array | null {
    if (hasPairs(subject)) return this.execNarrowed(subject, start);
    const rest = subject.length - start;
    if (rest >= SHORT_SUBJECT) {
      if (this.searched < WARM_UP) this.warmUp(rest);
      if (this.native !== null && rest <= this.longestNative && this.tablesSuffice(subject))
        return this.execNative(this.native, subject, start);
    }
    return this.result(this.search(subject, start), subject);
  }

  /** A `RegExp` that finds the same match and groups, if one is worth having and safe for this search. */
  capturing(subject: string, start = 0): RegExp | null {
    if (subject.length - start <= this.longestWithGroups)
      return !hasPairs(subject) && this.tablesSuffice(subject) ? this.withGroups : null;
    if (++this.asked === SEARCHES_BEFORE_CAPTURING && this.suitsNative() && capturesAlike(this.root)) {
      this.longestWithGroups = longestWithin(this.root, MOST_NATIVE_STEPS);
      this.withGroups = toRegExp(this.root, true);
    }
    return null;
  }

  /** The match that starts last. */
  execLast(subject: string): Int32Array | null {
    if (hasPairs(subject)) return this.execNarrowed(subject, 'last');
    return this.result(this.search(subject, 'last'), subject);
  }

  /**
   * As `exec` or `execLast`, for a caller that has a limit on time, which `checkTime` enforces by throwing. A search
   * that is cheap at each position may then take as long as the text demands.
   */
  execWithin(checkTime: () => void, subject: string, start: number | 'last'): Int32Array | null {
    try {
      return this.execFrom(subject, start);
    } catch (error) {
      if (!(error instanceof MatchLimitError)) throw error;
      checkTime();
      if (lacksNeededCharacter(this.root, subject)) return null;
      return againstClock(checkTime, () => this.execFrom(subject, start));
    }
  }

  private execFrom(subject: string, start: number | 'last'): Int32Array | null {
    return start === 'last' ? this.execLast(subject) : this.exec(subject, start);
  }

  /** A `RegExp` is made from the tables alone. */
  private tablesSuffice(subject: string): boolean {
    return this.program.wideSets === null || isLatin1(subject);
  }

  private execNarrowed(original: string, start: number | 'last'): Int32Array | null {
    const subject = narrowed(original);
    const { program } = this;
    const isFound = this.search(subject.text, start === 'last' ? start : subject.positionOf(start), subject.standIns);
    if (isFound) subject.widen(program.registers, 2 * this.groupCount + 2);
    return this.result(isFound, original);
  }

  private suitsNative(): boolean {
    return !this.tree.readsUtf8 && !this.tree.refusesEmpty && suitsNative(this.root);
  }

  /** Leaves a match in the program's registers. */
  private search(subject: string, start: number | 'last', standIns: StandIns | null = null): boolean {
    try {
      return searchWith(this.program, subject, start, standIns);
    } catch (error) {
      if (!(error instanceof MatchLimitError && this.program.isHasty)) throw error;
      return this.searchPatiently(subject, start, standIns);
    }
  }

  private searchPatiently(subject: string, start: number | 'last', standIns: StandIns | null): boolean {
    const { program, tree } = this;
    this.withMemos ??= programWithMemos(tree);
    const { withMemos } = this;
    program.isHasty = false;
    try {
      if (withMemos === undefined || !memosFit(withMemos, subject))
        return searchWith(program, subject, start, standIns);
      if (!searchWith(withMemos, subject, start, standIns)) return false;
      // Memos skip failing paths, and the groups of a MOO pattern keep what such paths matched.
      if (
        tree.keepsFailedCaptures &&
        this.groupCount > 0 &&
        matchesInTime(program, subject, withMemos.registers[0], standIns)
      )
        return true;
      program.registers.set(withMemos.registers.subarray(0, 2 * this.groupCount + 2));
      return true;
    } finally {
      program.isHasty = true;
    }
  }

  private result(found: boolean, subject: string): Int32Array | null {
    this.effort = stepsTaken() + subject.length;
    return found ? this.program.registers : null;
  }

  /** Not for a pattern whose start is easy to find: anchored, or opening with a run and needing its groups found. */
  private warmUp(characters: number): void {
    this.searched += characters;
    const { anchor, runTable } = this.program;
    const startsEasily = anchor !== Anchor.NONE || (runTable >= 0 && this.groupCount > 0);
    if (this.searched < WARM_UP || startsEasily || !this.suitsNative()) return;
    this.longestNative = longestWithin(this.root, MOST_NATIVE_STEPS);
    this.longestQuick = longestWithin(this.root, FEW_STEPS);
    if (this.longestNative >= SHORT_SUBJECT) this.native = toRegExp(this.root);
  }

  private execNative(native: RegExp, subject: string, start: number): Int32Array | null {
    this.effort = subject.length - start > this.longestQuick ? MOST_NATIVE_STEPS : 0;
    native.lastIndex = start;
    const found = native.exec(subject);
    if (found === null) return null;
    const { registers } = this.program;
    if (this.groupCount > 0) return this.search(subject, found.index) ? registers : null;
    registers[0] = found.index;
    registers[1] = native.lastIndex;
    return registers;
  }
}
