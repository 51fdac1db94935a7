/** What both syntaxes parse into, and both matchers start from. */
import type { Alphabet } from './alphabet.ts';
import { ANYTHING, type CharacterSet, complement, NEWLINE } from './sets.ts';

/** The numbers of the groups that a reference names. Filled in late, since the groups may come after it. */
export type GroupNumbers = number[];

export type Node =
  | { readonly kind: 'set'; readonly set: CharacterSet }
  | { readonly kind: 'sequence'; readonly items: readonly Node[] }
  | { readonly kind: 'choice'; readonly options: readonly Node[] }
  | { readonly kind: 'repeat'; readonly body: Node; readonly min: number; readonly max: number; readonly lazy: boolean }
  | { readonly kind: 'group'; readonly body: Node; readonly number: number }
  | { readonly kind: 'atomic'; readonly body: Node }
  | { readonly kind: 'look'; readonly body: Node; readonly behind: boolean; readonly negated: boolean }
  | { readonly kind: 'conditional'; readonly test: Node; readonly yes: Node; readonly no: Node }
  | { readonly kind: 'backreference'; readonly groups: GroupNumbers; readonly caseless: boolean }
  /** `call` runs a group as a subroutine; `isSet` and `isInCall` are tests. No group means any call. */
  | { readonly kind: 'call' | 'isSet' | 'isInCall'; readonly groups: GroupNumbers }
  /** PCRE's `\G`, `\K`, `(*PRUNE)`, `(*SKIP)`, `(*COMMIT)`, `(*THEN)` and `(*ACCEPT)`. */
  | { readonly kind: 'searchStart' | 'keep' | 'prune' | 'skip' | 'commit' | 'then' | 'accept' }
  /** `(*MARK:name)` and `(*SKIP:name)`. */
  | { readonly kind: 'mark' | 'skipToMark'; readonly name: string };

export interface Tree {
  readonly root: Node;
  readonly alphabet: Alphabet;
  readonly groupCount: number;
  readonly names: ReadonlyMap<string, readonly number[]>;
  /** As in LambdaMOO: a group keeps what it matched on a path that later failed. */
  readonly keepsFailedCaptures: boolean;
  /** Whether a search backwards starts at the last character, and not after it. */
  readonly skipsEnd?: boolean;
  /** Whether subjects are bytes that it reads as UTF-8. */
  readonly readsUtf8?: boolean;
  /** Where a match of nothing does not count. */
  readonly refusesEmpty?: 'anywhere' | 'atStart';
}

/** The pattern is malformed. */
export class PatternError extends Error {
  override readonly name = 'PatternError';

  constructor(
    message: string,
    readonly offset: number,
  ) {
    super(message);
  }

  /** As ToastStunt words it. */
  get report(): string {
    return `PCRE2 compile error at offset ${this.offset}: ${this.message}`;
  }
}

/** A search used up its steps or its memory. */
export class MatchLimitError extends Error {
  override readonly name = 'MatchLimitError';

  constructor() {
    super('match limit exceeded');
  }
}

export const LONGEST_PATTERN = 32768;

export const oneOf = (set: CharacterSet): Node => ({ kind: 'set', set });
export const sequence = (items: Node[]): Node => (items.length === 1 ? items[0] : { kind: 'sequence', items });
export const choice = (options: Node[]): Node => (options.length === 1 ? options[0] : { kind: 'choice', options });

export const ahead = (body: Node): Node => ({ kind: 'look', body, behind: false, negated: false });
export const notAhead = (body: Node): Node => ({ kind: 'look', body, behind: false, negated: true });
export const behind = (body: Node): Node => ({ kind: 'look', body, behind: true, negated: false });
const notBehind = (body: Node): Node => ({ kind: 'look', body, behind: true, negated: true });

export const EMPTY = sequence([]);
export const NEVER = oneOf(0n);
export const START = notBehind(oneOf(ANYTHING));
export const END = notAhead(oneOf(ANYTHING));
export const LINE_START = notBehind(oneOf(complement(NEWLINE)));
export const LINE_END = notAhead(oneOf(complement(NEWLINE)));

export const wordStart = (word: CharacterSet): Node => sequence([notBehind(oneOf(word)), ahead(oneOf(word))]);
export const wordEnd = (word: CharacterSet): Node => sequence([behind(oneOf(word)), notAhead(oneOf(word))]);

export function childrenOf(node: Node): readonly Node[] {
  if (node.kind === 'sequence') return node.items;
  if (node.kind === 'choice') return node.options;
  if (node.kind === 'conditional') return [node.test, node.yes, node.no];
  return 'body' in node ? [node.body] : [];
}
