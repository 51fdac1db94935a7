/** What a compiled `switch()` or `case()` runs on. */
import { SWITCH_TOKENS, spliceTokens } from '../../../compiler/softcode/holes.ts';
import { stripMarkup } from '../values/markup.ts';
import { parseNumber } from '../values/numbers.ts';
import { text, type Value } from '../values/value.ts';
import { type Wildcard, wildcardCaptures, wildcardOf } from '../values/wildcard.ts';
import type { Captures, Frame, Switched } from './frame.ts';

export const withoutMarkup = (value: Value): Value => (typeof value === 'number' ? value : stripMarkup(value));

export const spliceSubject = (source: string, subject: Value): string =>
  spliceTokens(source, SWITCH_TOKENS, () => text(subject));

/** A wildcard pattern, or a comparison such as `<5` or `>=m`. */
export class Pattern {
  /** For a comparison, 1 if larger subjects match and -1 if smaller ones do. */
  readonly direction: number;
  private readonly orEqual: boolean;
  private readonly operand: string;
  private readonly number: number | undefined;
  private readonly wildcard: Wildcard | undefined;

  constructor(readonly source: string) {
    this.direction = source[0] === '>' ? 1 : source[0] === '<' ? -1 : 0;
    this.orEqual = this.direction !== 0 && source[1] === '=';
    this.operand = source.slice(this.orEqual ? 2 : 1);
    this.wildcard = this.direction === 0 ? wildcardOf(source) : undefined;
    this.number = this.direction === 0 || this.operand.trim() === '' ? undefined : parseNumber(this.operand);
  }

  /** `bare` is the subject without its markup. */
  test(subject: Value, bare: Value): boolean {
    if (this.wildcard) return this.wildcard.test(typeof bare === 'string' ? bare : `${bare}`);
    const number = typeof subject === 'number' ? subject : parseNumber(subject);
    if (number !== undefined && this.number !== undefined) return this.orders(number, this.number);
    return this.orders(text(subject), this.operand);
  }

  private orders<T>(subject: T, operand: T): boolean {
    return (this.direction > 0 ? subject > operand : subject < operand) || (this.orEqual && subject === operand);
  }
}

export const pattern = (source: Value): Pattern => new Pattern(text(source));

/** What the wildcards of a pattern matched, worked out only if something asks. */
class WildcardCaptures implements Captures {
  private pattern: Pattern | undefined = undefined;
  private found: readonly string[] | undefined = undefined;

  constructor(
    private readonly subject: Value,
    readonly outer: Captures | undefined,
  ) {}

  get numbered(): readonly string[] {
    this.found ??= (this.pattern?.direction === 0 && wildcardCaptures(this.pattern.source, text(this.subject))) || [];
    return this.found;
  }

  follow(pattern: Pattern | undefined): void {
    this.pattern = pattern;
    this.found = undefined;
  }
}

export class Switch implements Switched {
  readonly outer: Switched | undefined;
  private readonly captures: WildcardCaptures | undefined;

  constructor(
    private readonly frame: Frame,
    readonly subject: Value,
    wild: boolean,
  ) {
    this.outer = frame.switched;
    frame.switched = this;
    this.captures = wild ? new WildcardCaptures(subject, frame.captures) : undefined;
    frame.captures = this.captures ?? frame.captures;
  }

  matches(candidate: Pattern, bare: Value): boolean {
    const matches = candidate.test(this.subject, bare);
    (this.captures as WildcardCaptures).follow(matches ? candidate : undefined);
    return matches;
  }

  end(result: Value): Value {
    this.frame.switched = this.outer;
    if (this.captures) this.frame.captures = this.captures.outer;
    return result;
  }
}

export const beginSwitch = (frame: Frame, subject: Value, wild: boolean): Switch => new Switch(frame, subject, wild);
