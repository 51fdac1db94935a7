import type { Frame } from '../../tasks/frame.ts';
import { waitFor } from '../../tasks/wait-for.ts';
import { E_INTRPT, raise, type Value } from '../../values/index.ts';

/**
 * On ToastStunt these builtins do not suspend, and cores rely on it: a login that suspends logs nobody in. So the task
 * keeps its turn during a login and during a quick hash (about a tenth of a second), and suspends otherwise.
 */
export function awaitHash(frame: Frame, isQuick: boolean, start: (signal: AbortSignal) => Promise<Value>): undefined {
  const stop = new AbortController();
  const exclusive = isQuick || !frame.threaded || frame.task.root.name === 'do_login_command';
  const work = () =>
    start(stop.signal).catch((thrown: unknown) => (stop.signal.aborted ? raise(E_INTRPT) : Promise.reject(thrown)));
  return waitFor(frame, work, { exclusive, cancel: () => stop.abort() });
}
