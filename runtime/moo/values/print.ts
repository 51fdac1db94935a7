import { formatFloat, quoteString } from '../../../compiler/moo/literals.ts';
import { noteWork } from './limits.ts';
import { mapKeys, mapValues } from './map.ts';
import { pace } from './pace.ts';
import { TextBuilder } from './text-builder.ts';
import { Anon, Err, Float, List, MooMap, Obj, type Value, Waif } from './types.ts';

/** `tostr()` of one value. */
export function toStr(value: Value): string {
  if (typeof value === 'string') return value;
  if (typeof value !== 'object') return `${value}`;
  if (value instanceof Obj) return `#${value.id}`;
  if (value instanceof Float) return formatFloat(value.value);
  if (value instanceof Err) return value.message;
  if (value instanceof List) return '{list}';
  if (value instanceof MooMap) return '[map]';
  return value instanceof Anon ? '*anonymous*' : '[[waif]]';
}

/** A list or map that is being printed. Players choose how deep values nest, so these make a stack of our own. */
class Open {
  next = 0;

  constructor(
    readonly items: readonly Value[],
    readonly count: number,
    /** Null for a list. */
    readonly keys: readonly Value[] | null,
    readonly outer: Open | null,
  ) {}
}

/** `toliteral()`. Stays within `max_string_concat`. */
export function toLiteral(whole: Value): string {
  const builder = new TextBuilder();
  let open: Open | null = null;
  for (let value = whole, before = ''; ; ) {
    if (value instanceof List) {
      builder.add(`${before}{`);
      open = new Open(value.items, value.length, null, open);
    } else if (value instanceof MooMap) {
      builder.add(`${before}[`);
      open = new Open(mapValues(value), value.size, mapKeys(value), open);
    } else {
      builder.add(before + scalarLiteral(value));
    }
    for (; open !== null && open.next === open.count; open = open.outer) builder.add(open.keys === null ? '}' : ']');
    if (open === null) break;
    before = open.next === 0 ? '' : ', ';
    if (open.keys !== null) before += `${scalarLiteral(open.keys[open.next])} -> `;
    value = open.items[open.next++];
  }
  const text = builder.finish();
  noteWork(text.length);
  return text;
}

const QUOTED_AT_ONCE = 2 ** 16;

function quoteLongString(text: string): string {
  const builder = new TextBuilder();
  for (let at = 0; at < text.length; at += QUOTED_AT_ONCE) {
    pace(QUOTED_AT_ONCE);
    builder.add(quoteString(text.slice(at, at + QUOTED_AT_ONCE)).slice(1, -1));
  }
  return `"${builder.finish()}"`;
}

function scalarLiteral(value: Value): string {
  if (typeof value === 'string') return value.length > QUOTED_AT_ONCE ? quoteLongString(value) : quoteString(value);
  if (value instanceof Err) return value.name;
  if (value instanceof Waif) return `[[class = #${value.classObject.id}, owner = #${value.owner.id}]]`;
  return toStr(value);
}
