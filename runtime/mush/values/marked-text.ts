import { COLOR_END, COLOR_END_ALL, hasMarkup, skipTag, TAG_END, TAG_START } from './markup.ts';

/** One opening tag, and through `outer` all the tags that were open around it. */
export interface Span {
  /** Whole tags, ready to print. `close` is empty for a tag that nothing closes. */
  open: string;
  close: string;
  readonly outer: Span | undefined;
  readonly depth: number;
}

export const spanWithin = (outer: Span | undefined, open: string, close: string): Span => ({
  open,
  close,
  outer,
  depth: (outer?.depth ?? 0) + 1,
});

const NO_SPANS: readonly (Span | undefined)[] = [];

/** Text with its markup set apart, so that it can be searched, cut and reordered by visible position. */
export class MarkedText {
  /** `spans` gives each character's innermost tag; it is empty for text without markup. */
  constructor(
    readonly text: string,
    readonly spans: readonly (Span | undefined)[] = NO_SPANS,
  ) {}

  static parse(source: string): MarkedText {
    return hasMarkup(source) ? parseMarkup(source) : new MarkedText(source);
  }

  get length(): number {
    return this.text.length;
  }

  /** The characters from `start` up to `end`, with their tags opened and closed around them. */
  slice(start = 0, end = this.text.length): string {
    const { text, spans } = this;
    const stop = Math.min(end, text.length);
    if (start < 0 || start >= stop) return '';
    if (spans.length === 0) return text.slice(start, stop);
    let result = '';
    let current: Span | undefined;
    let from = start;
    for (let at = start; at < stop; at++) {
      if (spans[at] === current) continue;
      result += text.slice(from, at) + transition(current, spans[at]);
      current = spans[at];
      from = at;
    }
    return result + text.slice(from, stop) + transition(current, undefined);
  }

  /** The same markup over other characters, as many as before. */
  withText(text: string): MarkedText {
    return new MarkedText(text, this.spans);
  }

  /** The characters at these positions, in this order. */
  pick(positions: readonly number[]): MarkedText {
    const text = positions.map((at) => this.text[at]).join('');
    return new MarkedText(text, this.spans.length > 0 ? positions.map((at) => this.spans[at]) : NO_SPANS);
  }

  toString(): string {
    return this.slice();
  }
}

/** `text.slice(start, end)` by visible position. */
export const sliceVisible = (text: string, start: number, end?: number): string =>
  MarkedText.parse(text).slice(start, end);

/** The tags that lead from inside one span to inside another. */
function transition(from: Span | undefined, to: Span | undefined): string {
  let closing = '';
  let opening = '';
  while (from !== to) {
    if (from && from.depth >= (to?.depth ?? 0)) {
      closing += from.close;
      from = from.outer;
    } else if (to) {
      opening = to.open + opening;
      to = to.outer;
    }
  }
  return closing + opening;
}

const isColor = (span: Span): boolean => span.close === COLOR_END;

function parseMarkup(source: string): MarkedText {
  const spans: (Span | undefined)[] = [];
  let text = '';
  let current: Span | undefined;
  /** Tags that pair with nothing ride on the next character, or else on the last. */
  let loose = '';
  let from = 0;
  for (let at = 0; at < source.length; ) {
    const code = source.charCodeAt(at);
    if (code !== 0x02 && code !== 0x1b) {
      spans.push(loose === '' ? current : spanWithin(current, loose, ''));
      loose = '';
      at++;
      continue;
    }
    text += source.slice(from, at);
    from = skipTag(source, at);
    const tag = source.slice(at, from);
    at = from;
    if (code === 0x1b) loose += tag;
    else if (tag.length < 4 || !tag.endsWith(TAG_END)) continue;
    else if (tag[1] === 'c' && tag[2] !== '/') current = spanWithin(current, tag, COLOR_END);
    else if (tag === COLOR_END_ALL) current = undefined;
    else if (tag[1] === 'c') current = innermost(current, isColor)?.outer;
    else if (tag[2] !== '/' && hasClosingTag(source, tag, at)) current = spanWithin(current, tag, '');
    else {
      const opened = tag[2] === '/' ? innermost(current, (span) => closes(tag, span.open)) : undefined;
      if (opened) {
        opened.close = tag;
        current = opened.outer;
      } else loose += tag;
    }
  }
  if (loose !== '' && spans.length > 0) spans.push(spanWithin(spans.pop(), '', loose));
  return new MarkedText(text + source.slice(from), spans);
}

function innermost(span: Span | undefined, test: (span: Span) => boolean): Span | undefined {
  while (span && !test(span)) span = span.outer;
  return span;
}

const closingTagOf = (open: string): string =>
  `${TAG_START}${open[1]}/${open.slice(2, -1).split(' ', 1)[0]}${TAG_END}`.toLowerCase();

const closes = (tag: string, open: string): boolean => tag.toLowerCase() === closingTagOf(open);

const hasClosingTag = (source: string, open: string, from: number): boolean =>
  source.toLowerCase().includes(closingTagOf(open), from);
