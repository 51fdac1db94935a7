/**
 * The server's clock. C's library also takes a rule for `TZ`, such as `CET-1CEST,M3.5.0,M10.5.0/3`, for which `Date`
 * silently gives UTC.
 */
export interface ZoneState {
  readonly name: string;
  readonly secondsEast: number;
  readonly isDaylight: boolean;
}

/** Gives the state of the zone at a time in seconds. */
export type ZoneRule = (time: number) => ZoneState;

const DAY = 86400;
const NAME = '([A-Za-z]{3,}|<[\\w+-]{3,}>)';
const SPAN = '([+-]?\\d{1,3}(?::\\d\\d?){0,2})';
const CHANGE = `(M\\d\\d?\\.[1-5]\\.[0-6]|J?\\d{1,3})(?:/${SPAN})?`;
const RULE = new RegExp(`^${NAME}${SPAN}(?:${NAME}${SPAN}?(?:,${CHANGE},${CHANGE})?)?$`);
/** These look like rules, but are zones with a history. */
const NAMED_ZONES = new Set(['EST5EDT', 'CST6CDT', 'MST7MDT', 'PST8PDT']);

function secondsIn(span: string): number {
  const [hours, minutes = 0, seconds = 0] = span.replace(/^[+-]/, '').split(':').map(Number);
  return (span[0] === '-' ? -1 : 1) * (hours * 3600 + minutes * 60 + seconds);
}

/** The start of the day, as seconds on a clock that shows UTC. */
function startOfDay(year: number, day: string): number {
  const dateOf = (month: number, date: number): Date => new Date(new Date(0).setUTCFullYear(year, month, date));
  if (day[0] === 'M') {
    const [month, week, weekday] = day.slice(1).split('.').map(Number);
    const date = 1 + ((weekday - dateOf(month - 1, 1).getUTCDay() + 7) % 7) + (week - 1) * 7;
    // The fifth week is the last.
    return dateOf(month - 1, date > dateOf(month, 0).getUTCDate() ? date - 7 : date).getTime() / 1000;
  }
  const newYear = dateOf(0, 1).getTime() / 1000;
  if (day[0] !== 'J') return newYear + Number(day) * DAY;
  // This form counts from 1, and never counts a leap day.
  const number = Number(day.slice(1));
  return number < 60 ? newYear + (number - 1) * DAY : dateOf(2, number - 59).getTime() / 1000;
}

/** Undefined for anything but a POSIX rule. Without dates, daylight time follows the United States, as in glibc. */
export function parseZoneRule(text: string): ZoneRule | undefined {
  const parts = NAMED_ZONES.has(text) ? null : RULE.exec(text);
  if (parts === null) return undefined;
  const [, name, west, summerName, summerWest, from = 'M3.2.0', fromTime = '2', to = 'M11.1.0', toTime = '2'] = parts;
  const bare = (quoted: string): string => quoted.replace(/[<>]/g, '');
  const winter = { name: bare(name), secondsEast: 0 - secondsIn(west), isDaylight: false };
  if (summerName === undefined) return () => winter;
  const summerEast = summerWest === undefined ? winter.secondsEast + 3600 : 0 - secondsIn(summerWest);
  const summer = { name: bare(summerName), secondsEast: summerEast, isDaylight: true };
  return (time) => {
    const year = new Date(time * 1000).getUTCFullYear();
    const start = startOfDay(year, from) + secondsIn(fromTime) - winter.secondsEast;
    const end = startOfDay(year, to) + secondsIn(toTime) - summerEast;
    const isSummer = start <= end ? time >= start && time < end : time >= start || time < end;
    return isSummer ? summer : winter;
  };
}

/** Undefined when `TZ` names a zone, which `Date` knows. */
export const LOCAL_RULE = parseZoneRule(process.env.TZ ?? '');

/** A date whose UTC fields are what the server's clock shows at `date`. */
export function localClock(date: Date): Date {
  if (LOCAL_RULE) return new Date(date.getTime() + LOCAL_RULE(date.getTime() / 1000).secondsEast * 1000);
  // `getTimezoneOffset()` drops the seconds that local mean times have.
  const shown = new Date(0);
  shown.setUTCFullYear(date.getFullYear(), date.getMonth(), date.getDate());
  shown.setUTCHours(date.getHours(), date.getMinutes(), date.getSeconds(), date.getMilliseconds());
  return shown;
}
