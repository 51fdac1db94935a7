import { E_INVARG, foldCase, isTrue, noteWork, raise } from '../../values/index.ts';
import { builtin } from '../declare.ts';
import { generateJson } from './generate.ts';
import { parseJson } from './parse.ts';

function embedsTypes(mode = 'common-subset'): boolean {
  const name = foldCase(mode);
  return name === 'embedded-types' || (name !== 'common-subset' && raise(E_INVARG));
}

export const jsonBuiltins = [
  builtin({
    name: 'parse_json',
    params: ['str text', 'str mode?'],
    returns: 'any',
    summary: 'JSON as a MOO value; `null` is `E_NONE`. In the mode `"embedded-types"`, `"#5|obj"` gives `#5`.',
    run({ world }, text, mode) {
      noteWork(text.length * 4);
      return parseJson(world, text, { embedsTypes: embedsTypes(mode) }) ?? raise(E_INVARG);
    },
  }),
  builtin({
    name: 'generate_json',
    params: ['any value', 'str mode?', 'any keepTildes?'],
    returns: 'str',
    summary:
      'A value as JSON. Objects, errors and keys become strings, which keep their type in the mode ' +
      '`"embedded-types"`. Control bytes written as `~0A` become escapes, unless tildes are kept.',
    run(_frame, value, mode, keepTildes) {
      const text = generateJson(value, { embedsTypes: embedsTypes(mode), keepsTildes: isTrue(keepTildes ?? 0) });
      noteWork(text === undefined ? Number.POSITIVE_INFINITY : text.length * 4);
      return text ?? raise(E_INVARG);
    },
  }),
];
