/** `stampede-moo/runtime/moo`: what compiled MOOcode imports. It may change in any release, along with the compiler. */
import '../moo/builtins/all.ts';

export * from '../moo/code/abi.ts';
