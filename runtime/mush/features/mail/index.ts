import { evaluating } from '../../eval/declare.ts';
import type { Feature } from '../feature.ts';
import { aliasCommands } from './aliases.ts';
import { mailCommands, watchPlayers } from './commands.ts';
import { mailFunctions } from './functions.ts';

export const mail: Feature = {
  commands: [mailCommands, aliasCommands],
  functions: [evaluating(mailFunctions, ['mailsend'])],
  install: ({ world }) => watchPlayers(world),
};
