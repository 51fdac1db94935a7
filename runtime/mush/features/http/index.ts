import type { Feature } from '../feature.ts';
import { httpCommands } from './commands.ts';

export const http: Feature = { commands: [httpCommands], functions: [] };
