import { evaluating } from '../../eval/declare.ts';
import type { Feature } from '../feature.ts';
import { sqlCommands } from './commands.ts';
import { closeLink } from './database.ts';
import { sqlFunctions } from './functions.ts';

export const sql: Feature = {
  commands: [sqlCommands],
  functions: [evaluating(sqlFunctions, ['mapsql'])],
  close: ({ world }) => closeLink(world),
};
