import { Errors, fail } from './errors.ts';
import { MarkedBuilder, MarkedText, type Span, spanWithin } from './marked-text.ts';
import { ESCAPE, hasMarkup, nextTag, skipTag, stripMarkup, visibleOffset } from './markup.ts';
import { strictInteger } from './numbers.ts';
import { compileRegex, type Regex } from './regex.ts';
import { settings } from './settings.ts';

export const UNEQUAL_LENGTHS = '#-1 STRING LENGTHS MUST BE EQUAL';

export const isPrintable = (code: number): boolean => (code >= 0x20 && code < 0x7f) || code >= 0xa0;

export const hideUnprintable = (text: string): string => text.replace(/[\0-\x1f\x7f-\x9f]/g, '?');

/** A 32-bit integer, whatever the game's settings say of other text. */
export const exactInteger = (text: string, error: string = Errors.integer): number =>
  strictInteger(text) ?? fail(error);

export function exactUnsigned(text: string): number {
  const value = strictInteger(text) || (/^\s*\+?\d+$/.test(text) ? Number(text) : -1);
  return value >= 0 && value < 2 ** 32 ? value : fail(Errors.positiveInteger);
}

export function regexArgument(pattern: string, caseless: boolean): Regex {
  const regex = compileRegex(stripMarkup(pattern), caseless);
  return typeof regex === 'string' ? fail(regex) : regex;
}

const SPACES = Array.from({ length: 81 }, (_, count) => ' '.repeat(count));

/** `text.repeat(times)`, but never much beyond the buffer. */
export function repeated(text: string, times: number): string {
  if (text === ' ' && times >= 0 && times < SPACES.length) return SPACES[times];
  return text === '' ? '' : text.repeat(Math.min(times, Math.ceil(settings.buffer_length / text.length)));
}

/** `text.slice(start, end)` by visible position, for positions that are not negative. */
export function cut(text: string, start: number, end?: number): string {
  return hasMarkup(text) ? MarkedText.parse(text).slice(start, end) : text.slice(start, end);
}

/** As `cut`, by characters and not by code units. */
export const cutCharacters = (text: string, start: number, end: number): string =>
  cut(text, visibleOffset(text, start), visibleOffset(text, end));

/** Changes the text between the tags, and leaves the tags as they are. */
export function betweenTags(text: string, change: (run: string) => string): string {
  if (!hasMarkup(text)) return change(text);
  const hasEscapes = text.includes(ESCAPE);
  let result = '';
  for (let at = 0; at < text.length; ) {
    const tag = nextTag(text, at, hasEscapes);
    if (tag > at) result += change(text.slice(at, tag));
    at = tag < text.length ? skipTag(text, tag) : tag;
    result += text.slice(tag, at);
  }
  return result;
}

function sharedSpan(first: Span | undefined, second: Span | undefined): Span | undefined {
  while (first && second && first !== second) {
    if (first.depth >= second.depth) first = first.outer;
    else second = second.outer;
  }
  return first && second;
}

function nestedIn(base: Span | undefined, span: Span | undefined, copies: Map<Span, Span>): Span | undefined {
  if (!span) return base;
  let copy = copies.get(span);
  if (!copy) {
    copy = spanWithin(nestedIn(base, span.outer, copies), span.open, span.close);
    copies.set(span, copy);
  }
  return copy;
}

/** Replaces parts of a coloured text, from left to right. What is put in takes on the colours around it. */
export class Splicer {
  private readonly built = new MarkedBuilder();
  private copied = 0;

  constructor(private readonly original: MarkedText) {}

  get isFull(): boolean {
    return this.built.text.length >= settings.buffer_length;
  }

  replace(start: number, end: number, insert: MarkedText): this {
    const { original, built } = this;
    this.copyUpTo(start);
    this.copied = end;
    const inserts = start === end;
    if (insert.runs.length === 0) {
      built.addLike(insert.text.slice(0, end - start), original, start);
      built.add(
        insert.text.slice(end - start),
        inserts && start === original.length ? undefined : original.spanAt(end - 1),
      );
      return this;
    }
    const base = sharedSpan(original.spanAt(start), original.spanAt(end - 1));
    const copies = new Map<Span, Span>();
    let from = 0;
    for (const run of insert.runs) {
      built.add(insert.text.slice(from, run.end), nestedIn(base, run.span, copies));
      from = run.end;
    }
    return this;
  }

  finish(): MarkedText {
    this.copyUpTo(this.original.length);
    return this.built.finish();
  }

  private copyUpTo(end: number): void {
    this.built.addLike(this.original.text.slice(this.copied, end), this.original, this.copied);
  }
}

/** Replaces the visible characters from `start` up to `end`. */
export function spliced(text: string, start: number, end: number, insert: string): string {
  if (!hasMarkup(text) && !hasMarkup(insert)) return text.slice(0, start) + insert + text.slice(end);
  const marked = MarkedText.parse(text);
  return new Splicer(marked).replace(start, Math.min(end, marked.length), MarkedText.parse(insert)).finish().slice();
}
