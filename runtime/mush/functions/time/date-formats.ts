import {
  MONTHS,
  secondsOf,
  showClock,
  type TimeZone,
  timeOfDay,
  twoDigits,
  WEEKDAYS,
  wallClock,
} from '../../values/calendar.ts';
import { remembering } from '../../values/remembering.ts';

/** The `$` codes of `timefmt()`, and the dates that `convtime()` reads. */

function dayOfYear(clock: Date): number {
  return Math.floor((clock.getTime() / 1000 - secondsOf(clock.getUTCFullYear(), 0, 1)) / 86400);
}

function weekOfYear(clock: Date, firstWeekday: number): string {
  return twoDigits(Math.floor((dayOfYear(clock) + 7 - ((clock.getUTCDay() + 7 - firstWeekday) % 7)) / 7));
}

const FIELDS = new Map<string, (clock: Date) => string>(
  Object.entries({
    a: (clock) => WEEKDAYS[clock.getUTCDay()].slice(0, 3),
    A: (clock) => WEEKDAYS[clock.getUTCDay()],
    b: (clock) => MONTHS[clock.getUTCMonth()].slice(0, 3),
    B: (clock) => MONTHS[clock.getUTCMonth()],
    c: (clock) => showClock(clock, ' '),
    d: (clock) => twoDigits(clock.getUTCDate()),
    H: (clock) => twoDigits(clock.getUTCHours()),
    I: (clock) => twoDigits(clock.getUTCHours() % 12 || 12),
    j: (clock) => String(dayOfYear(clock) + 1).padStart(3, '0'),
    m: (clock) => twoDigits(clock.getUTCMonth() + 1),
    M: (clock) => twoDigits(clock.getUTCMinutes()),
    p: (clock) => (clock.getUTCHours() < 12 ? 'AM' : 'PM'),
    S: (clock) => twoDigits(clock.getUTCSeconds()),
    U: (clock) => weekOfYear(clock, 0),
    w: (clock) => String(clock.getUTCDay()),
    W: (clock) => weekOfYear(clock, 1),
    x: (clock) => [clock.getUTCMonth() + 1, clock.getUTCDate(), clock.getUTCFullYear() % 100].map(twoDigits).join('/'),
    X: timeOfDay,
    y: (clock) => twoDigits(clock.getUTCFullYear() % 100),
    Y: (clock) => String(clock.getUTCFullYear()),
    $: () => '$',
  } satisfies Record<string, (clock: Date) => string>),
);

/** Text and codes in turn. */
const partsOf = remembering((format) => format.split(/\$(.?)/s));

export function firstUnknownCode(format: string): string | undefined {
  return partsOf(format).find((code, at) => at % 2 === 1 && code !== 'Z' && !FIELDS.has(code));
}

export function formatDate(format: string, instant: number, zone: TimeZone): string {
  const clock = wallClock(instant, zone);
  const parts = partsOf(format);
  let text = parts[0];
  for (let at = 1; at < parts.length; at += 2)
    text += (FIELDS.get(parts[at])?.(clock) ?? zone.abbreviation(instant)) + parts[at + 1];
  return text;
}

const anyOf = (names: string[]) => names.map((name) => `${name}|${name.slice(0, 3)}`).join('|');

/** Exactly what `time()` prints. Its numbers may be out of range, and then carry over. */
const FULL_DATE =
  /^(?=.{24}$)\S{3} (?<month>[A-Z][a-z]{2}) +(?<day>\d+) (?<hour>\d+):(?<minute>\d+):(?<second>\d+) +(?<year>\d+)$/;
const TIME = String.raw`(?<hour>[01]?\d|2[0-3]):(?<minute>[0-5]?\d)(?::(?<second>[0-5]?\d|6[01]))?`;
const LOOSE_DATE = new RegExp(
  String.raw`^(?:(?:${anyOf(WEEKDAYS)}) (?=.*:))?(?<month>${anyOf(MONTHS)}) (?<day>\d\d?)(?: ${TIME})?(?: (?<year>\d{1,4}))?$`,
  'i',
);
const ISO_DATE = new RegExp(String.raw`^(?=.*:.*:)(?<year>\d{1,4})-(?<month>0?[1-9]|1[0-2])-(?<day>\d\d?) ${TIME}$`);

/** The clock reading that a date stands for. What it leaves out is taken from `today`. */
export function parseDate(text: string, today: Date): number | undefined {
  const exact = FULL_DATE.exec(text);
  const tidy = text.trim().replace(/\s+/g, ' ');
  const fields = (exact ?? LOOSE_DATE.exec(tidy) ?? ISO_DATE.exec(tidy))?.groups;
  if (!fields) return undefined;
  const prefix = fields.month.toLowerCase();
  const month = (Number(prefix) || MONTHS.findIndex((name) => name.toLowerCase().startsWith(prefix)) + 1) - 1;
  const year = Number(fields.year ?? today.getUTCFullYear() + (month < today.getUTCMonth() ? 1 : 0));
  const day = Number(fields.day);
  if (month < 0 || (!exact && new Date(secondsOf(year, month, day) * 1000).getUTCDate() !== day)) return undefined;
  if (fields.hour === undefined) return secondsOf(year, month, day) + ((today.getTime() / 1000) % 86400);
  return secondsOf(year, month, day, Number(fields.hour), Number(fields.minute), Number(fields.second ?? 0));
}
