import { Crowd, numbered } from './crowd.ts';
import { BenchFailure, shortened } from './failure.ts';
import type { Racer, Timing } from './racer.ts';
import { quantile } from './statistics.ts';
import { type CodeWorkload, type CrowdWorkload, isCrowd, type Workload } from './suite.ts';

export interface Run extends Timing {
  /** What the servers must agree on. */
  readonly result: string;
  readonly commands?: number;
  readonly p99Ms?: number;
}

/** One workload on one launch of one server. */
export class Heat {
  private readonly crowd?: Crowd;
  private transcript?: string;
  /** It may be harmless, as on a peer that was set up by an earlier race, so it is shown only beside a wrong result. */
  setupFailure?: string;

  constructor(
    readonly racer: Racer,
    private readonly workload: CodeWorkload | CrowdWorkload,
  ) {
    if (isCrowd(workload)) this.crowd = new Crowd(racer, workload);
  }

  async isSupported(): Promise<boolean> {
    const { requires } = this.workload;
    return requires === undefined || this.racer.dialect.isTrue((await this.racer.run(requires)).result);
  }

  async setUp(): Promise<void> {
    for (const code of setupOf(this.workload)) {
      const { result } = await this.racer.run(code);
      if (this.racer.dialect.isFailure(result)) this.setupFailure ??= `${shortened(code)} gave ${shortened(result)}`;
    }
  }

  run(): Promise<Run> {
    const { workload } = this;
    return isCrowd(workload) ? this.runCrowd(this.crowd as Crowd, workload) : this.runCode(workload);
  }

  end(): void {
    this.crowd?.disperse();
  }

  private async runCode({ run, expect }: CodeWorkload): Promise<Run> {
    const outcome = await this.racer.run(run);
    const { result } = outcome;
    if (expect === undefined ? !this.racer.dialect.isFailure(result) : result === expect) return outcome;
    throw new BenchFailure(`it gave ${shortened(result)}${expect === undefined ? '' : `, not ${shortened(expect)}`}`);
  }

  private async runCrowd(crowd: Crowd, { rounds }: CrowdWorkload): Promise<Run> {
    await crowd.gather(rounds + 1);
    // Only once, since after they have all played at once, what they see depends on who was quickest.
    this.transcript ??= await crowd.transcript();
    const result = this.transcript;
    const latencies: number[] = [];
    const timing = await this.racer.timed(async () => {
      await crowd.play(
        (done) => done < rounds,
        (latency) => latencies.push(latency),
      );
      return { result };
    });
    return { ...timing, commands: latencies.length, p99Ms: quantile(latencies, 0.99) };
  }
}

function setupOf(workload: Workload): string[] {
  if (!isCrowd(workload)) return workload.setup;
  const each = (_: unknown, index: number): string[] => workload.setupEach.map((code) => numbered(code, index + 1));
  return [...workload.setup, ...Array.from({ length: workload.connections }, each).flat()];
}
