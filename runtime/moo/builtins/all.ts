/** Import this once from an entry point, before any world runs. */
import { executionBuiltins } from './execution.ts';
import { register } from './registry.ts';

register(executionBuiltins);
