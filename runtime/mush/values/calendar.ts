/** Dates and time zones. Instants are seconds since 1970. */
import { LOCAL_RULE } from '../../host/time-zone.ts';

export const WEEKDAYS = ['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'];
export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);

export interface TimeZone {
  /** Seconds ahead of UTC at an instant. */
  offset(instant: number): number;
  abbreviation(instant: number): string;
}

export function fixedZone(offset: number): TimeZone {
  return { offset: () => offset, abbreviation: () => 'GMT' };
}

export const UTC = fixedZone(0);

const formats = new Map<string, Intl.DateTimeFormat>();

function zoneLabel(instant: number, locale: string, style: 'short' | 'longOffset', timeZone?: string): string {
  // Only names of real zones get this far, which bounds the cache.
  const key = `${locale} ${style} ${timeZone?.toLowerCase()}`;
  let format = formats.get(key);
  if (!format) {
    format = new Intl.DateTimeFormat(locale, { timeZone, timeZoneName: style });
    formats.set(key, format);
  }
  return format.formatToParts(instant * 1000).find((part) => part.type === 'timeZoneName')?.value ?? 'GMT';
}

/** Each locale has abbreviations only for the zones near it. */
function abbreviate(instant: number, timeZone?: string): string {
  for (const locale of ['en-US', 'en-GB', 'en-AU', 'en-IN', 'en-ZA', 'ja-JP']) {
    const label = zoneLabel(instant, locale, 'short', timeZone);
    if (!/\d/.test(label)) return label;
  }
  return zoneLabel(instant, 'en-US', 'longOffset', timeZone).replace(/GMT|:00|:/g, '');
}

export const LOCAL_ZONE: TimeZone = {
  offset: (instant) =>
    LOCAL_RULE?.(instant).secondsEast ?? Math.round(new Date(instant * 1000).getTimezoneOffset() * -60),
  abbreviation: (instant) => LOCAL_RULE?.(instant).name ?? abbreviate(instant),
};

/** The zone with an IANA name such as `Europe/Paris`. */
export function namedZone(name: string): TimeZone | undefined {
  if (!/^[A-Z][\w/+-]{0,40}$/.test(name)) return undefined;
  const offset = (instant: number) => {
    const [, sign, hours = 0, minutes = 0, seconds = 0] =
      /([+-])(\d+):(\d+)(?::(\d+))?/.exec(zoneLabel(instant, 'en-US', 'longOffset', name)) ?? [];
    return (sign === '-' ? -1 : 1) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
  };
  try {
    offset(0);
  } catch {
    return undefined;
  }
  return { offset, abbreviation: (instant) => abbreviate(instant, name) };
}

/** A date whose UTC fields are what a clock in the zone shows at the instant. */
export function wallClock(instant: number, zone: TimeZone): Date {
  return new Date((instant + zone.offset(instant)) * 1000);
}

/** The instant at which a clock in the zone shows `reading`, itself given as seconds since 1970. */
export function instantOf(reading: number, zone: TimeZone): number {
  const before = zone.offset(reading - 86400);
  const after = zone.offset(reading + 86400);
  // A reading that a change of offset skips or repeats is taken to be in the earlier offset.
  const isAfter = zone.offset(reading - before) !== before && zone.offset(reading - after) === after;
  return reading - (isAfter ? after : before);
}

/** Seconds since 1970 of a UTC date. Months count from 0, and fields out of range carry over. */
export function secondsOf(year: number, month: number, day: number, hour = 0, minute = 0, second = 0): number {
  return new Date(0).setUTCFullYear(year, month, day) / 1000 + hour * 3600 + minute * 60 + second;
}

export function isDaylight(instant: number, zone: TimeZone): boolean {
  const year = new Date(instant * 1000).getUTCFullYear();
  return zone.offset(instant) > Math.min(zone.offset(secondsOf(year, 0, 1)), zone.offset(secondsOf(year, 6, 1)));
}

export function twoDigits(value: number): string {
  return value < 10 ? `0${value}` : `${value}`;
}

export function timeOfDay(clock: Date): string {
  return `${twoDigits(clock.getUTCHours())}:${twoDigits(clock.getUTCMinutes())}:${twoDigits(clock.getUTCSeconds())}`;
}

/** `Thu Jan 01 00:00:00 1970`; `dayPadding` goes before a day of one digit. */
export function showClock(clock: Date, dayPadding = '0'): string {
  const weekday = WEEKDAYS[clock.getUTCDay()].slice(0, 3);
  const month = MONTHS[clock.getUTCMonth()].slice(0, 3);
  const day = String(clock.getUTCDate()).padStart(2, dayPadding);
  return `${weekday} ${month} ${day} ${timeOfDay(clock)} ${clock.getUTCFullYear()}`;
}

/** An instant as the game shows it everywhere. */
export function showTime(instant: number, utc = false): string {
  return showClock(wallClock(instant, utc ? UTC : LOCAL_ZONE));
}
