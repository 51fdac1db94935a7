import type { MooData } from './data.ts';

/** A task that did not return. Its message is the traceback. A plugin throws one to raise an error of its choice. */
export class MooError extends Error {
  override readonly name = 'MooError';

  constructor(
    message: string,
    /** The error that was raised; undefined when the task was killed or ran out of ticks or seconds. */
    readonly code?: MooData,
  ) {
    super(message);
  }
}
