import { formatFloat, quoteString } from '../../../compiler/moo/literals.ts';
import { checkStringLength, noteWork } from './limits.ts';
import { mapEntries } from './map.ts';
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

/** `toliteral()`. Stays within `max_string_concat`. */
export function toLiteral(value: Value): string {
  const text = appendLiteral('', value);
  checkStringLength(text.length);
  noteWork(text.length);
  return text;
}

function appendLiteral(before: string, value: Value): string {
  checkStringLength(before.length);
  if (typeof value === 'string') return before + quoteString(value);
  if (typeof value !== 'object') return before + value;
  if (value instanceof List) {
    let text = `${before}{`;
    for (let i = 0; i < value.length; i++) text = appendLiteral(i > 0 ? `${text}, ` : text, value.items[i]);
    return `${text}}`;
  }
  if (value instanceof MooMap) {
    let text = `${before}[`;
    let separator = '';
    for (const [key, item] of mapEntries(value)) {
      text = appendLiteral(`${appendLiteral(text + separator, key)} -> `, item);
      separator = ', ';
    }
    return `${text}]`;
  }
  if (value instanceof Err) return before + value.name;
  if (value instanceof Waif) return `${before}[[class = #${value.classObject.id}, owner = #${value.owner.id}]]`;
  return before + toStr(value);
}
