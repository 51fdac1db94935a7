/** What a process and its children use, from Linux's /proc. Elsewhere, and once it has ended, each gives undefined. */
import { readdirSync, readFileSync } from 'node:fs';

function read(path: string): string {
  try {
    return readFileSync(path, 'latin1');
  } catch {
    return '';
  }
}

function threadFolders(pid: number): string[] {
  try {
    return readdirSync(`/proc/${pid}/task`).map((thread) => `/proc/${pid}/task/${thread}`);
  } catch {
    return [];
  }
}

/** A peer's command may be a script, whose child is the server. */
function family(pid: number): number[] {
  const children = read(`/proc/${pid}/task/${pid}/children`).match(/\d+/g) ?? [];
  return [pid, ...children.flatMap((child) => family(Number(child)))];
}

export function statusField(pid: number, name: string): string | undefined {
  return new RegExp(`^${name}:\\s*(.*)$`, 'm').exec(read(`/proc/${pid}/status`))?.[1];
}

/** Of the largest process, since a forked child shares its parent's pages. */
function megabytes(pid: number, field: string): number | undefined {
  const sizes = family(pid).map((member) => Number.parseInt(statusField(member, field) ?? '0', 10));
  return Math.max(...sizes) / 1024 || undefined;
}

export const peakMemoryMb = (pid: number): number | undefined => megabytes(pid, 'VmHWM');

export const residentMemoryMb = (pid: number): number | undefined => megabytes(pid, 'VmRSS');

/** Of every thread, so a JIT compiler's and a garbage collector's work counts. */
export function cpuTimeMs(pid: number): number | undefined {
  const nanoseconds = family(pid)
    .flatMap(threadFolders)
    .map((folder) => Number.parseInt(read(`${folder}/schedstat`) || '0', 10));
  return nanoseconds.reduce((sum, each) => sum + each, 0) / 1e6 || undefined;
}

/** Whether any thread is running, or waiting for a core. */
export function isBusy(pid: number): boolean {
  return family(pid)
    .flatMap(threadFolders)
    .some((folder) => /\) R /.test(read(`${folder}/stat`)));
}
