/** The file of one log, and what is done when it grows too large. */
import {
  appendFileSync,
  copyFileSync,
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { logText } from '../../../host/log-text.ts';
import { LOCAL_ZONE, wallClock } from '../../values/calendar.ts';
import { now } from '../../world/text.ts';

export const SIZE_POLICIES = ['rotate', 'trim', 'wipe'] as const;
export type SizePolicy = (typeof SIZE_POLICIES)[number];

/** The part of a file that trimming drops. */
const TRIMMED = 0.9;

/** Adds a line, and gives the file's size. The file is opened each time, so another program may rotate it. */
export function appendLine(path: string, text: string): number {
  const stamp = wallClock(now(), LOCAL_ZONE).toISOString().slice(0, 19).replace('T', ' ');
  // Further lines are indented, so that no player's text can pass for an entry.
  const line = `[${stamp}] ${logText(text).replace(/\r?\n|\r/g, '\n\t')}\n`;
  if (!existsSync(path)) mkdirSync(dirname(path), { recursive: true });
  appendFileSync(path, line);
  return statSync(path).size;
}

/** Copies the file to `path.1`, after moving the older copies up. PennMUSH may have compressed some. */
function keepCopy(path: string): void {
  const suffixOf = (age: number): string | undefined =>
    ['', '.gz'].find((suffix) => existsSync(`${path}.${age}${suffix}`));
  let free = 1;
  while (suffixOf(free) !== undefined) free++;
  for (let age = free - 1; age >= 1; age--) {
    const suffix = suffixOf(age);
    renameSync(`${path}.${age}${suffix}`, `${path}.${age + 1}${suffix}`);
  }
  copyFileSync(path, `${path}.1`);
}

function newestLines(path: string): Buffer {
  const bytes = readFileSync(path);
  return bytes.subarray(bytes.indexOf('\n', Math.floor(bytes.length * TRIMMED)) + 1 || bytes.length);
}

export function shrink(path: string, policy: SizePolicy): void {
  if (policy === 'rotate') keepCopy(path);
  const done = { rotate: 'ROTATED', trim: 'TRIMMED', wipe: 'WIPED' }[policy];
  const notice = Buffer.from(`*** LOG WAS ${done} AFTER GROWING TOO LARGE ***\n`);
  writeFileSync(path, policy === 'trim' ? Buffer.concat([notice, newestLines(path)]) : notice);
}
