/** The short name of the local time zone, such as `CEST`, and whether it is daylight time. Cores parse `ctime()`. */
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { LOCAL_RULE } from '../../../host/time-zone.ts';

const HEADER_BYTES = 44;

export interface Zone {
  readonly name: string;
  readonly isDaylight: boolean;
}

/** From `start`, in seconds, to the next period's. */
interface Period extends Zone {
  readonly start: number;
  readonly minutesEast: number;
}

let periods: Period[] | undefined;
/** By minutes east of UTC. */
const fallbackNames = new Map<number, string>();

/** JavaScript knows few of these names, so they come from the system's zone file (RFC 8536). */
function readPeriods(setting: string | undefined): Period[] {
  try {
    const file = readFileSync(resolve('/usr/share/zoneinfo', setting?.replace(/^:/, '') ?? '/etc/localtime'));
    const counts = (start: number) => [0, 1, 2, 3, 4, 5].map((i) => file.readUInt32BE(start + 20 + 4 * i));
    const [universal, standard, leaps, oldTimes, oldTypes, letters] = counts(0);
    const header = HEADER_BYTES + oldTimes * 5 + oldTypes * 6 + letters + leaps * 8 + standard + universal;
    const [, , , times, types] = counts(header);
    const typeTable = header + HEADER_BYTES + times * 9;
    return [0, ...file.subarray(typeTable - times, typeTable)].map((type, position) => {
      const name = typeTable + types * 6 + file[typeTable + type * 6 + 5];
      return {
        start: position === 0 ? -Infinity : Number(file.readBigInt64BE(header + HEADER_BYTES + (position - 1) * 8)),
        minutesEast: Math.trunc(file.readInt32BE(typeTable + type * 6) / 60),
        isDaylight: file[typeTable + type * 6 + 4] === 1,
        name: file.toString('latin1', name, file.indexOf(0, name)),
      };
    });
  } catch {
    // No such file: `fallbackZone` serves.
    return [];
  }
}

/** The file calls Ireland's winter "daylight time, set back". People call its summer that. */
function withSummersAhead(all: Period[]): Period[] {
  const isSetBack = (position: number): boolean =>
    all[position]?.isDaylight &&
    [all[position - 1], all[position + 1]].every(
      (other) => !other || (!other.isDaylight && other.minutesEast > all[position].minutesEast),
    );
  return all.map((period, position) => {
    if (isSetBack(position)) return { ...period, isDaylight: false };
    return isSetBack(position - 1) && isSetBack(position + 1) ? { ...period, isDaylight: true } : period;
  });
}

function fallbackZone(date: Date, minutesEast: number): Zone {
  if (!fallbackNames.has(minutesEast)) {
    const parts = new Intl.DateTimeFormat('en-US', { timeZoneName: 'short' }).formatToParts(date);
    const name = parts.find(({ type }) => type === 'timeZoneName')?.value;
    // An empty or unknown `TZ` means UTC.
    fallbackNames.set(minutesEast, name === undefined || name === 'GMT+0' ? 'UTC' : name);
  }
  const seasons = [0, 6].map((month) => -new Date(new Date(date).setMonth(month, 1)).getTimezoneOffset());
  return { name: fallbackNames.get(minutesEast) as string, isDaylight: minutesEast > Math.min(...seasons) };
}

/** `Date` decides the offset. Past the file's last change, the zone is the one that had that offset last. */
export function zoneAt(date: Date): Zone {
  if (LOCAL_RULE) return LOCAL_RULE(date.getTime() / 1000);
  periods ??= withSummersAhead(readPeriods(process.env.TZ));
  const minutesEast = Math.trunc(-date.getTimezoneOffset()) + 0;
  const seconds = date.getTime() / 1000;
  const fits = (period: Period): boolean => period.minutesEast === minutesEast;
  return (
    periods.findLast((period) => period.start <= seconds && fits(period)) ??
    periods.find(fits) ??
    fallbackZone(date, minutesEast)
  );
}
