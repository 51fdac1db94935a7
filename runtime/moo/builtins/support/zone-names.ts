/** The short names of the local time zone, such as `CEST`. Cores parse them out of `ctime()`. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

const HEADER_BYTES = 44;

/** By minutes east of UTC. */
let names: Map<number, string> | undefined;

/** JavaScript knows few of these names, so they come from the system's zone file (RFC 8536). */
function readNames(setting: string | undefined): Map<number, string> {
  const found = new Map<number, string>();
  try {
    const file = readFileSync(resolve('/usr/share/zoneinfo', setting?.replace(/^:/, '') ?? '/etc/localtime'));
    const counts = (start: number) => [0, 1, 2, 3, 4, 5].map((i) => file.readUInt32BE(start + 20 + 4 * i));
    const [universal, standard, leaps, oldTimes, oldTypes, letters] = counts(0);
    const header = HEADER_BYTES + oldTimes * 5 + oldTypes * 6 + letters + leaps * 8 + standard + universal;
    const [, , , times, types] = counts(header);
    const typeTable = header + HEADER_BYTES + times * 9;
    // In the order of use, so that an offset has the name that it bore last.
    for (const type of [0, ...file.subarray(typeTable - times, typeTable)]) {
      const name = typeTable + types * 6 + file[typeTable + type * 6 + 5];
      const minutes = Math.trunc(file.readInt32BE(typeTable + type * 6) / 60);
      found.set(minutes, file.toString('latin1', name, file.indexOf(0, name)));
    }
  } catch {
    // No such file: `fallbackName` serves.
  }
  return found;
}

function fallbackName(date: Date): string {
  const parts = new Intl.DateTimeFormat('en-US', { timeZoneName: 'short' }).formatToParts(date);
  return parts.find(({ type }) => type === 'timeZoneName')?.value ?? 'UTC';
}

export function zoneAbbreviation(date: Date): string {
  const minutes = Math.trunc(-date.getTimezoneOffset()) + 0;
  names ??= readNames(process.env.TZ);
  if (!names.has(minutes)) names.set(minutes, fallbackName(date));
  return names.get(minutes) as string;
}
