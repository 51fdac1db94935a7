import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, existsSync, openSync, readFileSync } from 'node:fs';
import { type AddressInfo, connect, createServer, type Server, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { BenchFailure, shortened } from './failure.ts';
import { type ClientOptions, LineClient } from './line-client.ts';
import { pinned } from './pinning.ts';

export interface LaunchOptions {
  /** The file that takes its output. */
  readonly log: string;
  readonly cwd?: string;
  readonly core?: number;
  readonly env?: Record<string, string>;
}

const START_PATIENCE_MS = 300_000;
const running = new Set<ServerProcess>();

// Servers have process groups of their own, so neither our exit nor Ctrl-C would reach them.
process.on('exit', () => {
  for (const server of running) server.signal('SIGKILL');
});

/** The built `stampede`, followed by `words`. This file is one folder below the package's top, built or not. */
export function stampedeCommand(...words: string[]): string[] {
  const script = fileURLToPath(new URL('../dist/stampede.js', import.meta.url));
  if (!existsSync(script)) throw new BenchFailure(`${script} is missing; run npm run build`);
  return [process.execPath, script, ...words];
}

/**
 * The system gives no program that asks for any port one that a connection still uses, though a server that names the
 * port may listen on it. So an idle connection keeps the port for our server, until it starts and between its restarts.
 */
async function setAside(probe: Server, port: number): Promise<void> {
  const caller = connect(port, '127.0.0.1');
  const [[answerer]] = await Promise.all([once(probe, 'connection'), once(caller, 'connect')]);
  for (const socket of [caller, answerer as Socket]) socket.on('error', () => {}).unref();
}

/** `wanted` if nothing listens on it, or by default any port of which that is true. */
export async function freePort(wanted = 0, attempts = 20): Promise<number> {
  const probe = createServer().listen(wanted, '127.0.0.1');
  const error = await once(probe, 'listening').then(
    () => undefined,
    (reason: Error) => reason,
  );
  if (error !== undefined) {
    if (attempts === 1) throw new BenchFailure(`port ${wanted} cannot be used: ${error.message}`);
    // The child of a peer's script may hold it for a moment longer than the script lives.
    await sleep(50);
    return freePort(wanted, attempts - 1);
  }
  const { port } = probe.address() as AddressInfo;
  if (wanted === 0) await setAside(probe, port);
  probe.close();
  return port;
}

/** A server that we started. It ends when we do. */
export class ServerProcess {
  readonly startedAt = performance.now();
  /** Resolves with how it ended. */
  readonly ended: Promise<string>;
  private readonly child: ChildProcess;
  private ending: string | undefined;

  constructor(
    command: readonly string[],
    private readonly options: LaunchOptions,
  ) {
    const [program, ...words] = pinned(command, options.core);
    const log = openSync(options.log, 'a');
    const env = { ...process.env, ...options.env };
    this.child = spawn(program, words, { cwd: options.cwd, env, detached: true, stdio: ['ignore', log, log] });
    closeSync(log);
    running.add(this);
    this.ended = new Promise<string>((resolve) => {
      this.child.on('error', (error) => resolve(error.message));
      this.child.on('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    }).then((ending) => {
      this.ending = ending;
      return ending;
    });
  }

  get pid(): number {
    return this.child.pid ?? -1;
  }

  /** Connects as soon as it listens. */
  async connect(port: number, options?: ClientOptions): Promise<LineClient> {
    while (this.ending === undefined && performance.now() - this.startedAt < START_PATIENCE_MS) {
      const client = await LineClient.connect(port, options).catch(() => undefined);
      if (client !== undefined) return client;
      await sleep(2);
    }
    const fate = this.ending === undefined ? 'is still not listening' : `ended (${this.ending}) without listening`;
    throw new BenchFailure(`it ${fate} on port ${port}${this.lastWords()}`);
  }

  lastWords(): string {
    const lines = readFileSync(this.options.log, 'latin1').trim().split('\n').slice(-3);
    return lines[0] === '' ? '' : `; its log ends: ${shortened(lines.join(' | '))}`;
  }

  /** Sends it to the whole process group. */
  signal(name: NodeJS.Signals): void {
    try {
      if (this.child.pid !== undefined && running.has(this)) process.kill(-this.child.pid, name);
    } catch {
      // It has ended already.
    }
  }

  async stop(signal: NodeJS.Signals = 'SIGKILL'): Promise<string> {
    this.signal(signal);
    const ending = await this.ended;
    running.delete(this);
    return ending;
  }
}
