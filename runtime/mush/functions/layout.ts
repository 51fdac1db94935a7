import { SECOND_COLUMN } from '../../host/text/stand-ins.ts';
import { isLatin1 } from '../../host/text/utf8.ts';
import { type EagerFunction, group } from '../eval/declare.ts';
import { layOut, parseColumns } from '../values/columns.ts';
import { inColumns } from '../values/display-width.ts';
import { Errors, fail } from '../values/errors.ts';
import { delimiterArgument, splitList, splitPlain } from '../values/lists.ts';
import { MarkedBuilder, MarkedText } from '../values/marked-text.ts';
import { visibleLength } from '../values/markup.ts';
import { integerArgument, unsignedArgument } from '../values/numbers.ts';
import { settings } from '../values/settings.ts';
import { cut, exactInteger, repeated, Splicer } from '../values/text-operations.ts';
import { isTrue } from '../values/value.ts';
import { define } from './define.ts';
import { reversed } from './strings.ts';

const WRONG_COUNT = '#-1 INVALID NUMBER OF ARGUMENTS TO ALIGN';
const HYPHEN = new MarkedText('-');

const spaces = (count: number): string => repeated(' ', count);

/** `width` visible characters of a pattern, or of spaces. */
function padding(width: number, pattern: string | undefined): string {
  if (!pattern) return spaces(width);
  const length = visibleLength(pattern) || fail('#-1 FILL ARGUMENT MAY NOT BE ZERO-LENGTH');
  if (length === pattern.length) return repeated(pattern, Math.ceil(width / length)).slice(0, width);
  if (ONE_COLORED_CHARACTER.test(pattern)) return repeated(pattern, width);
  return repeated(cut(pattern, 0), Math.floor(width / length)) + cut(pattern, 0, width % length);
}

function justify(
  text: string,
  widthText: string,
  pattern: string | undefined,
  truncate: string | undefined,
  right: boolean,
): string {
  const width = Math.min(unsignedArgument(widthText), settings.buffer_length);
  const missing = width - visibleLength(text);
  if (missing <= 0) return truncate !== undefined && isTrue(truncate) ? cut(text, 0, width) : text;
  return right ? padding(missing, pattern) + text : text + padding(missing, pattern);
}

/** The usual fill of a heading, which looks the same in a mirror. */
const ONE_COLORED_CHARACTER = /^\x02c\w+\x03[ -~]\x02c\/\x03$/;

const mirrored = (columns: string): string => reversed(columns).replace(/\uf8ff([^\0-\xff])/g, `$1${SECOND_COLUMN}`);

function center(text: string, width: number, pattern?: string, rightPattern?: string): string {
  const missing = width - visibleLength(text);
  if (missing <= 0) return text;
  if (!pattern && rightPattern) return '#-1 FILL ARGUMENT MAY NOT BE ZERO-LENGTH';
  const left = padding(Math.floor(missing / 2), pattern);
  const right = padding(Math.ceil(missing / 2), rightPattern ?? pattern);
  const isMirrored =
    rightPattern === undefined && pattern && pattern.length > 1 && !ONE_COLORED_CHARACTER.test(pattern);
  return left + text + (isMirrored ? mirrored(right) : right);
}

function wrap(marked: MarkedText, firstWidth: number, width: number, separator: string): string {
  const { text } = marked;
  const hasBreaks = text.includes('\n') || text.includes('\r');
  let result = '';
  for (let start = 0, room = firstWidth; start < text.length && result.length < settings.buffer_length; room = width) {
    if (start > 0) result += separator;
    const window = text.slice(start, start + room + 1);
    let length = hasBreaks ? window.search(/[\r\n]|$/) : window.length;
    if (length > room) length = window.lastIndexOf(' ', room - 1);
    if (length >= 0) {
      result += marked.slice(start, start + length);
      start += length + (window[length] === '\r' ? 2 : 1);
    } else if (window.includes(SECOND_COLUMN, room - 1)) {
      // Scripts with wide characters break anywhere, and without a hyphen.
      const end = start + (window[room] === SECOND_COLUMN ? room - 1 : room);
      result += marked.slice(start, end);
      start = text[end] === ' ' ? end + 1 : end;
    } else {
      const line = new MarkedBuilder();
      line.addLike(window, marked, start);
      result += new Splicer(line.finish())
        .replace(room - 1, room - 1, HYPHEN)
        .finish()
        .slice(0, room);
      start += room - 1;
    }
  }
  return result;
}

function table(items: string[], justification: string, width: number, lineLength: number, separator: string): string {
  let result = '';
  let used = 0;
  // The spaces after a cell are added with those before the next, as each joining has a cost.
  let owed = 0;
  for (const item of items) {
    if (result.length >= settings.buffer_length) break;
    const fits = used + width <= lineLength;
    if (used > 0 && fits && separator === ' ') owed++;
    else if (used > 0) {
      result += spaces(owed) + (fits ? separator : '\n');
      owed = 0;
    }
    used = fits && used > 0 ? used + width + separator.length : width;
    const missing = Math.max(0, width - visibleLength(item));
    const before = justification === '>' ? missing : justification === '-' ? missing >> 1 : 0;
    result += spaces(owed + before);
    result += missing === width - item.length ? item : cut(item, 0, width);
    owed = missing - before;
  }
  return result + spaces(owed);
}

/** The functions count code units, so text beyond Latin-1 is first given one for each column. */
function countingColumns(functions: Record<string, EagerFunction>): Record<string, EagerFunction> {
  const adapted = Object.entries(functions).map(([name, declared]): [string, EagerFunction] => {
    const { run } = declared;
    const runInUnicode: EagerFunction['run'] = (frame, ...texts) =>
      texts.every(isLatin1) ? run(frame, ...texts) : inColumns(texts, (columns) => `${run(frame, ...columns)}`);
    return [name, { ...declared, runInUnicode }];
  });
  return Object.fromEntries(adapted);
}

const functions = countingColumns({
  ljust: define('text, width[, fill[, truncate]]', 'Pads text on the right.', (_, text, width, fill, truncate) =>
    justify(text, width, fill, truncate, false),
  ),
  rjust: define('text, width[, fill[, truncate]]', 'Pads text on the left.', (_, text, width, fill, truncate) =>
    justify(text, width, fill, truncate, true),
  ),
  center: define('text, width[, fill[, right fill]]', 'Pads text on both sides.', (_, text, width, fill, rightFill) =>
    center(text, unsignedArgument(width), fill, rightFill),
  ),
  wrap: define(
    'text, width[, first width[, separator]]',
    'Breaks text into lines.',
    (_, text, widthText, firstText, separator = '\n') => {
      const marked = MarkedText.parse(text);
      if (marked.length === 0) return text;
      const width = widthText ? exactInteger(widthText) : settings.null_eq_zero ? 0 : 72;
      const firstWidth = (firstText && exactInteger(firstText)) || width;
      return width < 2 || firstWidth < 2 ? '#-1 WIDTH TOO SMALL' : wrap(marked, firstWidth, width, separator);
    },
  ),
  table: define(
    'list[, width[, line length[, delimiter[, separator]]]]',
    'Sets items out in rows. `<`, `>` or `-` before the width justifies them.',
    (_, list, field = '10', line = '78', delimiterText, separatorText) => {
      const separator = separatorText === '' ? '' : delimiterArgument(separatorText);
      const delimiter = delimiterArgument(delimiterText);
      const lineLength = integerArgument(line, Errors.integers);
      const width = integerArgument(field.replace(/^[<>-]/, ''), Errors.integers);
      const items = splitList(list, delimiter);
      if (delimiter === ' ' && items.length <= 1 && !items[0]) return '';
      // A negative length or width is read as a very large one.
      const room = Math.max(2, lineLength >>> 0);
      const cell = Math.min(Math.max(1, width >>> 0), settings.buffer_length, room - 1);
      return table(items, field[0], cell, room, separator);
    },
  ),
  align: define(
    'layout, column[, ...]',
    'Wraps texts in columns; then come a filler and the column and row separators.',
    (_, description, ...rest) => {
      const columns = parseColumns(description);
      const options = rest.slice(columns.length);
      return rest.length < columns.length || options.length > 3 ? WRONG_COUNT : layOut(columns, rest, ...options);
    },
  ),
  lalign: define(
    'layout, columns[, delimiter[, filler[, separator[, row separator]]]]',
    'Like `align`, with the texts in a list.',
    (_, description, list, delimiter, ...options) => {
      const columns = parseColumns(description);
      const texts = splitPlain(list, delimiterArgument(delimiter));
      return texts.length === columns.length ? layOut(columns, texts, ...options) : WRONG_COUNT;
    },
  ),
});

export const layout = group('Layout', functions);
