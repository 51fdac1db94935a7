/** Work that must not stall the server. It travels as a function's source, so no bundle needs a second file. */
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';

/**
 * A script that calls `main` with `require` and the `helpers`. None of them may use anything from the scope around it.
 * `__name` is what esbuild's `keepNames` wraps inner functions in.
 */
export function scriptOf<Helpers extends CallableFunction[]>(
  main: (load: NodeJS.Require, ...helpers: Helpers) => void,
  ...helpers: Helpers
): string {
  return `globalThis.__name = (named) => named; (${main})(${['require', ...helpers].join(', ')});`;
}

/** Where a package is installed, if it is. A server bundled into one file has none. */
export function locatePackage(name: string): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(name);
  } catch {
    return undefined;
  }
}

function serveJobs(load: NodeJS.Require): void {
  const { parentPort } = load('node:worker_threads');
  const { runInThisContext } = load('node:vm');
  parentPort.on('message', async ({ source, library, input }: { source: string; library: string; input: unknown }) => {
    try {
      parentPort.postMessage({ value: await runInThisContext(source)(load(library), input) });
    } catch (error) {
      parentPort.postMessage({ error });
    }
  });
}

/** One thread stays for the next job, since starting one takes longer than most jobs. */
let spare: Worker | undefined;

function takeWorker(): Worker {
  const worker = spare ?? new Worker(scriptOf(serveJobs), { eval: true, execArgv: [] });
  spare = undefined;
  worker.ref();
  return worker;
}

function putAway(worker: Worker): void {
  worker.unref();
  if (spare === undefined) spare = worker;
  else void worker.terminate();
}

/** Runs `job` on a thread, with the module at the path `library`. `job` may use nothing from the scope around it. */
export function runOnThread<Library, Input, Output>(
  job: (library: Library, input: Input) => Output | Promise<Output>,
  library: string,
  input: Input,
  signal: AbortSignal,
): Promise<Output> {
  const worker = takeWorker();
  return new Promise((resolve, reject) => {
    const stop = (reason: unknown) => {
      void worker.terminate();
      reject(reason);
    };
    signal.addEventListener('abort', stop);
    worker.once('error', stop).once('message', (reply: { value: Output } | { error: unknown }) => {
      signal.removeEventListener('abort', stop);
      putAway(worker.off('error', stop));
      if ('error' in reply) reject(reply.error);
      else resolve(reply.value);
    });
    worker.postMessage({ source: `(${job})`, library, input });
  });
}
