import { formatFloat, quoteString } from '../../../compiler/moo/literals.ts';
import { noteWork } from './limits.ts';
import { mapEntries } from './map.ts';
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

/** `toliteral()`. Stays within `max_string_concat`. */
export function toLiteral(value: Value): string {
  const builder = new TextBuilder();
  addLiteral(builder, value);
  const text = builder.finish();
  noteWork(text.length);
  return text;
}

function addLiteral(builder: TextBuilder, value: Value): void {
  if (value instanceof List) {
    builder.add('{');
    for (let i = 0; i < value.length; i++) {
      if (i > 0) builder.add(', ');
      addLiteral(builder, value.items[i]);
    }
    builder.add('}');
  } else if (value instanceof MooMap) {
    let opening = '[';
    for (const [key, item] of mapEntries(value)) {
      builder.add(`${opening}${scalarLiteral(key)} -> `);
      addLiteral(builder, item);
      opening = ', ';
    }
    builder.add(value.size === 0 ? '[]' : ']');
  } else {
    builder.add(scalarLiteral(value));
  }
}

function scalarLiteral(value: Value): string {
  if (typeof value === 'string') return quoteString(value);
  if (value instanceof Err) return value.name;
  if (value instanceof Waif) return `[[class = #${value.classObject.id}, owner = #${value.owner.id}]]`;
  return toStr(value);
}
