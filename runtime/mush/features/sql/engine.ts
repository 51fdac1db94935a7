/**
 * The two programs behind a database. They travel as source, so they use nothing from outside.
 * SQLite runs in a process, because ending that is the only way to stop a query. A thread relays to it, because
 * softcode must wait for the answer without returning to the event loop.
 */
import type Sqlite from 'better-sqlite3';

export interface Request {
  readonly library: string;
  readonly path: string;
  readonly query: string;
}

/** Cells are text, and NULL is empty. */
export interface Answer {
  readonly error?: string;
  readonly columns: string[];
  readonly rows: string[][];
  /** For a statement that gives no rows. */
  readonly changed?: number;
}

export function serveQueries(load: NodeJS.Require): void {
  const MOST_RESULT_BYTES = 1 << 20;
  const MOST_FILE_BYTES = 1 << 30;
  let database: Sqlite.Database | undefined;

  function open({ library, path }: Request): Sqlite.Database {
    const Database: typeof Sqlite = load(library);
    const opened = new Database(path, { timeout: 250 });
    opened.pragma(`max_page_count = ${MOST_FILE_BYTES / (opened.pragma('page_size', { simple: true }) as number)}`);
    return opened.defaultSafeIntegers();
  }

  function show(cell: unknown): string {
    if (typeof cell !== 'number') return cell === null ? '' : String(cell);
    const rounded = Number(cell.toPrecision(15));
    return (Math.abs(rounded) < 1e15 ? String(rounded) : rounded.toExponential()).replace(/^-?\d+(?=$|e)/, '$&.0');
  }

  function answer(request: Request): Answer {
    database ??= open(request);
    const statement = database.prepare(request.query);
    if (!statement.reader) return { columns: [], rows: [], changed: statement.run().changes };
    const rows: string[][] = [];
    let bytes = 0;
    for (const cells of statement.raw().iterate() as Iterable<unknown[]>) {
      const row = cells.map((cell) => show(cell).slice(0, MOST_RESULT_BYTES));
      bytes += row.reduce((sum, cell) => sum + cell.length + 8, 0);
      if (bytes > MOST_RESULT_BYTES && rows.length > 0) break;
      rows.push(row);
    }
    return { columns: statement.columns().map(({ name }) => name), rows };
  }

  process.on('message', (request: Request) => {
    try {
      process.send?.(answer(request));
    } catch (error) {
      process.send?.({ error: (error as Error).message, columns: [], rows: [] });
    }
  });
  // A signal from the terminal is for the server, whose end closes the channel.
  process.on('SIGINT', () => {}).on('disconnect', () => process.exit());
}

export function relayQueries(load: NodeJS.Require): void {
  const { port, signal, script } = load('node:worker_threads').workerData;
  const { spawn }: typeof import('node:child_process') = load('node:child_process');
  let child: ReturnType<typeof spawn> | undefined;

  port.on('message', ({ request, milliseconds }: { request: Request; milliseconds: number }) => {
    const STARTING_MS = 3000;
    const isNew = !child?.connected;
    const options = {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'] as ['ignore', 'ignore', 'ignore', 'ipc'],
      env: { ...process.env, NODE_OPTIONS: '' },
    };
    const engine = child?.connected ? child : spawn(process.execPath, ['-e', script], options).on('error', () => {});
    child = engine;
    let timer: NodeJS.Timeout;
    const finish = (reply: unknown): void => {
      clearTimeout(timer);
      engine.removeAllListeners('message').removeAllListeners('exit');
      port.postMessage(reply);
      Atomics.store(signal, 0, 1);
      Atomics.notify(signal, 0);
    };
    const ask = (question: Request, limit: number, then: (reply: unknown) => void): void => {
      clearTimeout(timer);
      timer = setTimeout(() => engine.kill('SIGKILL'), limit);
      engine.once('message', (reply) => engine.killed || then(reply)).send(question, () => {});
    };
    engine.once('exit', () => {
      child = undefined;
      finish({ error: 'the query took too long', columns: [], rows: [] });
    });
    // Starting does not count against the query's time.
    if (isNew) ask({ ...request, query: 'SELECT 1' }, STARTING_MS, () => ask(request, milliseconds, finish));
    else ask(request, milliseconds, finish);
  });
}
