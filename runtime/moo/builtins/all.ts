/** Import this once from an entry point, before any world runs. */
import { executionBuiltins } from './execution.ts';
import { register } from './registry.ts';
import { taskBuiltins } from './tasks.ts';

register(executionBuiltins);
register(taskBuiltins);
