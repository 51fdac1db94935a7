import { widthOf } from '../holes.ts';
import { scanTo } from './scan.ts';

/** Text, and where it starts in whatever it was cut from. */
export interface Span {
  readonly text: string;
  readonly offset: number;
}

export const sliceOf = ({ text, offset }: Span, start: number, end?: number): Span => ({
  text: text.slice(start, end),
  offset: offset + widthOf(text, start),
});

export function withoutLeadingSpaces(span: Span): Span {
  let start = 0;
  while (start < span.text.length && span.text.charCodeAt(start) === 0x20) start++;
  return start === 0 ? span : sliceOf(span, start);
}

/** Splits at each `separator` that is outside brackets. One at the very end adds nothing. */
export function splitSpan({ text, offset }: Span, separator: string, most = Number.POSITIVE_INFINITY): Span[] {
  const spans: Span[] = [];
  for (let start = 0, place = offset; start < text.length && spans.length < most; ) {
    const piece = text.slice(start, scanTo(text, start, separator));
    spans.push({ text: piece, offset: place });
    start += piece.length + 1;
    place += widthOf(piece, piece.length) + 1;
  }
  return spans;
}
