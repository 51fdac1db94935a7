import { evaluating } from '../../eval/declare.ts';
import { validCategories } from '../../functions/validation.ts';
import type { Feature } from '../feature.ts';
import { nameProblem } from './administration.ts';
import { candidates } from './channels.ts';
import { channelCommands, watchMembers } from './commands.ts';
import { channelFunctions } from './functions.ts';
import { muxCommands } from './mux-aliases.ts';

export const chat: Feature = {
  commands: [channelCommands, muxCommands],
  functions: [evaluating(channelFunctions, ['cemit', 'nscemit'])],
  install({ world }) {
    watchMembers(world);
    validCategories(world).set('channel', (text, { executor }, target) => {
      const renamed = target ? candidates(executor, target)[0] : undefined;
      return nameProblem(world, text, renamed) === undefined;
    });
  },
};
