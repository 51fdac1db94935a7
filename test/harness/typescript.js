/** Lets Node import our TypeScript: `node --import ./test/harness/typescript.js FILE`. */
import module from 'node:module';
import { load } from './typescript-hooks.js';

// Node 20 has only the hooks that run on another thread, which cost a message for every import.
if (module.registerHooks) module.registerHooks({ load });
else module.register('./typescript-hooks.js', import.meta.url);
