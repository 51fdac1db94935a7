import { evaluating, type FunctionGroup } from '../eval/declare.ts';
import { features } from '../features/index.ts';
import { arithmetic, bitwise, logic } from '../functions/arithmetic/functions.ts';
import { attributes } from '../functions/attributes.ts';
import { building } from '../functions/building.ts';
import { characters } from '../functions/characters.ts';
import { color, html } from '../functions/color.ts';
import { connections } from '../functions/connections.ts';
import { encodings } from '../functions/encodings.ts';
import { english } from '../functions/english/functions.ts';
import { flags } from '../functions/flags.ts';
import { game } from '../functions/game.ts';
import { curves, vectors } from '../functions/geometry.ts';
import { json } from '../functions/json/functions.ts';
import { layout } from '../functions/layout.ts';
import { lists } from '../functions/lists.ts';
import { locks } from '../functions/locks.ts';
import { matching } from '../functions/matching.ts';
import { messages } from '../functions/messages.ts';
import { objects } from '../functions/objects.ts';
import { patterns } from '../functions/patterns.ts';
import { places } from '../functions/places.ts';
import { random } from '../functions/random.ts';
import { searching } from '../functions/searching.ts';
import { sorting } from '../functions/sorting/functions.ts';
import { strings } from '../functions/strings.ts';
import { time } from '../functions/time/functions.ts';
import { validation } from '../functions/validation.ts';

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
  ...features.flatMap(({ functions }) => functions),
  game,
  validation,
];
