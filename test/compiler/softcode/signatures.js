import { createGame } from '../../../runtime/mush/server/index.ts';

const game = createGame();
game.scheduler.stop();

/** The built-in functions, as the compiler is told of them. */
export const functions = (name, builtinOnly) => game.softcode.functions.signature(name, builtinOnly);
