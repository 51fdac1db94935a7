import type { Integer } from '../ast.ts';
import { ERROR_NAMES } from '../vocabulary.ts';
import { type Datum, membersOf } from './description.ts';

/** The constant that stands for each object that has one. */
export type ObjectNames = ReadonlyMap<Integer, string>;

const NO_NAMES: ObjectNames = new Map();
const LINE_WIDTH = 120;
/** Deeper values go on one line, which bounds both the recursion and the indentation. */
const WIDEST_MARGIN = 24;

const UTF8_SEQUENCE =
  /[\xc2-\xdf][\x80-\xbf]|(?:\xe0[\xa0-\xbf]|[\xe1-\xec\xee\xef][\x80-\xbf]|\xed[\x80-\x9f])[\x80-\xbf]|(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]{2}/g;
const SPECIAL = new RegExp(`${UTF8_SEQUENCE.source}|["\\\\\\x00-\\x1f\\x7f-\\xff]`, 'g');
const ESCAPES = new Map(Object.entries({ '"': '\\"', '\\': '\\\\', '\n': '\\n', '\r': '\\r', '\t': '\\t' }));

const SPECIAL_IN_UNICODE = /["\\\x00-\x1f\x7f-\x9f]/g;

/** Whether it is text without control characters, other than tabs and line feeds. Bytes must be UTF-8. */
export function isPlainText(text: string, isUnicode = false): boolean {
  if (isUnicode) return !/[\0-\x08\x0b-\x1f\x7f-\x9f]/.test(text);
  return !/[^\t\n -~]/.test(text.replace(UTF8_SEQUENCE, ''));
}

/** UTF-8 stays as it is; control characters and other bytes are escaped. */
export function quote(text: string, isUnicode = false): string {
  const escaped = text.replace(isUnicode ? SPECIAL_IN_UNICODE : SPECIAL, (found) =>
    found.length > 1 ? found : (ESCAPES.get(found) ?? `\\x${found.charCodeAt(0).toString(16).padStart(2, '0')}`),
  );
  return `"${escaped}"`;
}

export function objectText(id: Integer, names: ObjectNames): string {
  return names.get(id) ?? `#${id}`;
}

/** The shortest text that reads back as the same float. */
function floatText(value: number): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? '#nan' : value > 0 ? '#inf' : '#-inf';
  const text = Object.is(value, -0) ? '-0' : `${value}`;
  return /[.e]/.test(text) ? text : `${text}.0`;
}

/** A whole value, or the opening bracket of a list or map. */
function firstToken(datum: Datum, names: ObjectNames, isUnicode: boolean): string {
  if (typeof datum === 'string') return quote(datum, isUnicode);
  if (typeof datum !== 'object') return `${datum}`;
  if (Array.isArray(datum)) return '{';
  switch (datum.kind) {
    case 'object':
      return objectText(datum.id, names);
    case 'anonymous':
      return `#anon_${datum.id}`;
    case 'waif':
      return `#waif_${datum.id}`;
    case 'float':
      return floatText(datum.value);
    case 'error':
      return ERROR_NAMES[datum.value];
    case 'map':
      return '[';
  }
}

/** A value on one line, written without recursion. It may be cut short once it is longer than `limit`. */
export function flatText(datum: Datum, names = NO_NAMES, isUnicode = false, limit = Number.POSITIVE_INFINITY): string {
  const open: { readonly members: Datum[]; readonly isMap: boolean; next: number }[] = [];
  let text = '';
  for (let value = datum; ; ) {
    text += firstToken(value, names, isUnicode);
    const members = membersOf(value);
    if (members) open.push({ members, isMap: !Array.isArray(value), next: 0 });
    let inner = open.at(-1);
    for (; inner && inner.next === inner.members.length; inner = open.at(-1)) {
      text += inner.isMap ? ']' : '}';
      open.pop();
    }
    if (!inner || text.length > limit) return text;
    if (inner.next > 0) text += inner.isMap && inner.next % 2 === 1 ? ' -> ' : ', ';
    value = inner.members[inner.next++];
  }
}

/** A value that starts `used` columns into a line. One that does not fit has a line for each member, for clean diffs. */
export function valueText(datum: Datum, names: ObjectNames, isUnicode: boolean, margin: string, used: number): string {
  const members = membersOf(datum);
  if (!members || members.length === 0 || margin.length > WIDEST_MARGIN) return flatText(datum, names, isUnicode);
  const room = LINE_WIDTH - used - 1;
  const flat = flatText(datum, names, isUnicode, room);
  if (flat.length <= room) return flat;

  const inner = `${margin}  `;
  const isList = Array.isArray(datum);
  const lines: string[] = [];
  for (let index = 0; index < members.length; index++) {
    const start = isList ? inner : `${inner}${flatText(members[index++], names, isUnicode)} -> `;
    lines.push(start + valueText(members[index], names, isUnicode, inner, start.length));
  }
  return `${isList ? '{' : '['}\n${lines.join(',\n')}\n${margin}${isList ? '}' : ']'}`;
}
