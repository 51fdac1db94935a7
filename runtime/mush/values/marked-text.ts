import { characterAround } from '../../host/text/code-points.ts';
import { COLOR_END, COLOR_END_ALL, ESCAPE, hasMarkup, nextTag, skipTag, TAG_END, TAG_START } from './markup.ts';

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

/** The characters up to `end` that follow the run before, and their innermost tag. */
export interface Run {
  end: number;
  readonly span: Span | undefined;
}

const NO_RUNS: readonly Run[] = [];

/** Text with its markup set apart, so that it can be searched, cut and reordered by visible position. */
export class MarkedText {
  /** `runs` cover the text, or are empty for text without markup. */
  constructor(
    readonly text: string,
    readonly runs: readonly Run[] = NO_RUNS,
  ) {}

  static parse(source: string): MarkedText {
    return hasMarkup(source) ? parseMarkup(source) : new MarkedText(source);
  }

  get length(): number {
    return this.text.length;
  }

  /** The index of the run that a position is in. */
  runAt(position: number): number {
    const { runs } = this;
    let low = 0;
    for (let high = runs.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (runs[middle].end <= position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The innermost tag of a character, if there is such a character. */
  spanAt(position: number): Span | undefined {
    const index = this.runAt(position);
    return position >= 0 && index < this.runs.length ? this.runs[index].span : undefined;
  }

  /** The characters from `start` up to `end`, with their tags opened and closed around them. */
  slice(start = 0, end = this.text.length): string {
    const { text, runs } = this;
    const stop = Math.min(end, text.length);
    if (start < 0 || start >= stop) return '';
    if (runs.length === 0) return text.slice(start, stop);
    const first = this.runAt(start);
    if (runs[first].span === undefined && runs[first].end >= stop) return text.slice(start, stop);
    let result = '';
    let current: Span | undefined;
    for (let index = first, from = start; from < stop; index++) {
      const { span, end: runEnd } = runs[index];
      if (span !== current) result += transition(current, span);
      result += text.slice(from, Math.min(runEnd, stop));
      current = span;
      from = runEnd;
    }
    return current ? result + transition(current, undefined) : result;
  }

  /** The same markup over other characters, no more than before. */
  withText(text: string): MarkedText {
    return new MarkedText(text, this.runs);
  }

  /** The characters at these positions, in this order. */
  pick(positions: readonly number[]): MarkedText {
    const picked = new MarkedBuilder();
    for (const at of positions) picked.add(characterAround(this.text, at), this.spanAt(at));
    return picked.finish();
  }

  toString(): string {
    return this.slice();
  }
}

export class MarkedBuilder {
  text = '';
  private readonly runs: Run[] = [];

  add(text: string, span: Span | undefined): void {
    if (text === '') return;
    const { runs } = this;
    this.text += text;
    if (runs.length > 0 && runs[runs.length - 1].span === span) runs[runs.length - 1].end = this.text.length;
    else runs.push({ end: this.text.length, span });
  }

  /** Adds `text` in the tags that `model` has from `start` on. */
  addLike(text: string, model: MarkedText, start: number): void {
    let from = 0;
    for (let index = model.runAt(start); index < model.runs.length && from < text.length; index++) {
      const { end, span } = model.runs[index];
      this.add(text.slice(from, end - start), span);
      from = end - start;
    }
    this.add(text.slice(from), undefined);
  }

  finish(): MarkedText {
    return new MarkedText(this.text, this.runs);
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

const isColorEndAt = (source: string, at: number): boolean =>
  at + 3 < source.length &&
  source[at] === TAG_START &&
  source[at + 1] === 'c' &&
  source[at + 2] === '/' &&
  source[at + 3] === TAG_END;

function parseMarkup(source: string): MarkedText {
  const built = new MarkedBuilder();
  const hasEscapes = source.includes(ESCAPE);
  let current: Span | undefined;
  /** Tags that pair with nothing ride on the next character, or else on the last. */
  let loose = '';
  for (let at = 0; at < source.length; ) {
    const start = source.charCodeAt(at) === 0x1b ? at : nextTag(source, at, hasEscapes);
    if (start > at && loose !== '') {
      const character = characterAround(source, at);
      built.add(character, spanWithin(current, loose, ''));
      at += character.length;
      loose = '';
    }
    built.add(source.slice(at, start), current);
    if (start === source.length) break;
    if (current && isColor(current) && isColorEndAt(source, start)) {
      at = start + COLOR_END.length;
      current = current.outer;
      continue;
    }
    at = skipTag(source, start);
    const tag = source.slice(start, at);
    if (tag[0] === ESCAPE) loose += tag;
    else if (tag.length < 4 || tag[tag.length - 1] !== TAG_END) continue;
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
  const marked = built.finish();
  return loose === '' || marked.length === 0 ? marked : withClosing(marked, loose);
}

function withClosing(marked: MarkedText, tags: string): MarkedText {
  const last = marked.length - characterAround(marked.text, marked.length - 1).length;
  const built = new MarkedBuilder();
  built.addLike(marked.text.slice(0, last), marked, 0);
  built.add(marked.text.slice(last), spanWithin(marked.spanAt(last), '', tags));
  return built.finish();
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
