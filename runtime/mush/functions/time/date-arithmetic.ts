import { instantOf, LOCAL_ZONE, secondsOf } from '../../values/calendar.ts';

/** SQLite's notation for dates and their modifiers, which `timecalc()` and `secscalc()` take. */

const JULIAN_DAY_OF_1970 = 2440587.5;
const EARLIEST = -JULIAN_DAY_OF_1970 * 86400;
const LATEST = secondsOf(10000, 0, 1);
const NUMBER = /^\s*[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?\s*$/i;
const DATE = /^(-?\d{4})-(0[1-9]|1[0-2])-(0[1-9]|[12]\d|3[01])[\sT]*/;
const TIME = /^([01]\d|2[0-4]):([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?\s*(?:z|([+-])(0\d|1[0-4]):([0-5]\d))?\s*$/i;
const SHIFT = /^([+-]?(?:\d+\.?\d*|\.\d+))\s+(second|minute|hour|day|month|year)s?$/;
const DATE_SHIFT = /^([+-])(\d{4,5})-(0\d|1[01])-([0-2]\d|30)(?: (.+))?$/;
const FIXED_UNITS = new Map([
  ['second', 1],
  ['minute', 60],
  ['hour', 3600],
  ['day', 86400],
]);

function secondsIntoDay(text: string): number {
  const match = TIME.exec(text);
  if (!match) return Number.NaN;
  const [, hour, minute, second = 0, sign, zoneHours = 0, zoneMinutes = 0] = match;
  const zone = (Number(zoneHours) * 3600 + Number(zoneMinutes) * 60) * (sign === '-' ? -1 : 1);
  return Number(hour) * 3600 + Number(minute) * 60 + Number(second) - zone;
}

function parseDate(text: string, now: number): number {
  if (text.toLowerCase() === 'now') return now;
  if (NUMBER.test(text)) return (Number(text) - JULIAN_DAY_OF_1970) * 86400;
  const date = DATE.exec(text);
  if (!date) return secondsOf(2000, 0, 1) + secondsIntoDay(text);
  const time = text.slice(date[0].length);
  return secondsOf(Number(date[1]), Number(date[2]) - 1, Number(date[3])) + (time ? secondsIntoDay(time) : 0);
}

function modify(instant: number, modifier: string): number {
  const date = new Date(Math.floor(instant) * 1000);
  const [year, month, day] = [date.getUTCFullYear(), date.getUTCMonth(), date.getUTCDate()];
  if (modifier === 'localtime') return instant + LOCAL_ZONE.offset(instant);
  if (modifier === 'utc') return instantOf(instant, LOCAL_ZONE);
  if (modifier === 'start of day') return secondsOf(year, month, day);
  if (modifier === 'start of month') return secondsOf(year, month, 1);
  if (modifier === 'start of year') return secondsOf(year, 0, 1);
  if (/^weekday +[0-6]$/.test(modifier))
    return instant + ((Number(modifier.at(-1)) + 7 - date.getUTCDay()) % 7) * 86400;
  const [, sign, ...amounts] = DATE_SHIFT.exec(modifier) ?? [];
  if (sign) {
    const [years, months, days] = amounts.map((amount) => Number(sign + amount));
    const moved = secondsOf(year + years, month + months, day + days) - secondsOf(year, month, day);
    return modify(instant + moved, sign + (amounts[3] ?? '00:00'));
  }
  const shift = SHIFT.exec(modifier);
  if (!shift) return instant + (modifier[0] === '-' ? -1 : 1) * secondsIntoDay(modifier.replace(/^[+-]/, ''));
  const amount = Number(shift[1]);
  const size = FIXED_UNITS.get(shift[2]);
  if (size) return instant + amount * size;
  const [months, days] = shift[2] === 'year' ? [12, 365] : [1, 30];
  const wholeMonths = secondsOf(year, month + Math.trunc(amount) * months, day) - secondsOf(year, month, day);
  return instant + wholeMonths + (amount % 1) * days * 86400;
}

/** The instant that a date and its modifiers come to, in whole seconds since 1970. */
export function calculateDate(date: string, modifiers: string[], now: number): number | undefined {
  const steps = modifiers.map((modifier) => modifier.toLowerCase());
  let instant = parseDate(date, now);
  if (NUMBER.test(date) && /^(?:unixepoch|julianday|auto)$/.test(steps[0])) {
    const reading = steps.shift();
    if (reading === 'unixepoch' || (reading === 'auto' && (instant < EARLIEST || instant >= LATEST))) {
      instant = Number(date);
    }
  }
  for (const step of steps) instant = modify(instant, step);
  return instant >= EARLIEST && instant < LATEST ? Math.floor(instant + 0.0005) : undefined;
}
