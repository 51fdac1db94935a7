/** In the mode `embedded-types`, a JSON string such as `"#5|obj"` carries a MOO type. */
import { wrapTo32 } from '../../../../compiler/moo/older/language.ts';
import { E_NONE, ERRORS, Float, foldCase, type Int, type Value } from '../../values/index.ts';
import { parseInteger } from '../../values/number-text.ts';
import type { World } from '../../world/world.ts';

const TYPE_SUFFIX = /\|(obj|int|float|err|str|bool)$/;

/** Stunt has no booleans. */
export function typeSuffixOf(text: string, asStunt?: boolean): RegExpExecArray | null {
  const suffix = TYPE_SUFFIX.exec(text);
  return asStunt && suffix?.[1] === 'bool' ? null : suffix;
}

function leadingInteger(text: string, asStunt?: boolean): Int {
  const integer = parseInteger(/^\s*[+-]?\d+/.exec(text)?.[0] ?? '', 0) ?? 0;
  return asStunt ? wrapTo32(integer) : integer;
}

export function typedValue(world: World, text: string, asStunt?: boolean): Value {
  const suffix = typeSuffixOf(text, asStunt);
  if (suffix === null) return text;
  const body = text.slice(0, suffix.index);
  switch (suffix[1]) {
    case 'obj':
      return world.obj(leadingInteger(body.replace(/^#/, ''), asStunt));
    case 'int':
      return leadingInteger(body, asStunt);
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
