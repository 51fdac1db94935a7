/** What the command line needs to run a MUSH. */

import { evaluate } from '../eval/evaluate.ts';
import { features } from '../features/index.ts';
import { currentPlugins } from '../features/plugins/process.ts';
import { evaluationFunctions } from '../functions/evaluating/index.ts';
import { Game } from '../game/game.ts';
import { freshWorld } from '../world/fresh.ts';
import type { World } from '../world/world.ts';
import { builtInCommands } from './command-groups.ts';
import { libraryFunctions } from './function-groups.ts';

export { Configuration, readConfiguration } from './configuration/configuration.ts';
export { MushServer } from './server.ts';
export type { Game };

/** A game with every function and command, by default on a fresh database. Nothing runs until it is served. */
export function createGame(world: World = freshWorld()): Game {
  const plugins = currentPlugins();
  const functions = [...libraryFunctions, ...evaluationFunctions, ...plugins.flatMap(({ functions }) => functions)];
  const commands = new Set([...builtInCommands, ...plugins.flatMap(({ commands }) => commands)]);
  const game = new Game(world, functions, [...commands]);
  for (const feature of features) feature.install?.(game);
  return game;
}

/** The text of one expression, evaluated as `think` would for God. It may hold markup. */
export function evaluateAsGod(game: Game, source: string): string {
  return game.within(game.softcode.start(game.world.god), (frame) => evaluate(frame, source));
}
