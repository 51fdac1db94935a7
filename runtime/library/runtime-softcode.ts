/** `stampede-moo/runtime/softcode`: what compiled softcode imports. It may change in any release, with the compiler. */
// The build groups files by the entries that reach them, and the helpers must stay in one chunk with the game.
import '../mush/server/index.ts';

export * from '../mush/eval/abi.ts';
