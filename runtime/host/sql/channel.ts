/**
 * An engine's end of its link to the server. Each message is one line of JSON on standard input, which is a socket
 * and so carries both directions. Both ends block on it, because a turn of the event loop costs more than a query.
 *
 * Each request says how long the server will block for it. If that time passes, a second thread sends an empty line,
 * which frees the server, and the reply is later announced by a byte on standard output.
 *
 * Behind a relay (`relay-link.ts`) the pipes run one way, so replies go to standard output. The server keeps the time.
 */

export interface Channel<Request, Reply> {
  /** Waits for a request. Undefined means that the server has gone. */
  receive(): Request | undefined;
  reply(reply: Reply): void;
  /** Puts a question to the server in the middle of a request, and waits for the answer. */
  ask<Answer>(question: unknown): Answer;
}

export type ChannelOpener = <Request, Reply>(load: NodeJS.Require) => Channel<Request, Reply>;

/** It travels as source, so it uses nothing from outside. */
export function openChannel<Request, Reply>(load: NodeJS.Require): Channel<Request, Reply> {
  const { readSync, writeSync }: typeof import('node:fs') = load('node:fs');
  const { Worker }: typeof import('node:worker_threads') = load('node:worker_threads');
  // WORK holds the number of the request in hand, or one of the three states below.
  const layout = { WORK: 0, LATEST: 1, PATIENCE: 2, UNUSED: 3, IDLE: 0, EXCUSING: -1, LATE: -2 };
  const { WORK, LATEST, PATIENCE, IDLE, EXCUSING, LATE } = layout;
  const shared = new Int32Array(new SharedArrayBuffer(16));

  // It looks every few milliseconds, and sleeps while the engine is idle. Waking it for each request would cost more.
  function watch(require: NodeJS.Require): void {
    const given: typeof workerData = require('node:worker_threads').workerData;
    const { shared, layout, server } = given;
    const { WORK, LATEST, PATIENCE, UNUSED, IDLE, EXCUSING, LATE } = layout;
    let since = 0;
    for (let seen = 0; process.ppid === server || Atomics.load(shared, WORK) === IDLE; ) {
      const latest = Atomics.load(shared, LATEST);
      if (latest !== seen) [seen, since] = [latest, performance.now()];
      else if (Atomics.load(shared, WORK) !== seen || seen === IDLE) {
        Atomics.wait(shared, LATEST, seen, 1000);
        continue;
      } else if (performance.now() - since >= shared[PATIENCE]) {
        if (Atomics.compareExchange(shared, WORK, seen, EXCUSING) !== seen) continue;
        require('node:fs').writeSync(0, '\n');
        Atomics.store(shared, WORK, LATE);
        Atomics.notify(shared, WORK);
      }
      Atomics.wait(shared, UNUSED, 0, 2);
    }
    // The server has died, and a query may never end.
    process.kill(process.pid, 'SIGKILL');
  }
  const workerData = { shared, layout, server: process.ppid };
  const script = `globalThis.__name = (named) => named; (${watch})(require);`;
  new Worker(script, { eval: true, execArgv: [], workerData }).unref();

  // These are meant for the server, which may still need the database. Its end closes the link.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGUSR1', 'SIGUSR2']) process.on(signal, () => {});

  const isRelayed = process.argv[1] === 'relayed';
  const output = isRelayed ? 1 : 0;
  let buffer = Buffer.allocUnsafeSlow(65536);

  function readInto(offset: number): number {
    try {
      return readSync(0, buffer, offset, buffer.length - offset, null);
    } catch (error) {
      // Windows reports the end of a pipe as an error.
      if ((error as NodeJS.ErrnoException).code === 'EOF') return 0;
      throw error;
    }
  }

  function readLine(): string | undefined {
    for (let length = 0; ; ) {
      if (length === buffer.length) buffer = Buffer.concat([buffer], 2 * length);
      const count = readInto(length);
      if (count === 0) return undefined;
      length += count;
      if (buffer[length - 1] === 10) return buffer.toString('utf8', 0, length);
    }
  }

  function receive<Message>(): Message | undefined {
    const line = readLine();
    if (line === undefined) return undefined;
    const [patience, message] = JSON.parse(line);
    const number = (shared[LATEST] & 0xfffffff) + 1;
    shared[PATIENCE] = patience;
    Atomics.store(shared, WORK, patience > 0 ? number : LATE);
    Atomics.store(shared, LATEST, number);
    Atomics.notify(shared, LATEST);
    return message;
  }

  function writeSome(data: string | Buffer): number {
    try {
      return writeSync(output, data as Buffer);
    } catch (error) {
      // Node may have set standard output not to block, and the pipe is full.
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(shared, layout.UNUSED, 0, 1);
      return 0;
    }
  }

  function send(message: unknown): void {
    const line = `${JSON.stringify(message)}\n`;
    if (Atomics.compareExchange(shared, WORK, shared[LATEST], IDLE) < 0) {
      Atomics.wait(shared, WORK, EXCUSING);
      Atomics.store(shared, WORK, IDLE);
      if (!isRelayed) writeSync(1, '!');
    }
    let sent = writeSome(line);
    if (sent === Buffer.byteLength(line)) return;
    for (const bytes = Buffer.from(line); sent < bytes.length; ) sent += writeSome(bytes.subarray(sent));
  }

  return {
    receive,
    reply: send,
    ask<Answer>(question: unknown): Answer {
      send({ question });
      const answer = receive<Answer>();
      return answer === undefined ? process.exit() : answer;
    },
  };
}
