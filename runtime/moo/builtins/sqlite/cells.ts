/** Values on their way into and out of SQLite. */

import type { Binding, Cell } from '../../../host/sql/sqlite-program.ts';
import { decodeUtf8 } from '../../../host/text/utf8.ts';
import { textOf, worldText } from '../../../host/text/world-text.ts';
import { beforeZeroByte, Float, isInt, Obj, pace, toByteString, type Value } from '../../values/index.ts';
import { parseInteger, parseReal } from '../../values/number-text.ts';
import type { World } from '../../world/world.ts';

/** The bits of `sqlite_open`'s second argument. */
export const Reading = { PARSE_TYPES: 2, PARSE_OBJECTS: 4, SANITIZE: 8 } as const;

/** What converting a short value costs, in the elements that `pace` counts. */
const VALUE_WORK = 16;

/** The text or the bytes of a value. A number has none. */
export function textIn(value: Binding | Cell): string {
  if (typeof value === 'string') return value;
  return typeof value === 'object' && value !== null && 'bytes' in value ? value.bytes : '';
}

/** A string that is not UTF-8 goes as a blob, which keeps its bytes. */
export function toBinding(value: Value): Binding {
  pace(VALUE_WORK + (typeof value === 'string' ? value.length : 0));
  if (typeof value === 'string') return worldText.isUnicode ? value : (decodeUtf8(value) ?? { bytes: value });
  if (isInt(value)) return typeof value === 'number' ? value : { integer: `${value}` };
  return value instanceof Float ? { real: value.value } : value instanceof Obj ? `#${value.id}` : null;
}

/** A cell's type is judged from its text, whatever the column holds. */
export function fromCell(world: World, cell: Cell, reading: number): Value {
  pace(VALUE_WORK + textIn(cell).length);
  if (cell === null) return reading & Reading.PARSE_TYPES ? 'NULL' : '';
  const text = beforeZeroByte(typeof cell === 'string' ? toByteString(cell) : textOf(cell.bytes));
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
