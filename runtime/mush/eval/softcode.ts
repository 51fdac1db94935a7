import { describeFault } from '../../host/faults.ts';
import type { Value } from '../values/value.ts';
import type { MushObject } from '../world/object.ts';
import type { World } from '../world/world.ts';
import { CodeStore } from './code-store.ts';
import type { FunctionGroup } from './declare.ts';
import { Evaluation } from './evaluation.ts';
import { Frame } from './frame.ts';
import { FunctionTable } from './function-table.ts';
import { References } from './reference.ts';

/** The softcode of one game: its functions and its compiled code. */
export class Softcode {
  readonly functions: FunctionTable;
  readonly code: CodeStore;
  readonly references = new References();
  /** Where faults go. */
  log: (line: string) => void = (line) => console.error(line);

  /** `library` holds the functions that take no part in evaluation. */
  constructor(
    readonly world: World,
    library: readonly FunctionGroup[],
  ) {
    this.functions = new FunctionTable(library);
    this.code = new CodeStore(this.functions);
  }

  /** The first frame of a new evaluation, which has limits and registers of its own. */
  start(executor: MushObject, enactor = executor, caller = enactor, args: readonly Value[] = []): Frame {
    return new Frame(new Evaluation(this), executor, caller, enactor, args);
  }

  /** Logs an exception that is our mistake, and gives the text that the softcode gets instead. */
  reportFault(thrown: unknown): string {
    this.log(`Softcode stopped by a fault in the server: ${describeFault(thrown)}`);
    return '#-1 INTERNAL ERROR';
  }
}
