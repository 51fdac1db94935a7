/** Varied play: the same long list of commands, typed at each server in turn, sixty times over. */
import { setTimeout as sleep } from 'node:timers/promises';
import { BenchFailure } from './failure.ts';
import type { Run } from './heat.ts';
import type { Racer } from './racer.ts';
import type { PlayWorkload } from './suite.ts';

export const PASSES = 60;
const FIRST_WARM_PASS = 45;
const LAST_EARLY_PASS = 9;
/** Play begins this long after the servers were launched. */
export const IDLE_AT_START_MS = 3000;
/** Players pause too. */
const PAUSE_MS = 50;
const END_MARK = '@@over@@';
/** Clocks and task numbers differ, so only the number of lines is compared, to within this share. */
const TOLERANCE = 0.02;

export type Phase = 'first' | 'early' | 'warm';

/** Passes count from 0. Those between the early and the warm ones are checked but not counted. */
export function phaseOf(pass: number): Phase | undefined {
  if (pass <= LAST_EARLY_PASS) return pass === 0 ? 'first' : 'early';
  return pass >= FIRST_WARM_PASS ? 'warm' : undefined;
}

/** One player on one launch of one server. */
export class Player {
  constructor(
    private readonly racer: Racer,
    private readonly workload: PlayWorkload,
  ) {}

  async open(): Promise<void> {
    for (const step of this.workload.opening) await (typeof step === 'number' ? sleep(step) : this.type(step));
  }

  /** The result is the number of lines that the server printed. */
  async play(pass: number): Promise<Run> {
    const lines = this.workload.script.map((line) => line.replaceAll('{n}', `${pass}`));
    await sleep(PAUSE_MS);
    return this.racer.timed(async () => ({ result: `${(await this.type(lines)).length}` }), false);
  }

  private type(lines: readonly string[]): Promise<string[]> {
    return this.racer.type([...lines, this.workload.done], (line) => line.includes(END_MARK));
  }
}

export function checkAgreement(pass: number, ours: Run, theirs: Run): void {
  const [mine, other] = [Number(ours.result), Number(theirs.result)];
  if (Math.abs(mine - other) <= other * TOLERANCE) return;
  throw new BenchFailure(`in pass ${pass + 1} it printed ${other} lines where Stampede printed ${mine}`);
}
