/** What a compiled `iter()` runs on. */
import { isInert as isInertText, LOOP_TOKENS, spliceTokens } from '../../../compiler/softcode/holes.ts';
import { Errors } from '../values/errors.ts';
import { isTwoUnitCharacter } from '../values/lists.ts';
import { text, type Value } from '../values/value.ts';
import { Collector, type Listed, nonBlankItems } from './collector.ts';
import type { Frame, Loop } from './frame.ts';

export const isInert = (value: Value): boolean => typeof value === 'number' || isInertText(value);

export const isDelimiter = (value: Value): boolean => text(value).length <= 1 || isTwoUnitCharacter(text(value));

export const badDelimiter = (): string => Errors.separator;

export class Iteration implements Loop {
  item: Value = '';
  position = 0;
  broken = false;
  readonly outer: Loop | undefined;
  private callsBefore = 0;

  constructor(
    private readonly frame: Frame,
    private readonly items: readonly Value[],
    private readonly results: Collector,
  ) {
    this.outer = frame.loop;
    frame.loop = this;
  }

  advance(): boolean {
    if (this.broken || this.position >= this.items.length) return false;
    this.item = this.items[this.position++];
    this.callsBefore = this.frame.evaluation.calls;
    return true;
  }

  collect(value: Value): void {
    this.results.add(value);
    // With a full buffer, the loop goes on only for the side effects of its functions.
    if (this.callsBefore === this.frame.evaluation.calls && this.results.isFull) this.broken = true;
  }

  /** For a body that is only `lcon()` or the like: when empty, it takes away a space before it. */
  collectContents(value: Value): void {
    this.collect(value);
    if (value === '') this.results.dropSpace();
  }

  /** The body with this item in place of `##`, and its position in place of `#@`. */
  splice(source: string): string {
    return spliceTokens(source, LOOP_TOKENS, (token) => text(token === '##' ? this.item : this.position));
  }

  end(): Listed {
    this.frame.loop = this.outer;
    return this.results.finish();
  }
}

export function beginLoop(frame: Frame, delimiter: Value, separator: Value, list: Listed, asList: boolean): Iteration {
  return new Iteration(frame, nonBlankItems(list, text(delimiter) || ' '), new Collector(text(separator), asList));
}
