/** Servers that wander between cores of unequal speed or load cannot be compared, so all of them get the same one. */
import { spawnSync } from 'node:child_process';
import { statusField } from './usage.ts';

/** `0-2,5` is 0, 1, 2 and 5. */
export function parseCoreList(text: string): number[] {
  return (text.match(/\d+(?:-\d+)?/g) ?? []).flatMap((range) => {
    const [first, last = first] = range.split('-').map(Number);
    return Array.from({ length: last - first + 1 }, (_, offset) => first + offset);
  });
}

/** Keeps a core for the servers by moving this process off it. Gives undefined where there is no `taskset`. */
export function reserveCore(): number | undefined {
  const cores = parseCoreList(statusField(process.pid, 'Cpus_allowed_list') ?? '');
  const reserved = cores.pop();
  if (reserved === undefined) return undefined;
  const ours = cores.length > 0 ? cores : [reserved];
  const { status } = spawnSync('taskset', ['-a', '-p', '-c', ours.join(','), `${process.pid}`], { stdio: 'ignore' });
  return status === 0 ? reserved : undefined;
}

export const pinned = (command: readonly string[], core: number | undefined): string[] =>
  core === undefined ? [...command] : ['taskset', '-c', `${core}`, ...command];
