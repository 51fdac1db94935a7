import type { FunctionGroup } from '../../eval/declare.ts';
import { attributeFunctions } from './attributes.ts';
import { controlFunctions } from './control.ts';
import { evaluatingFunctions } from './evaluating.ts';
import { levelFunctions } from './levels.ts';
import { mappingFunctions } from './mapping.ts';
import { regexFunctions } from './regexes.ts';
import { registerFunctions } from './registers.ts';

/** The functions that take part in evaluation. */
export const evaluationFunctions: readonly FunctionGroup[] = [
  ...controlFunctions,
  levelFunctions,
  ...evaluatingFunctions,
  ...attributeFunctions,
  ...registerFunctions,
  ...mappingFunctions,
  regexFunctions,
];
