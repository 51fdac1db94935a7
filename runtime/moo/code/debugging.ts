import { isInspected } from '../../host/load-code.ts';
import type { ObjectRecord } from '../world/record.ts';
import type { World } from '../world/world.ts';

/**
 * Under `node --inspect`, compiles the verbs that come from files now rather than at their first calls. A debugger
 * learns of a `.moo` file only from a script that maps to it, and would set its breakpoints too late for that call.
 */
export function compileForDebugger(world: World, records: Iterable<ObjectRecord> = world.records()): void {
  if (!isInspected()) return;
  for (const { verbs } of records) {
    for (const verb of verbs) {
      if (verb.method === null && verb.program?.options.origin && verb.program.tree()) world.compiler.bind(verb);
    }
  }
}
