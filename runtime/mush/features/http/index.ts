import type { Feature } from '../feature.ts';
import { httpCommands } from './commands.ts';
import { fetchesOf } from './fetching.ts';

export const http: Feature = {
  commands: [httpCommands],
  functions: [],
  close: (game) => fetchesOf(game).stopping.abort(),
};
