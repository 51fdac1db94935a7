import { SECOND_COLUMN } from '../../host/text/stand-ins.ts';
import { parseCodes } from './ansi-codes.ts';
import { fail } from './errors.ts';
import { MarkedText } from './marked-text.ts';
import { colored } from './markup.ts';
import { remembering } from './remembering.ts';
import { settings } from './settings.ts';
import { betweenTags, repeated } from './text-operations.ts';

/** The columns of `align()`. */

const MAX_COLUMNS = 32;
const INVALID = '#-1 INVALID ALIGN STRING';
const WHITESPACE = /[\t-\r ]/g;

const isSpace = (character: string | undefined): boolean =>
  character === ' ' || (character !== undefined && character >= '\t' && character <= '\r');

export class Column {
  private content = new MarkedText('');
  private position = 0;

  /**
   * `justify` is `<`, `>`, `-` (centre), `_` (full) or `=` (full but for short lines). Among `options`, `.` repeats,
   * `` ` `` and `'` give an empty column's width to its left or right neighbour, `$` does not fill, `x` and `X` cut each
   * line or everything instead of wrapping, and `#` drops the separator after the column.
   */
  constructor(
    private readonly justify: string,
    public width: number,
    public options: string,
    private readonly color: string,
  ) {}

  copy(): Column {
    return new Column(this.justify, this.width, this.options, this.color);
  }

  has(option: string): boolean {
    return this.options !== '' && this.options.includes(option);
  }

  fill(text: string): void {
    this.content = MarkedText.parse(text);
  }

  get isSpent(): boolean {
    return this.position >= this.content.length && !this.has('.');
  }

  /** The next line, padded to the width. */
  nextCell(filler: string): string {
    const { isSpent } = this;
    if (isSpent && this.has('$')) return '';
    if (this.position >= this.content.length && !isSpent) this.position = 0;
    const start = this.position;
    const end = isSpent ? start : this.advance();
    const cell = this.justified(this.content.slice(start, end), end - start, filler);
    return this.color ? colored(this.color, cell) : cell;
  }

  /** Moves past one line, and returns where its text ends. */
  private advance(): number {
    const { text } = this.content;
    const start = this.position;
    const newline = text.indexOf('\n', start);
    const lineEnd = newline < 0 ? text.length : newline;
    let end = Math.min(lineEnd, start + this.width);
    // A wide character goes whole to the next line, unless it is too wide for any.
    if (text[end] === SECOND_COLUMN && end < lineEnd) end += end - 1 > start ? -1 : 1;
    if (end === lineEnd || this.has('x') || this.has('X')) {
      this.position = this.has('X') ? text.length : lineEnd + 1;
      return end;
    }
    let gap = end;
    while (gap >= start && !isSpace(text[gap])) gap--;
    if (gap < start) {
      this.position = end;
      return end;
    }
    for (end = gap; end > start && isSpace(text[end - 1]); ) end--;
    for (this.position = gap; this.position < lineEnd && isSpace(text[this.position]); ) this.position++;
    return end;
  }

  private justified(line: string, length: number, filler: string): string {
    const missing = Math.max(this.width - length, 0);
    const fills = !this.has('$');
    if (this.justify === '>') return (line || fills ? repeated(filler, missing) : '') + line;
    if (this.justify === '-')
      return repeated(filler, missing >> 1) + line + repeated(filler, fills ? (missing + 1) >> 1 : 0);
    const spreads = this.justify === '_' || (this.justify === '=' && this.width >= missing * 2);
    const gaps = spreads ? (MarkedText.parse(line).text.match(WHITESPACE)?.length ?? 0) : 0;
    if (gaps === 0) return line + repeated(filler, fills ? missing : 0);
    let gap = 0;
    const widened = (space: string) => space.repeat(1 + Math.floor(missing / gaps) + (gap++ < missing % gaps ? 1 : 0));
    return betweenTags(line, (run) => run.replace(WHITESPACE, widened));
  }
}

const columnsOf = remembering((layout): Column[] => {
  const description = /\s*(?=[<>_=\d-])([<>_=-]?)(\d*)((?:\([^)]*\)|[^\s(])*)(?:\s|$)/y;
  const columns: Column[] = [];
  while (description.lastIndex < layout.length) {
    const [, justify, width, rest] = description.exec(layout) ?? fail(INVALID);
    const codes =
      rest
        .match(/\([^)]*\)/g)
        ?.at(-1)
        ?.slice(1, -1) ?? '';
    columns.push(new Column(justify, Number(width), rest.replace(/\([^)]*\)/g, ''), parseCodes(codes).normal));
  }
  return columns;
});

export function parseColumns(layout: string): Column[] {
  const columns = columnsOf(layout).map((column) => column.copy());
  const total = columns.reduce((sum, { width }) => sum + width, 0);
  if (total > settings.buffer_length + 1) fail('#-1 CANNOT HAVE COLUMNS THAT LARGE');
  if (columns.length === 0) fail('#-1 NOT ENOUGH COLUMNS FOR ALIGN');
  return columns.length > MAX_COLUMNS ? fail('#-1 TOO MANY COLUMNS FOR ALIGN') : columns;
}

function nextInUse(columns: Column[], after: number): Column | undefined {
  for (let at = after + 1; at < columns.length; at++) if (columns[at].width > 0) return columns[at];
  return undefined;
}

/** One row, unless only repeating columns have anything left. */
function nextRow(columns: Column[], filler: string, separator: string): string | undefined {
  let row = '';
  let hasContent = false;
  let gap = '';
  for (let index = 0; index < columns.length; index++) {
    const column = columns[index];
    if (column.width === 0) continue;
    let next = nextInUse(columns, index);
    if (next?.isSpent && next.has('`')) {
      column.options += next.options.replace(/[^$#]/g, '');
      column.width += next.width + separator.length;
      next.width = 0;
      next = nextInUse(columns, index);
    }
    if (next && column.isSpent && column.has("'")) {
      next.width += column.width + separator.length;
      column.width = 0;
      continue;
    }
    hasContent ||= !column.isSpent && !column.has('.');
    row += gap + column.nextCell(filler);
    gap = column.has('#') ? '' : separator;
  }
  return hasContent ? row : undefined;
}

export function layOut(columns: Column[], texts: string[], filler = '', separator = ' ', rowSeparator = '\n'): string {
  if (filler.length > 1) return '#-1 FILLER MUST BE ONE CHARACTER';
  for (let index = 0; index < columns.length; index++) columns[index].fill(texts[index]);
  let result = '';
  for (let joint = ''; result.length < settings.buffer_length; joint = rowSeparator) {
    const row = nextRow(columns, filler || ' ', separator);
    if (row === undefined) break;
    result += joint + row;
  }
  return result;
}
