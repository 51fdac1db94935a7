/** Builtins that take values of any type. */

import { countCharacters } from '../../host/text/code-points.ts';
import {
  checkStringLength,
  E_INVARG,
  E_TYPE,
  Err,
  equalsExactly,
  Float,
  type Int,
  isInt,
  isTrue,
  List,
  MooMap,
  Obj,
  raise,
  settled,
  toLiteral,
  toStr,
  typeOf,
  type Value,
} from '../values/index.ts';
import { formatDigits, parseInteger, parseReal, parseWholePart, truncate } from '../values/number-text.ts';
import { builtin } from './declare.ts';

const MOST_PLACES = 21;

function toInt(value: Value): Int {
  if (typeof value === 'string') return parseWholePart(value);
  if (isInt(value)) return value;
  if (value instanceof Obj) return value.id;
  if (value instanceof Float) return truncate(value.value);
  if (value instanceof Err) return value.code;
  return typeof value === 'boolean' ? Number(value) : raise(E_TYPE);
}

function parseObjectNumber(text: string): Int {
  let start = 0;
  while (start < text.length && text.charCodeAt(start) === 32) start++;
  return parseInteger(text, text.startsWith('#', start) ? start + 1 : start) ?? 0;
}

/** A minus sign may stand apart from its number. */
function parseFloatArgument(text: string): number {
  const minus = /^ *-/.exec(text);
  const value = minus === null ? parseReal(text) : -parseReal(text.slice(minus[0].length));
  return Number.isFinite(value) ? value : raise(E_INVARG);
}

export const conversionBuiltins = [
  builtin({
    name: 'typeof',
    params: ['any value'],
    returns: 'count',
    summary: 'The code of the type, to compare with `INT`, `STR`, `LIST` and the like.',
    run: (_frame, value) => typeOf(value),
  }),
  builtin({
    name: 'tostr',
    params: ['any values...'],
    returns: 'str',
    summary: 'Joins the values as text. A list shows as `{list}` and a map as `[map]`.',
    run(_frame, values) {
      let text = '';
      for (let i = 0; i < values.length; i++) {
        const value = values[i];
        const part = typeof value === 'string' ? value : toStr(value);
        checkStringLength(text.length + part.length);
        text += part;
      }
      return settled(text);
    },
  }),
  builtin({
    name: 'toliteral',
    params: ['any value'],
    returns: 'str',
    summary: 'The value as MOOcode.',
    run: (_frame, value) => toLiteral(value),
  }),
  builtin({
    name: 'toint',
    params: ['any value'],
    returns: 'int',
    summary: 'Converts to an integer, dropping any fraction. A string that is not a number gives 0.',
    run: (_frame, value) => toInt(value),
  }),
  builtin({
    name: 'tonum',
    params: ['any value'],
    returns: 'int',
    origin: 'LambdaMOO',
    summary: 'The old name of `toint`.',
    run: (_frame, value) => toInt(value),
  }),
  builtin({
    name: 'toobj',
    params: ['any value'],
    returns: 'obj',
    summary: 'Converts to an object number. A string may start with `#`; one that is not a number gives `#0`.',
    run: (frame, value) => frame.world.obj(typeof value === 'string' ? parseObjectNumber(value) : toInt(value)),
  }),
  builtin({
    name: 'tofloat',
    params: ['any value'],
    returns: 'float',
    summary: 'Converts to a float. A string that is not a number raises `E_INVARG`.',
    run(_frame, value) {
      if (typeof value === 'number') return new Float(value);
      if (value instanceof Float) return value;
      if (typeof value === 'string') return new Float(parseFloatArgument(value));
      return typeof value === 'boolean' ? raise(E_TYPE) : new Float(Number(toInt(value)));
    },
  }),
  builtin({
    name: 'floatstr',
    params: ['float value', 'int places', 'any scientific?'],
    returns: 'str',
    summary: `The float with that many digits after the point, up to ${MOST_PLACES}.`,
    run(_frame, { value }, places, scientific) {
      if (places < 0) raise(E_INVARG);
      return formatDigits(value, Math.min(Number(places), MOST_PLACES), isTrue(scientific ?? 0));
    },
  }),
  builtin({
    name: 'length',
    params: ['any value'],
    returns: 'count',
    summary: 'The bytes in a string (its characters, with `--unicode`), or the elements in a list or map.',
    run(_frame, value) {
      if (typeof value === 'string') return countCharacters(value);
      if (value instanceof List) return value.length;
      return value instanceof MooMap ? value.size : raise(E_TYPE);
    },
  }),
  builtin({
    name: 'equal',
    params: ['any a', 'any b'],
    returns: 'count',
    summary: 'As `==`, but the case of strings matters.',
    run: (_frame, a, b) => (equalsExactly(a, b) ? 1 : 0),
  }),
];
