import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';

export interface Stall {
  /** The longest wait for an answer. */
  readonly wallMs: number;
  /** The most that the server's main thread ran during one wait, which other programs on the machine do not add to. */
  readonly cpuMs: number;
}

/** 0 where there is no /proc. */
function mainThreadMs(pid: number): number {
  try {
    return Number.parseInt(readFileSync(`/proc/${pid}/task/${pid}/schedstat`, 'latin1'), 10) / 1e6;
  } catch {
    return 0;
  }
}

/** Asks something trivial again and again, until `work` has settled. */
export async function longestStall(pid: number, ping: () => Promise<unknown>, work: Promise<unknown>): Promise<Stall> {
  let [wallMs, cpuMs, isDone] = [0, 0, false];
  const watch = async (): Promise<void> => {
    while (!isDone) {
      const [wall, cpu] = [performance.now(), mainThreadMs(pid)];
      await ping();
      wallMs = Math.max(wallMs, performance.now() - wall);
      cpuMs = Math.max(cpuMs, mainThreadMs(pid) - cpu);
      await sleep(1);
    }
  };
  const finish = (): void => {
    isDone = true;
  };
  await Promise.all([watch(), work.finally(finish)]);
  return { wallMs, cpuMs };
}
