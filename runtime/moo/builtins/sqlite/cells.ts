/** Values on their way into and out of SQLite. */
import { isUtf8 } from 'node:buffer';
import { formatFloat } from '../../../../compiler/moo/literals.ts';
import { beforeZeroByte, Float, isInt, Obj, toByteString, type Value } from '../../values/index.ts';
import { parseInteger, parseReal } from '../../values/number-text.ts';
import type { World } from '../../world/world.ts';
import type { Cell } from './engine.ts';
import type { Binding } from './statements.ts';

/** The bits of `sqlite_open`'s second argument. */
export const Reading = { PARSE_TYPES: 2, PARSE_OBJECTS: 4, SANITIZE: 8 } as const;

/** A string that is not UTF-8 goes as a blob, which keeps its bytes. */
export function toBinding(value: Value): Binding {
  if (typeof value === 'string') {
    const bytes = Buffer.from(value, 'latin1');
    return isUtf8(bytes) ? bytes.toString() : bytes;
  }
  if (isInt(value)) return BigInt(value);
  return value instanceof Float ? value.value : value instanceof Obj ? `#${value.id}` : null;
}

function textOf(cell: Exclude<Cell, null>): string {
  if (typeof cell === 'string') return toByteString(cell);
  if (typeof cell === 'bigint') return `${cell}`;
  if (typeof cell !== 'number') return Buffer.from(cell).toString('latin1');
  return Number.isFinite(cell) ? formatFloat(cell).replace(/^(-?\d)e/, '$1.0e') : cell < 0 ? '-Inf' : 'Inf';
}

/** A cell's type is judged from its text, whatever the column holds. */
export function fromCell(world: World, cell: Cell, reading: number): Value {
  if (cell === null) return reading & Reading.PARSE_TYPES ? 'NULL' : '';
  const text = beforeZeroByte(textOf(cell));
  if (reading & Reading.PARSE_TYPES) {
    const id = reading & Reading.PARSE_OBJECTS && text.startsWith('#') ? parseInteger(text, 1) : undefined;
    if (id !== undefined) return world.obj(id);
    const integer = parseInteger(text, 0);
    if (integer !== undefined) return integer;
    const real = parseReal(text);
    if (Number.isFinite(real)) return new Float(real);
  }
  return reading & Reading.SANITIZE ? text.replaceAll('\n', '\t') : text;
}
