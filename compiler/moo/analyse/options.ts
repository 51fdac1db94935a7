import type { Expression } from '../ast.ts';
import type { OlderServer } from '../older/language.ts';
import type { BuiltinSignatures } from '../signature.ts';

/** Among the `overridable` names, this says that indexing may call a waif's verb, which may wait. */
export const WAIF_INDEXING = '[]';

/** Everything besides its text that a verb's code depends on. */
export interface VerbOptions {
  readonly builtins: BuiltinSignatures;
  /** Taken from the program. */
  readonly as?: OlderServer;
  /** The `d` flag: without it, errors are values. */
  readonly debug: boolean;
  /** Protected builtins. A verb may stand in for one, so nothing is assumed about its calls. */
  readonly overridable: ReadonlySet<string>;
  /** Whether tracebacks show variables, so that the runtime must be able to read them at any time. */
  readonly watched?: boolean;
  /** The literals that the code is handed when it runs, with their positions: see `shape.ts`. */
  readonly lifted?: ReadonlyMap<Expression, number>;
  /** For the saved body of a fork, which is given its variables: the line that it started on. */
  readonly forkLine?: number;
}
