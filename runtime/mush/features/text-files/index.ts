import type { Feature } from '../feature.ts';
import { newsCommands } from './command.ts';
import { textFileFunctions } from './functions.ts';
import { help } from './help.ts';

export const textFiles: Feature = { commands: [help, newsCommands], functions: [textFileFunctions] };
