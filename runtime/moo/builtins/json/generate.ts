/** MOO values to JSON. */
import {
  Anon,
  Err,
  Float,
  List,
  MooMap,
  mapKeys,
  mapValues,
  Obj,
  replaceEach,
  TextBuilder,
  toLiteral,
  toStr,
  type Value,
  Waif,
} from '../../values/index.ts';
import { typeSuffixOf } from './embedded-types.ts';
import { DEEPEST_JSON } from './parse.ts';

export interface GenerateOptions {
  readonly embedsTypes?: boolean;
  /** Leaves `~0A` and the like as they are. */
  readonly keepsTildes?: boolean;
  readonly asStunt?: boolean;
}

const UNREPRESENTABLE = Symbol('not JSON');

/** A backslash before a tilde makes the tilde plain. */
const SPECIALS = /\\~|["\\\t]/g;
const SPECIALS_AND_CONTROLS = /\\~|["\\\t]|~[01][\da-fA-F]/g;
const ESCAPES = new Map([
  ['\\~', '~'],
  ['"', '\\"'],
  ['\\', '\\\\'],
  ['\t', '\\t'],
  ['~08', '\\b'],
  ['~0C', '\\f'],
  ['~0A', '\\n'],
  ['~0D', '\\r'],
]);

const escapeOf = (special: string): string => ESCAPES.get(special.toUpperCase()) ?? `\\u00${special.slice(1)}`;

function typeTag(value: Value, asStunt?: boolean): string {
  if (typeof value === 'string') return typeSuffixOf(value, asStunt) ? '|str' : '';
  if (typeof value === 'boolean') return '|bool';
  if (value instanceof Obj) return '|obj';
  return value instanceof Err ? '|err' : value instanceof Float ? '|float' : '|int';
}

function quoted(value: Value, { embedsTypes, keepsTildes, asStunt }: GenerateOptions): string {
  if (value instanceof Anon || value instanceof Waif) throw UNREPRESENTABLE;
  const text = typeof value === 'string' ? value : toLiteral(value);
  return `"${replaceEach(text, keepsTildes ? SPECIALS : SPECIALS_AND_CONTROLS, escapeOf)}${embedsTypes ? typeTag(value, asStunt) : ''}"`;
}

function write(text: TextBuilder, value: Value, depth: number, options: GenerateOptions): void {
  if (depth > DEEPEST_JSON) throw UNREPRESENTABLE;
  if (value instanceof List) {
    text.add('[');
    for (let i = 0; i < value.length; i++) {
      if (i > 0) text.add(',');
      write(text, value.items[i], depth + 1, options);
    }
    text.add(']');
  } else if (value instanceof MooMap) {
    text.add('{');
    const keys = mapKeys(value);
    const items = mapValues(value);
    for (let i = 0; i < keys.length; i++) {
      text.add(`${i > 0 ? ',' : ''}${quoted(keys[i], options)}:`);
      write(text, items[i], depth + 1, options);
    }
    text.add('}');
  } else {
    const isBare = typeof value === 'object' ? value instanceof Float : typeof value !== 'string';
    text.add(isBare ? toStr(value) : quoted(value, options));
  }
}

/** Undefined when the value holds a waif or an anonymous object, or is nested too deeply. */
export function generateJson(value: Value, options: GenerateOptions): string | undefined {
  try {
    const text = new TextBuilder();
    write(text, value, 0, options);
    return text.finish();
  } catch (thrown) {
    if (thrown === UNREPRESENTABLE) return undefined;
    throw thrown;
  }
}
