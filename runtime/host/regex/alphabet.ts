/**
 * Makes the sets of one pattern. A set has a bit for each of the first 256 characters. With `--unicode`, the rest are
 * too many for that, so each part of the pattern that tells them apart gets a test, and one further bit for that test.
 */
import { foldCode, lowerText, upperText } from '../text/letter-case.ts';
import { bothCasesInLatin1, classInLatin1 } from './latin1-locale.ts';
import { ANYTHING, bothCases, type CharacterSet, range, single, WIDE } from './sets.ts';
import { PatternError } from './tree.ts';

type Test = (code: number) => boolean;

const FIRST_TEST = BigInt(WIDE + 1);
const MOST_TESTS = 4096;
const ASCII = range(0, 127);

function bitsFor(test: Test, first: number): CharacterSet {
  let set = 0n;
  for (let code = first; code < WIDE; code++) if (test(code)) set |= single(code);
  return set;
}

/** A class of characters, such as the letters, that many patterns share. */
export class UnicodeClass {
  private bits: CharacterSet | undefined;

  constructor(private readonly shape: RegExp) {}

  readonly test: Test = (code) => this.shape.test(String.fromCodePoint(code));

  get latin1(): CharacterSet {
    this.bits ??= bitsFor(this.test, 0);
    return this.bits;
  }
}

export const LETTERS_AND_DIGITS = new UnicodeClass(/[\p{L}\p{N}\p{M}]/u);

function casesOf(code: number): number[] {
  const character = String.fromCodePoint(code);
  return [character, lowerText(character), upperText(character)].map((each) => each.codePointAt(0) as number);
}

export class Alphabet {
  private readonly tests: Test[] = [];
  private readonly known = new Map<UnicodeClass | string, CharacterSet>();

  /** Without `hasProperties`, classes such as `\w` keep to ASCII, or with `isLatin1` to Latin-1. */
  constructor(
    readonly isUnicode: boolean,
    private readonly hasProperties = isUnicode,
    private readonly isLatin1 = false,
  ) {}

  /** Unless it is 0, some set has only some of the characters beyond Latin-1. */
  get testCount(): number {
    return this.tests.length;
  }

  /** The characters from `first` to `last`, in both cases if `caseless`. */
  range(first: number, last: number, caseless = false): CharacterSet {
    if (!this.isUnicode || last < 128) {
      const set = first === last ? single(first) : range(first, Math.min(last, WIDE));
      if (!caseless) return set;
      return this.isLatin1 ? bothCasesInLatin1(set) : bothCases(set);
    }
    const isWithin: Test = (code) => code >= first && code <= last;
    const isAlike: Test = (code) => foldCode(code) === foldCode(first) || casesOf(code).some(isWithin);
    const test = caseless && first <= last ? isAlike : isWithin;
    return this.once(`${first} ${last} ${caseless}`, () => {
      const ascii = first < 128 ? this.range(first, 127, caseless) : 0n;
      return ascii | bitsFor(test, 128) | this.bitFor(test);
    });
  }

  /** `bytes` is what the class means without `--unicode`. */
  named(bytes: CharacterSet, unicode: UnicodeClass | undefined, isProperty = false): CharacterSet {
    if (this.isLatin1 && !isProperty) return classInLatin1(bytes);
    if (!(isProperty ? this.isUnicode : this.hasProperties) || unicode === undefined) return bytes;
    return this.once(unicode, () => (bytes & ASCII) | unicode.latin1 | this.bitFor(unicode.test));
  }

  complement(set: CharacterSet): CharacterSet {
    if (set <= ANYTHING) return ANYTHING ^ set;
    const isMember = this.testFor(set);
    return (~set & range(0, WIDE - 1)) | this.bitFor((code) => !isMember(code));
  }

  /** Tells whether a character beyond Latin-1 is in the set. */
  testFor(set: CharacterSet): Test {
    if (set & single(WIDE)) return () => true;
    const digits = (set >> FIRST_TEST).toString(2);
    const tests = [...digits.matchAll(/1/g)].map(({ index }) => this.tests[digits.length - 1 - index]);
    return (code) => tests.some((test) => test(code));
  }

  private once(key: UnicodeClass | string, make: () => CharacterSet): CharacterSet {
    if (!this.known.has(key)) this.known.set(key, make());
    return this.known.get(key) as CharacterSet;
  }

  private bitFor(test: Test): CharacterSet {
    if (this.tests.length === MOST_TESTS) throw new PatternError('regular expression is too large', 0);
    return 1n << (FIRST_TEST + BigInt(this.tests.push(test) - 1));
  }
}
