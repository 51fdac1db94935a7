import { copyFileSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Contestant } from './contestants.ts';
import { DIALECTS, type Dialect, PING, UNMARK_REPLIES } from './dialects.ts';
import { BenchFailure } from './failure.ts';
import { type ClientOptions, LineClient } from './line-client.ts';
import { freePort, ServerProcess } from './server-process.ts';
import { isPlay, type Suite } from './suite.ts';
import { cpuTimeMs, isBusy, peakMemoryMb } from './usage.ts';

export interface Track {
  /** A new folder for this server alone. */
  readonly dir: string;
  readonly world: string | undefined;
  readonly port?: number;
  /** The `--web-port` that the contestant opens. Players then come by WebSocket, and only the wizard by TCP. */
  readonly webPort?: number;
  readonly core?: number;
  readonly patienceMs: number;
  readonly env?: Record<string, string>;
}

export interface Timing {
  readonly wallMs: number;
  readonly cpuMs?: number;
}

const MOST_SETTLING_MS = 500;

/** A contestant while it runs, with a wizard logged in. */
export class Racer {
  readonly dialect: Dialect;
  /** From launch until the wizard's first command was answered. Undefined if that was not seen. */
  startUp?: Timing & { readonly memoryMb?: number };
  process?: ServerProcess;
  private port = 0;
  private wizard?: LineClient;
  private commandsSent = 0;
  private readonly clientOptions: ClientOptions;

  constructor(
    readonly contestant: Contestant,
    private readonly suite: Suite,
    private readonly track: Track,
  ) {
    this.dialect = DIALECTS[suite.language];
    this.clientOptions = { patienceMs: track.patienceMs, nudges: !contestant.sendsAtOnce };
  }

  async start(): Promise<void> {
    const { contestant, track } = this;
    if ('port' in contestant) {
      this.port = contestant.port;
      await this.logInWizard(await this.connect());
      return;
    }
    const { dir, core, env } = track;
    mkdirSync(dir, { recursive: true });
    const copy = join(dir, 'world.db');
    // A peer gets a copy, since some write over their input.
    if (contestant.readsDump && track.world !== undefined) copyFileSync(track.world, copy);
    const world = contestant.readsDump && track.world !== undefined ? copy : track.world;
    this.port = await freePort(track.port);
    const command = contestant.command({ world, output: join(dir, 'output.db'), port: this.port, dir });
    if (track.webPort !== undefined) command.push('--web-port', `${track.webPort}`);
    const server = new ServerProcess(command, { log: join(dir, 'server.log'), core, env });
    this.process = server;
    const wasGreeted = await this.logInWizard(await server.connect(this.port, this.clientOptions));
    const wallMs = performance.now() - server.startedAt;
    if (wasGreeted) this.startUp = { wallMs, cpuMs: cpuTimeMs(server.pid), memoryMb: this.peakMemoryMb() };
  }

  connect(): Promise<LineClient> {
    return LineClient.connect(this.port, this.clientOptions).catch((error: Error) => {
      throw new BenchFailure(`cannot connect to port ${this.port}: ${error.message}`);
    });
  }

  connectPlayer(): Promise<LineClient> {
    const { webPort } = this.track;
    if (webPort === undefined) return this.connect();
    return LineClient.connect(webPort, { ...this.clientOptions, webSocket: true }).catch((error: Error) => {
      throw new BenchFailure(`cannot open a WebSocket on port ${webPort}: ${error.message}`);
    });
  }

  /** Runs code as the wizard, and gives its result with the time that it took. */
  async run(code: string): Promise<Timing & { readonly result: string }> {
    if (this.wizard === undefined || ++this.commandsSent > this.dialect.burst) {
      await this.logInWizard(await this.connect());
    }
    const wizard = this.wizard as LineClient;
    try {
      return await this.timed(async () => ({ result: await this.dialect.evaluate(wizard, code) }));
    } catch (error) {
      // A late reply would be taken for the next one.
      wizard.close();
      this.wizard = undefined;
      throw error;
    }
  }

  /** Types lines on the wizard's connection, and gives what is printed up to the line that `isLast` accepts. */
  type(lines: readonly string[], isLast: (line: string) => boolean): Promise<string[]> {
    return (this.wizard as LineClient).ask(lines, isLast);
  }

  /** With `settles`, it then waits for the server to fall idle. */
  async timed<Outcome>(work: () => Promise<Outcome>, settles = true): Promise<Outcome & Timing> {
    const pid = this.process?.pid;
    const cpuBefore = pid && cpuTimeMs(pid);
    const start = performance.now();
    const outcome = await work();
    const wallMs = performance.now() - start;
    // Whatever it goes on to do, such as optimising, must not take the core from the next server.
    while (settles && pid && isBusy(pid) && performance.now() - start - wallMs < MOST_SETTLING_MS) await sleep(1);
    const cpuAfter = pid && cpuTimeMs(pid);
    return { ...outcome, wallMs, cpuMs: cpuBefore && cpuAfter ? cpuAfter - cpuBefore : undefined };
  }

  peakMemoryMb(): number | undefined {
    return this.process && peakMemoryMb(this.process.pid);
  }

  async stop(): Promise<void> {
    this.wizard?.close();
    await this.process?.stop();
  }

  private async logInWizard(client: LineClient): Promise<boolean> {
    this.wizard?.close();
    this.wizard = client;
    this.commandsSent = 0;
    try {
      const wasGreeted = await this.dialect.logIn(client, this.suite.login);
      if (this.suite.language === 'moo') await this.dialect.evaluate(client, PING);
      else if (this.suite.workloads.some(isPlay)) client.send(...UNMARK_REPLIES);
      return wasGreeted;
    } catch (error) {
      if (!(error instanceof BenchFailure)) throw error;
      throw new BenchFailure(`the login did not give a wizard's prompt (see --login): ${error.message}`);
    }
  }
}
