import type { FunctionGroup } from '../eval/declare.ts';
import { arithmetic, bitwise, logic } from './arithmetic.ts';
import { characters } from './characters.ts';
import { color, html } from './color.ts';
import { encodings } from './encodings.ts';
import { english } from './english.ts';
import { curves, vectors } from './geometry.ts';
import { json } from './json.ts';
import { layout } from './layout.ts';
import { lists } from './lists.ts';
import { random } from './random.ts';
import { sorting } from './sorting.ts';
import { strings } from './strings.ts';
import { time } from './time.ts';

/** The functions whose arguments are all evaluated first, in the order of the reference. */
export const libraryFunctions: FunctionGroup[] = [
  strings,
  characters,
  english,
  layout,
  color,
  html,
  lists,
  sorting,
  arithmetic,
  logic,
  bitwise,
  curves,
  vectors,
  random,
  time,
  json,
  encodings,
];
