/** How the matcher, which takes one code unit for one character, deals with characters beyond Latin-1. */
import { HotCache } from '../hot-cache.ts';
import { isTrail, offsetOf, positionAt } from '../text/code-points.ts';
import { StandIns, TooManyCharacters } from '../text/stand-ins.ts';
import type { Alphabet } from './alphabet.ts';
import type { CharacterSet } from './sets.ts';
import { MatchLimitError } from './tree.ts';

const MOST_ANSWERS = 4096;

/** The tests of a program's sets, by the offsets of their tables. */
export class WideSets {
  private readonly tests = new Map<number, (code: number) => boolean>();
  private readonly answers = new HotCache<number, boolean>(MOST_ANSWERS);
  /** About how many of the matcher's steps an answer that is not yet known costs. */
  readonly cost: number;

  constructor(
    private readonly alphabet: Alphabet,
    private readonly sets: ReadonlyMap<number, CharacterSet>,
  ) {
    this.cost = 4 * alphabet.testCount;
  }

  /** The answer that `test` last gave, if it is still known. */
  recall(table: number, code: number): boolean | undefined {
    return this.answers.get(table * 0x110000 + code);
  }

  test(table: number, code: number): boolean {
    if (!this.tests.has(table)) this.tests.set(table, this.alphabet.testFor(this.sets.get(table) ?? 0n));
    const answer = this.tests.get(table)?.(code) ?? false;
    this.answers.set(table * 0x110000 + code, answer);
    return answer;
  }
}

/** A subject that has surrogate pairs, with one unit for each. */
export class NarrowedSubject {
  readonly standIns = new StandIns();
  readonly text: string;

  constructor(readonly original: string) {
    try {
      this.text = this.standIns.narrow(original);
    } catch (error) {
      throw error instanceof TooManyCharacters ? new MatchLimitError() : error;
    }
  }

  /** An offset inside a pair, as after stepping past an empty match, stands for the character after it. */
  positionOf(offset: number): number {
    return positionAt(this.original, isTrail(this.original.charCodeAt(offset)) ? offset + 1 : offset);
  }

  /** Turns the first `count` positions into offsets in the original. */
  widen(registers: Int32Array, count: number): void {
    for (let i = 0; i < count; i++) if (registers[i] > 0) registers[i] = offsetOf(this.original, registers[i]);
  }
}

let latest: NarrowedSubject | undefined;

/** A search for every match asks about one subject many times. */
export function narrowed(subject: string): NarrowedSubject {
  if (latest?.original !== subject) latest = new NarrowedSubject(subject);
  return latest;
}
