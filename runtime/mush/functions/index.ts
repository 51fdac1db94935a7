import { channelFunctions } from '../chat/functions.ts';
import type { FunctionGroup } from '../eval/declare.ts';
import { mailFunctions } from '../mail/functions.ts';
import { sqlFunctions } from '../sql/functions.ts';
import { textFileFunctions } from '../text-files/functions.ts';
import { arithmetic, bitwise, logic } from './arithmetic.ts';
import { attributes } from './attributes.ts';
import { building } from './building.ts';
import { characters } from './characters.ts';
import { color, html } from './color.ts';
import { connections } from './connections.ts';
import { encodings } from './encodings.ts';
import { english } from './english.ts';
import { flags } from './flags.ts';
import { game } from './game.ts';
import { curves, vectors } from './geometry.ts';
import { json } from './json.ts';
import { layout } from './layout.ts';
import { lists } from './lists.ts';
import { locks } from './locks.ts';
import { matching } from './matching.ts';
import { messages } from './messages.ts';
import { objects } from './objects.ts';
import { patterns } from './patterns.ts';
import { places } from './places.ts';
import { random } from './random.ts';
import { searching } from './searching.ts';
import { sorting } from './sorting.ts';
import { strings } from './strings.ts';
import { time } from './time.ts';
import { validation } from './validation.ts';

/** Marks functions that may run softcode, be it a callback, a lock or a format: the limits on depth must know. */
function evaluating({ title, functions }: FunctionGroup, names = Object.keys(functions)): FunctionGroup {
  const marked = names.map((name) => [name, { ...functions[name], evaluates: true }]);
  return { title, functions: { ...functions, ...Object.fromEntries(marked) } };
}

/** The functions whose arguments are all evaluated first, in the order of the reference. */
export const libraryFunctions: FunctionGroup[] = [
  strings,
  characters,
  english,
  layout,
  color,
  html,
  lists,
  evaluating(sorting, ['munge', 'sortkey']),
  arithmetic,
  logic,
  bitwise,
  curves,
  vectors,
  random,
  time,
  evaluating(json, ['json_map']),
  encodings,
  patterns,
  attributes,
  evaluating(objects, ['iname']),
  flags,
  evaluating(locks, ['elock', 'testlock', 'lockfilter']),
  places,
  evaluating(matching, ['namelist']),
  searching,
  evaluating(building, ['tel']),
  evaluating(messages),
  evaluating(connections, ['doing', 'zwho', 'zmwho']),
  evaluating(mailFunctions, ['mailsend']),
  evaluating(channelFunctions, ['cemit', 'nscemit']),
  textFileFunctions,
  evaluating(sqlFunctions, ['mapsql']),
  game,
  validation,
];
