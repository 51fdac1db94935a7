/** PCRE2's syntax. With `--unicode`, it is as in PCRE2's UTF mode with Unicode properties. */

import { decodeUtf8 } from '../text/utf8.ts';
import { Alphabet } from './alphabet.ts';
import { CharacterReader, MARKS, VERTICAL_SPACE, WORD } from './pcre-characters.ts';
import { type Modes, NOT_INSIDE_PAIR, RETURN_AND_NEWLINE, readModes } from './pcre-modes.ts';
import { ANYTHING, ranges } from './sets.ts';
import {
  ahead,
  choice,
  EMPTY,
  END,
  type GroupNumbers,
  LONGEST_PATTERN,
  NEVER,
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

export interface PcreOptions {
  readonly caseless?: boolean;
  readonly multiline?: boolean;
  readonly dotAll?: boolean;
  readonly extended?: boolean;
  readonly ungreedy?: boolean;
  /** Accented letters are letters and have case, as in a Latin-1 locale. */
  readonly isLatin1?: boolean;
}

/** As the letters of `(?imsxU)`. */
export function flagLetters({ caseless, multiline, dotAll, extended, ungreedy }: PcreOptions): string {
  return `${caseless ? 'i' : ''}${multiline ? 'm' : ''}${dotAll ? 's' : ''}${extended ? 'x' : ''}${ungreedy ? 'U' : ''}`;
}

const DEEPEST = 250;
const MOST_REPEATS = 65535;
const QUANTIFIER = /([*+?])|\{(\d+)(,(\d*))?\}/y;

const BOUNDARY = choice([wordStart(WORD), wordEnd(WORD)]);
export const AT_BOUNDARY = ahead(BOUNDARY);

const ASSERTIONS = new Map<string, Node>([
  ['A', START],
  ['z', END],
  ['b', AT_BOUNDARY],
  ['B', notAhead(BOUNDARY)],
  ['G', { kind: 'searchStart' }],
  ['K', { kind: 'keep' }],
]);

const ESCAPES = new Map<string, Node>([
  ['C', oneOf(ANYTHING)],
  ['R', { kind: 'atomic', body: choice([RETURN_AND_NEWLINE, oneOf(VERTICAL_SPACE)]) }],
  ['X', { kind: 'atomic', body: choice([RETURN_AND_NEWLINE, oneOf(ANYTHING)]) }],
]);

const VERBS = new Map<string, Node>([
  ['F', NEVER],
  ['FAIL', NEVER],
  ['PRUNE', { kind: 'prune' }],
  ['SKIP', { kind: 'skip' }],
  ['COMMIT', { kind: 'commit' }],
  ['THEN', { kind: 'then' }],
  ['ACCEPT', { kind: 'accept' }],
]);

const PLAIN_BREAK: Node = { kind: 'atomic', body: choice([RETURN_AND_NEWLINE, oneOf(ranges('\n\n\r\r'))]) };

/** `(*atomic:`, and the long and short names of `(?=`, `(?!`, `(?<=` and `(?<!`. */
const SPELLED_OUT = /\*(?:atomic|([pn])l([ab])|(posi|nega)tive_look(ahead|behind)):/y;

class Parser extends CharacterReader {
  private groupCount = 0;
  private depth = 0;
  private readonly names = new Map<string, number[]>();
  private readonly references: { target: string | number; groups: GroupNumbers; offset: number }[] = [];

  constructor(
    source: string,
    private flags: string,
    alphabet: Alphabet,
    private readonly modes: Modes,
  ) {
    super(source, alphabet);
    this.at = modes.length;
  }

  whole(): Tree {
    if (this.source.length > LONGEST_PATTERN) this.fail('regular expression is too large');
    const body = choice(this.alternatives(false));
    const skipsPairs =
      this.modes.newlines.hasPair && !/[\r\n]|\\[rn]|\\x\{?0?[ad]\b/i.test(this.source.replace(/\\[RN]/g, ''));
    const root = skipsPairs ? sequence([NOT_INSIDE_PAIR, body]) : body;
    if (!this.done) this.fail('unmatched closing parenthesis');
    for (const { target, groups, offset } of this.references) {
      const found = typeof target === 'string' ? this.names.get(target) : target <= this.groupCount && [target];
      groups.push(...(found || this.fail('reference to non-existent subpattern', offset)));
    }
    return {
      root,
      alphabet: this.alphabet,
      groupCount: this.groupCount,
      names: this.names,
      keepsFailedCaptures: false,
      refusesEmpty: this.modes.refusesEmpty,
    };
  }

  private has(flag: string): boolean {
    return this.flags.includes(flag);
  }

  private alternatives(sharesNumbers: boolean): Node[] {
    const before = this.groupCount;
    let most = before;
    const options: Node[] = [];
    do {
      if (sharesNumbers) this.groupCount = before;
      options.push(this.branch());
      most = Math.max(most, this.groupCount);
    } while (this.take('|'));
    this.groupCount = most;
    return options;
  }

  private skipIgnored(): void {
    for (this.skipQuoteMarks(); !this.quoting; this.skipQuoteMarks()) {
      if (this.read(/\(\?#[^)]*/y)) this.take(')') || this.fail('missing ) after (?# comment');
      else if (!(this.has('x') && this.read(this.modes.newlines.ignored))) return;
    }
  }

  private branch(): Node {
    const items: Node[] = [];
    for (this.skipIgnored(); !this.done && (this.quoting || !'|)'.includes(this.source[this.at])); this.skipIgnored()) {
      const assertion = this.quoting ? undefined : this.unrepeatable();
      items.push(assertion ?? this.repeated(this.atom()));
    }
    return sequence(items);
  }

  private unrepeatable(): Node | undefined {
    const hasWiderWords = this.alphabet.isUnicode || this.word !== WORD;
    const edge = hasWiderWords ? this.read(/\\[bB]/y)?.[0] : undefined;
    if (edge) return (edge === '\\b' ? ahead : notAhead)(choice([wordStart(this.word), wordEnd(this.word)]));
    if (this.read(QUANTIFIER)) this.fail('quantifier does not follow a repeatable item', this.at - 1);
    const { lineStart, lineEnd, finalEnd } = this.modes.newlines;
    if (this.take('^')) return this.has('m') ? lineStart : START;
    if (this.take('$')) return this.has('m') ? lineEnd : finalEnd;
    if (this.take('\\Z')) return finalEnd;
    // A callout does nothing, since no function is there to be called.
    if (this.read(/\(\?C(?:\d*|\{[^}]*\}|([`'"^%#$]).*?\1)\)/y)) return EMPTY;
    if (this.take('[[:<:]]')) return wordStart(this.word);
    if (this.take('[[:>:]]')) return wordEnd(this.word);
    const verb = this.read(/\(\*(?=[A-Z\d_:])(\w*)(?::([^)]*))?(\))?/y);
    if (verb !== null) return this.verb(verb[1], verb[2], verb[3] !== undefined);
    const setting = this.read(/\(\?(\^?[imnsxJU]*(?:-[imnsxJU]*)?)\)/y);
    if (setting === null) return ASSERTIONS.get(this.read(/\\([AzbBGK])/y)?.[1] ?? '');
    this.setFlags(setting[1]);
    return EMPTY;
  }

  private verb(word: string, name: string | undefined, isClosed: boolean): Node {
    const isMark = word === '' || word === 'MARK';
    if (!isClosed || !(isMark || VERBS.has(word))) this.fail('(*VERB) not recognized or malformed', this.at - 1);
    if (isMark) return { kind: 'mark', name: name || this.fail('(*MARK) must have an argument', this.at - 1) };
    return word === 'SKIP' && name ? { kind: 'skipToMark', name } : (VERBS.get(word) as Node);
  }

  private setFlags(change: string): void {
    const [on, off = ''] = change.split('-');
    const kept = on.startsWith('^') ? this.flags.replace(/[imnsx]/g, '') : this.flags;
    this.flags = [...'imnsxJU'].filter((flag) => (kept + on).includes(flag) && !off.includes(flag)).join('');
  }

  private repeated(body: Node): Node {
    this.skipIgnored();
    const found = this.quoting ? null : this.read(QUANTIFIER);
    if (found === null) return body;
    const [, sign, least, comma, most] = found;
    const min = sign ? Number(sign === '+') : Number(least);
    const max = sign === '?' ? 1 : sign || most === '' ? Number.POSITIVE_INFINITY : Number(comma ? most : least);
    if (min > MOST_REPEATS || Number(most) > MOST_REPEATS) this.fail('number too big in {} quantifier', this.at - 1);
    if (max < min) this.fail('numbers out of order in {} quantifier', this.at - 1);
    if (this.take('+')) return { kind: 'atomic', body: { kind: 'repeat', body, min, max, lazy: false } };
    return { kind: 'repeat', body, min, max, lazy: this.take('?') !== this.has('U') };
  }

  private atom(): Node {
    if (!this.quoting) {
      if (this.take('.')) return this.has('s') ? oneOf(ANYTHING) : this.modes.newlines.other;
      if (this.take('(')) return this.parenthesised();
      if (this.take('\\')) return this.afterBackslash();
      if (this.source[this.at] === '[') return oneOf(this.bracketed(this.has('i')));
    }
    return this.literal(this.character());
  }

  private literal(code: number): Node {
    return oneOf(this.alphabet.range(code, code, this.has('i')));
  }

  private afterBackslash(): Node {
    const digits = this.peek(/[1-9]\d*/y)?.[0];
    if (digits !== undefined && (digits.length === 1 || digits >= '8' || Number(digits) <= this.groupCount)) {
      this.at += digits.length;
      return this.backreference(digits);
    }
    const reference = this.read(/[gk]\{([+-]?\w+)\}|g([+-]?\d+)|k<(\w+)>|k'(\w+)'/y);
    if (reference !== null) return this.backreference(reference.slice(1).join(''));
    const call = this.read(/g<([+-]?\w+)>|g'([+-]?\w+)'/y);
    if (call !== null) return { kind: 'call', groups: this.refer(call[1] ?? call[2], 0) };
    if (this.alphabet.isUnicode && this.take('X')) return this.cluster();
    if (this.read(/N(?!\{U\+)/y)) return this.modes.newlines.other;
    if (this.modes.hasFewBreaks && this.take('R')) return PLAIN_BREAK;
    const special = ESCAPES.get(this.read(/[CRX]/y)?.[0] ?? '');
    if (special !== undefined) return special;
    const escaped = this.escaped();
    return typeof escaped === 'number' ? this.literal(escaped) : oneOf(escaped);
  }

  /** A character with its marks, and with whatever is joined to it. */
  private cluster(): Node {
    const joined = sequence([this.literal(0x200d), oneOf(ANYTHING)]);
    const body = choice([oneOf(this.alphabet.named(0n, MARKS, true)), joined]);
    const rest: Node = { kind: 'repeat', body, min: 0, max: Number.POSITIVE_INFINITY, lazy: false };
    return { kind: 'atomic', body: choice([RETURN_AND_NEWLINE, sequence([oneOf(ANYTHING), rest])]) };
  }

  private backreference(target: string): Node {
    return { kind: 'backreference', groups: this.refer(target, 1), caseless: this.has('i') };
  }

  /** `text` is a name, a number, or a signed number that counts from here. */
  private refer(text: string, least: number): GroupNumbers {
    let target = /^[+-]?\d+$/.test(text) ? Number(text) : text;
    const isRelative = '+-'.includes(text[0]);
    if (typeof target === 'number') {
      if (isRelative) target += this.groupCount + Number(text[0] === '-');
      if (target < (isRelative ? 1 : least)) this.fail('reference to non-existent subpattern', this.at - 1);
    }
    const groups: GroupNumbers = [];
    this.references.push({ target, groups, offset: this.at - 1 });
    return groups;
  }

  private parenthesised(): Node {
    if (++this.depth > DEEPEST) this.fail('parentheses are too deeply nested');
    const { flags } = this;
    const node = this.take('?')
      ? this.extension()
      : (this.spelledOut() ?? (this.has('n') ? this.inner() : this.capture()));
    if (!this.take(')')) this.fail('missing closing parenthesis');
    this.flags = flags;
    this.depth--;
    return node;
  }

  private spelledOut(): Node | undefined {
    const found = this.read(SPELLED_OUT);
    if (found === null) return this.peek(/\*\w/y) ? this.fail('(*alpha_assertion) not recognized') : undefined;
    const [sign, side] = [found[1] ?? found[3], found[2] ?? found[4]];
    const body = this.inner();
    return sign ? { kind: 'look', body, behind: side[0] === 'b', negated: sign[0] === 'n' } : { kind: 'atomic', body };
  }

  private inner(): Node {
    return choice(this.alternatives(false));
  }

  private capture(name?: string): Node {
    const number = ++this.groupCount;
    if (name !== undefined) {
      const numbers = this.names.get(name) ?? [];
      if (/^\d/.test(name)) this.fail('subpattern name must start with a non-digit', this.at - name.length - 1);
      if (numbers.length > 0 && !numbers.includes(number) && !this.has('J')) {
        this.fail('two named subpatterns have the same name (PCRE2_DUPNAMES not set)');
      }
      this.names.set(name, [...numbers, number]);
    }
    return { kind: 'group', body: this.inner(), number };
  }

  /** After `(?`, and up to the closing parenthesis. */
  private extension(): Node {
    const look = this.read(/(<?)([=!])/y);
    if (look !== null) return { kind: 'look', body: this.inner(), behind: look[1] === '<', negated: look[2] === '!' };
    if (this.take('>')) return { kind: 'atomic', body: this.inner() };
    if (this.take('|')) return choice(this.alternatives(true));
    if (this.take('(')) return this.conditional();
    const named = this.read(/P?<(\w+)>|'(\w+)'/y);
    if (named !== null) return this.capture(named[1] ?? named[2]);
    const reference = this.read(/P=(\w+)/y);
    if (reference !== null) return this.backreference(reference[1]);
    const call = this.read(/R|([+-]?\d+)|(?:&|P>)(\w+)/y);
    if (call !== null) return { kind: 'call', groups: this.refer(call[1] ?? call[2] ?? '0', 0) };
    const setting = this.read(/(\^?[imnsxJU]*(?:-[imnsxJU]*)?):/y);
    if (setting === null)
      this.fail(this.done ? 'missing closing parenthesis' : 'unrecognized character after (? or (?-');
    this.setFlags(setting[1]);
    return this.inner();
  }

  private conditional(): Node {
    const test = this.condition();
    const [yes, no = EMPTY, extra] = this.alternatives(false);
    if (extra !== undefined) this.fail('conditional subpattern contains more than two branches');
    return { kind: 'conditional', test, yes, no };
  }

  private condition(): Node {
    if (this.peek(/\?<?[=!]/y)) return this.parenthesised();
    if (this.take('DEFINE)')) return NEVER;
    const call = this.read(/R&?(\d*|(?<=&)\w+)\)/y);
    if (call !== null) return { kind: 'isInCall', groups: call[1] ? this.refer(call[1], 0) : [] };
    const group = this.read(/(?:([+-]?\w+)|<(\w+)>|'(\w+)')\)/y) ?? this.fail('assertion expected after (?( or (?(?C)');
    return { kind: 'isSet', groups: this.refer(group.slice(1).join(''), 1) };
  }
}

export function parsePcre(source: string, flags: string, isUnicode = false, isLatin1 = false): Tree {
  const modes = readModes(source);
  const readsUtf8 = modes.isUtf && !isUnicode;
  const text = readsUtf8 ? decodeUtf8(source) : source;
  if (text === null) throw new PatternError('UTF-8 error: the pattern is not UTF-8', 0);
  const hasProperties = isUnicode || modes.hasProperties;
  const isWide = hasProperties || modes.isUtf;
  const alphabet = new Alphabet(isWide, hasProperties, isLatin1 && !isWide);
  return { ...new Parser(text, flags, alphabet, modes).whole(), readsUtf8 };
}
