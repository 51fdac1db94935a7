/**
 * The link for systems where the server cannot block on a pipe, such as Windows. A thread owns the process and its
 * pipes, and the server blocks on memory that it shares with that thread.
 */
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { scriptOf } from '../background.ts';
import { engineEnvironment, LATE, type Link, type LinkListener } from './link.ts';

interface Setup {
  readonly script: string;
  readonly env: NodeJS.ProcessEnv;
  /** Carries each message of the process, and null once it has gone. */
  readonly replies: MessagePort;
  /** Its one element counts what has been put on `replies`. */
  readonly posted: Int32Array;
  /** Its one element is 1 once the process has gone. */
  readonly gone: Int32Array;
}

type Order = { readonly line: string } | 'close' | 'kill';

/** The thread's program. It travels as source, so it uses nothing from outside. */
function relay(load: NodeJS.Require): void {
  const { parentPort, workerData } = load('node:worker_threads');
  const { spawn }: typeof import('node:child_process') = load('node:child_process');
  const { script, env, replies, posted, gone }: Setup = workerData;

  function post(message: string | null): number {
    replies.postMessage(message);
    const count = (Atomics.add(posted, 0, 1) + 1) | 0;
    Atomics.notify(posted, 0);
    return count;
  }
  // However the thread ends, the server must not be left blocking.
  process.on('exit', () => {
    Atomics.store(gone, 0, 1);
    post(null);
  });

  const child = spawn(process.execPath, ['-e', script, 'relayed'], {
    stdio: ['pipe', 'pipe', 'ignore'],
    env,
    windowsHide: true,
  });
  child.on('error', () => {});
  if (child.pid === undefined) throw new Error('the system has no process to spare');
  child.on('close', () => process.exit());
  for (const pipe of [child.stdin, child.stdout]) pipe.on('error', () => {});

  let received = '';
  child.stdout.setEncoding('utf8').on('data', (piece: string) => {
    received += piece;
    if (!piece.endsWith('\n')) return;
    // The count wakes a server that has gone back to its event loop.
    parentPort.postMessage(post(received));
    received = '';
  });
  parentPort.on('message', (order: Order) => {
    if (order === 'kill') child.kill('SIGKILL');
    else if (order === 'close') child.stdin.end();
    else child.stdin.write(order.line);
  });
}

const sharedNumber = (): Int32Array => new Int32Array(new SharedArrayBuffer(4));

class RelayLink implements Link {
  private readonly thread: Worker;
  private readonly replies: MessagePort;
  private readonly posted = sharedNumber();
  private readonly gone = sharedNumber();
  /** How many of the posted messages have been read. It wraps round as `posted` does. */
  private taken = 0;
  private patience = 0;

  constructor(script: string, listener: LinkListener) {
    const { port1, port2: replies } = new MessageChannel();
    this.replies = port1;
    const workerData: Setup = { script, env: engineEnvironment(), replies, posted: this.posted, gone: this.gone };
    this.thread = new Worker(scriptOf(relay), { eval: true, execArgv: [], workerData, transferList: [replies] });
    let fault: string | undefined;
    this.thread.on('error', (error: Error) => {
      fault = error.message;
    });
    this.thread.on('exit', () => listener.onExit(fault));
    this.thread.on('message', (count: number) => {
      if (count === ((this.taken + 1) | 0)) listener.onReply();
    });
    this.keepServerRunning(false);
  }

  send(json: string, patience: number): boolean {
    if (Atomics.load(this.gone, 0) === 1) return false;
    this.patience = patience;
    // The server keeps the time itself, so the process is told of no patience.
    this.order({ line: `[0,${json}]\n` });
    return true;
  }

  read(): string | typeof LATE | undefined {
    const deadline = performance.now() + this.patience;
    // The wake-up for a message that has already been read may come only now.
    while (Atomics.load(this.posted, 0) === this.taken) {
      const left = deadline - performance.now();
      if (left <= 0) return LATE;
      Atomics.wait(this.posted, 0, this.taken, left);
    }
    this.taken = (this.taken + 1) | 0;
    return receiveMessageOnPort(this.replies)?.message ?? undefined;
  }

  keepServerRunning(isOn: boolean): void {
    this.thread[isOn ? 'ref' : 'unref']();
  }

  close(): void {
    this.order('close');
  }

  kill(): void {
    this.order('kill');
  }

  private order(order: Order): void {
    this.thread.postMessage(order);
  }
}

export const openRelayLink = (script: string, listener: LinkListener): Link => new RelayLink(script, listener);
