/** In the mode `embedded-types`, a JSON string such as `"#5|obj"` carries a MOO type. */
import { E_NONE, ERRORS, Float, foldCase, type Int, type Value } from '../../values/index.ts';
import { parseInteger } from '../../values/number-text.ts';
import type { World } from '../../world/world.ts';

export const TYPE_SUFFIX = /\|(obj|int|float|err|str|bool)$/;

function leadingInteger(text: string): Int {
  return parseInteger(/^\s*[+-]?\d+/.exec(text)?.[0] ?? '', 0) ?? 0;
}

export function typedValue(world: World, text: string): Value {
  const suffix = TYPE_SUFFIX.exec(text);
  if (suffix === null) return text;
  const body = text.slice(0, suffix.index);
  switch (suffix[1]) {
    case 'obj':
      return world.obj(leadingInteger(body.replace(/^#/, '')));
    case 'int':
      return leadingInteger(body);
    case 'float': {
      const value = Number.parseFloat(body);
      return new Float(Number.isFinite(value) ? value : 0);
    }
    case 'err':
      return ERRORS.find(({ name }) => foldCase(name) === foldCase(body)) ?? E_NONE;
    default:
      return suffix[1] === 'bool' ? body === 'true' : body;
  }
}
