import { E_INVARG, foldCase, isTrue, noteWork, raise, type Value } from '../../values/index.ts';
import type { World } from '../../world/world.ts';
import { builtin } from '../declare.ts';
import { type GenerateOptions, generateJson } from './generate.ts';
import { type ParseOptions, parseJson } from './parse.ts';

function embedsTypes(mode = 'common-subset'): boolean {
  const name = foldCase(mode);
  return name === 'embedded-types' || (name !== 'common-subset' && raise(E_INVARG));
}

export function fromJson(world: World, text: string, mode: string | undefined, options: ParseOptions): Value {
  noteWork(text.length * 4);
  return parseJson(world, text, { ...options, embedsTypes: embedsTypes(mode) }) ?? raise(E_INVARG);
}

export function toJson(value: Value, mode: string | undefined, options: GenerateOptions): string {
  const text = generateJson(value, { ...options, embedsTypes: embedsTypes(mode) });
  noteWork(text === undefined ? Number.POSITIVE_INFINITY : text.length * 4);
  return text ?? raise(E_INVARG);
}

export const jsonBuiltins = [
  builtin({
    name: 'parse_json',
    params: ['str text', 'str mode?'],
    returns: 'any',
    summary: 'JSON as a MOO value; `null` is `E_NONE`. In the mode `"embedded-types"`, `"#5|obj"` gives `#5`.',
    run: ({ world }, text, mode) => fromJson(world, text, mode, {}),
  }),
  builtin({
    name: 'generate_json',
    params: ['any value', 'str mode?', 'any keepTildes?'],
    returns: 'str',
    summary:
      'A value as JSON. Objects, errors and keys become strings, which keep their type in the mode ' +
      '`"embedded-types"`. Control bytes written as `~0A` become escapes, unless tildes are kept.',
    run: (_frame, value, mode, keepTildes) => toJson(value, mode, { keepsTildes: isTrue(keepTildes ?? 0) }),
  }),
];
