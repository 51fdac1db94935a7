/** The patterns of `match()`, in which `%` is the escape. */

import { Alphabet, LETTERS_AND_DIGITS } from './alphabet.ts';
import { firstSet } from './analysis.ts';
import { ALPHANUMERIC, type CharacterSet, complement, LOWER, NEWLINE, range, UPPER } from './sets.ts';
import {
  ahead,
  childrenOf,
  choice,
  END,
  LINE_END,
  LINE_START,
  LONGEST_PATTERN,
  type Node,
  notAhead,
  oneOf,
  PatternError,
  START,
  sequence,
  type Tree,
  wordEnd,
  wordStart,
} from './tree.ts';

const DEEPEST = 99;
/** Later groups only bracket. */
const REPORTED_GROUPS = 9;

function escapesFor(word: CharacterSet, other: CharacterSet): ReadonlyMap<string, Node> {
  // Both ends of the subject count, whatever stands there.
  const boundary = choice([START, END, wordStart(word), wordEnd(word)]);
  return new Map<string, Node>([
    ['w', oneOf(word)],
    ['W', oneOf(other)],
    ['<', wordStart(word)],
    ['>', wordEnd(word)],
    ['b', ahead(boundary)],
    // The manual says the opposite, but ToastStunt's `%B` is `%b` away from the ends of the subject.
    ['B', sequence([notAhead(START), notAhead(END), ahead(boundary)])],
  ]);
}

const BYTE_ESCAPES = escapesFor(ALPHANUMERIC, complement(ALPHANUMERIC));

class Parser {
  private at = 0;
  groupCount = 0;
  private escapes: ReadonlyMap<string, Node> | undefined;

  constructor(
    private readonly source: string,
    private readonly caseless: boolean,
    private readonly alphabet: Alphabet,
  ) {}

  whole(): Node {
    if (this.source.length > LONGEST_PATTERN) this.fail('pattern is too long');
    const root = this.alternatives(0);
    return this.at < this.source.length ? this.fail('unmatched %)') : root;
  }

  private fail(message: string): never {
    throw new PatternError(message, this.at);
  }

  private take(text: string): boolean {
    const found = this.source.startsWith(text, this.at);
    if (found) this.at += text.length;
    return found;
  }

  private atBranchEnd(): boolean {
    return (
      this.at >= this.source.length || this.source.startsWith('%|', this.at) || this.source.startsWith('%)', this.at)
    );
  }

  private alternatives(depth: number): Node {
    if (depth > DEEPEST) this.fail('groups are nested too deeply');
    const options = [this.branch(depth)];
    while (this.take('%|')) options.push(this.branch(depth));
    return choice(options);
  }

  private branch(depth: number): Node {
    const items: Node[] = [];
    if (this.take('^')) {
      items.push(LINE_START);
      this.repeated(LINE_START);
    }
    while (!this.atBranchEnd()) items.push(this.repeated(this.atom(depth)));
    return sequence(items);
  }

  /** A run of operators amounts to one: `a+?` is `a*`. */
  private repeated(body: Node): Node {
    let min = 1;
    let max = 1;
    for (; this.at < this.source.length && '*+?'.includes(this.source[this.at]); this.at++) {
      if (this.source[this.at] !== '+') min = 0;
      if (this.source[this.at] !== '?') max = Number.POSITIVE_INFINITY;
    }
    return min === max ? body : { kind: 'repeat', body, min, max, lazy: false };
  }

  private atom(depth: number): Node {
    if ('^*+?'.includes(this.source[this.at])) this.fail('misplaced operator');
    if (this.take('$')) return this.atBranchEnd() ? LINE_END : this.fail('misplaced operator');
    if (this.take('.')) return oneOf(complement(NEWLINE));
    if (this.take('[')) return this.bracketed();
    if (this.take('%(')) return this.group(depth);
    if (this.take('%')) {
      const letter = this.source[this.at];
      const special: Node | undefined =
        letter >= '1' && letter <= '9'
          ? { kind: 'backreference', groups: [Number(letter)], caseless: this.caseless }
          : this.escape(letter);
      if (special !== undefined) {
        this.at++;
        return special;
      }
    }
    const code = this.character();
    return oneOf(this.asFolded(this.range(code, code)));
  }

  private escape(letter: string): Node | undefined {
    const { alphabet } = this;
    if (!alphabet.isUnicode || !BYTE_ESCAPES.has(letter)) return BYTE_ESCAPES.get(letter);
    const word = alphabet.named(ALPHANUMERIC, LETTERS_AND_DIGITS);
    this.escapes ??= escapesFor(word, alphabet.complement(word));
    return this.escapes.get(letter);
  }

  /** The case of ASCII is left to `asFolded`. */
  private range(first: number, last: number): CharacterSet {
    if (last < 128) return range(first, last);
    return range(first, 127) | this.alphabet.range(Math.max(first, 128), last, this.caseless);
  }

  private group(depth: number): Node {
    const number = this.groupCount < REPORTED_GROUPS ? ++this.groupCount : 0;
    const body = this.alternatives(depth + 1);
    if (!this.take('%)')) this.fail('missing %)');
    return number > 0 ? { kind: 'group', body, number } : body;
  }

  private bracketed(): Node {
    const negated = this.take('^');
    let set = 0n;
    do {
      const first = this.character();
      set |= this.range(first, first);
      if (this.source[this.at + 1] !== ']' && this.take('-')) set |= this.range(first, this.character());
    } while (!this.take(']'));
    return oneOf(negated ? this.alphabet.complement(this.asFolded(set)) : this.asFolded(set));
  }

  /** In lower case when case does not matter, even at the end of a range. */
  private character(): number {
    if (this.at >= this.source.length) this.fail('pattern ends too soon');
    const code = this.source.codePointAt(this.at) as number;
    this.at += code > 0xffff ? 2 : 1;
    return this.caseless && code >= 65 && code <= 90 ? code + 32 : code;
  }

  /** The characters whose lower case is in the set. */
  private asFolded(set: CharacterSet): CharacterSet {
    return this.caseless ? (set & ~UPPER) | ((set & LOWER) >> 32n) : set;
  }
}

/** The MOO servers try an empty match at the end only if it needs no `$`, so `rmatch("a ", " *$")` finds the blank. */
function isEmptyWithoutEnd(node: Node): boolean {
  if (node === LINE_END || node.kind === 'set') return false;
  if (node.kind === 'choice') return node.options.some(isEmptyWithoutEnd);
  return (
    node.kind === 'look' || (node.kind === 'repeat' && node.min === 0) || childrenOf(node).every(isEmptyWithoutEnd)
  );
}

export function parseMooPattern(source: string, caseless: boolean, isUnicode = false): Tree {
  const alphabet = new Alphabet(isUnicode);
  const parser = new Parser(source, caseless, alphabet);
  const root = parser.whole();
  return {
    root,
    alphabet,
    groupCount: parser.groupCount,
    names: new Map(),
    keepsFailedCaptures: true,
    // They also try there if the pattern could start with the zero byte that ends their strings.
    skipsEnd: !isEmptyWithoutEnd(root) && (firstSet(root) & 1n) === 0n,
  };
}
