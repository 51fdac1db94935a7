import { group } from '../../eval/declare.ts';
import type { Frame } from '../../eval/frame.ts';
import {
  fixedZone,
  instantOf,
  isDaylight,
  LOCAL_ZONE,
  namedZone,
  showClock,
  showTime,
  type TimeZone,
  twoDigits,
  UTC,
  wallClock,
} from '../../values/calendar.ts';
import { parseDuration, showDuration } from '../../values/durations.ts';
import { Errors, fail } from '../../values/errors.ts';
import { integerArgument, strictInteger, strictNumber, unsignedArgument } from '../../values/numbers.ts';
import { settings } from '../../values/settings.ts';
import { exactUnsigned } from '../../values/text-operations.ts';
import { findAttribute } from '../../world/attributes.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { define, definePlain } from '../define.ts';
import { calculateDate } from './date-arithmetic.ts';
import { firstUnknownCode, formatDate, parseDate } from './date-formats.ts';
import { formatElapsed } from './elapsed-format.ts';

function zoneFromText(text: string): TimeZone | undefined {
  const hours = strictNumber(text);
  if (hours === undefined) return namedZone(text);
  const whole = strictInteger(text);
  const named = whole ? namedZone(`Etc/GMT${whole > 0 ? '-' : '+'}${Math.abs(whole)}`) : undefined;
  return named ?? (Math.abs(hours) < 24 ? fixedZone(Math.floor(hours * 3600)) : undefined);
}

/** Reads `utc`, a zone's name, hours ahead of UTC, or an object whose TZ attribute holds one of the last two. */
export function parseZone(world: World, text: string): TimeZone | undefined {
  if (text.toLowerCase() === 'utc') return UTC;
  if (!text.startsWith('#')) return zoneFromText(text);
  const object = world.parseObjid(text);
  if (!object || object.type === 'garbage') return undefined;
  const attribute = findAttribute(object, 'TZ');
  return attribute ? zoneFromText(attribute.value) : LOCAL_ZONE;
}

const zoneArgument = (frame: Frame, text: string | undefined): TimeZone =>
  text === undefined ? LOCAL_ZONE : (parseZone(frame.world, text) ?? fail('#-1 INVALID TIME ZONE'));

const instantArgument = (text: string | undefined): number => (text ? integerArgument(text) : now());

const show = (frame: Frame, instant: number, zone: TimeZone): string =>
  showClock(wallClock(instant, zone), frame.world.config.spec_results ? ' ' : '0');

function toSeconds(text: string, zone: TimeZone): number | string {
  const reading = parseDate(text, wallClock(now(), zone));
  return reading === undefined || !(Math.abs(reading) < 8e12) ? '#-1' : instantOf(reading, zone);
}

function timeString(seconds: number, padding: number): string {
  const counts = [seconds / 86400, (seconds / 3600) % 24, (seconds / 60) % 60, seconds % 60].map(Math.floor);
  const fields = counts.map(
    (count, at) => (padding === 2 ? twoDigits(count) : `${count}`.padStart(at && 2)) + 'dhms'[at],
  );
  return fields.slice(padding ? 0 : counts.findIndex((count) => count > 0)).join(' ');
}

const calculated = (date: string, modifiers: string[]): number =>
  calculateDate(date, modifiers, now()) ?? fail('#-1 DATE ERROR');

export const time = group('Time', {
  secs: define('', 'The seconds since 1970.', () => now()),
  time: definePlain(
    '[zone]',
    'The date and time. A zone is `utc`, a name, hours ahead of UTC, or an object with a TZ.',
    (frame, zone) => show(frame, now(), zoneArgument(frame, zone)),
  ),
  utctime: define('', 'The date and time in UTC.', (frame) => show(frame, now(), UTC)),
  convsecs: definePlain('seconds[, zone]', 'The date for some seconds since 1970.', (frame, seconds, zone) =>
    show(frame, integerArgument(seconds), zoneArgument(frame, zone)),
  ),
  convutcsecs: definePlain('seconds', 'Like `convsecs`, in UTC.', (frame, seconds) =>
    show(frame, integerArgument(seconds), UTC),
  ),
  convtime: definePlain('date[, zone]', 'The seconds since 1970 for a date.', (frame, date, zone) =>
    toSeconds(date, zoneArgument(frame, zone)),
  ),
  convutctime: definePlain('date', 'Like `convtime`, in UTC.', (_, date) => toSeconds(date, UTC)),
  isdaylight: define('[seconds[, zone]]', 'Whether daylight saving time is in force.', (frame, seconds, zone) =>
    isDaylight(instantArgument(seconds), zoneArgument(frame, zone)),
  ),
  timefmt: define(
    'format[, seconds[, zone]]',
    'Formats a date with codes such as `$Y-$m-$d`.',
    (frame, format, seconds, zone) => {
      if (format === '') return '';
      const instant = instantArgument(seconds);
      const unknown = firstUnknownCode(format);
      if (unknown !== undefined) return `#-1 INVALID ESCAPE CODE '$${unknown || ' '}'`;
      return formatDate(format, instant, zoneArgument(frame, zone || undefined));
    },
  ),
  timecalc: definePlain(
    'date[, ...]',
    'Applies modifiers such as `+3 days` or `start of month` to a date.',
    (_, date, ...modifiers) =>
      showTime(calculated(date, modifiers), true).replace(
        / (\d{1,3})$/,
        (_all, year: string) => ` ${year.padStart(4, '0')}`,
      ),
  ),
  secscalc: definePlain('date[, ...]', 'Like `timecalc`, in seconds since 1970.', (_, date, ...modifiers) =>
    calculated(date, modifiers),
  ),
  etime: define(
    'seconds[, width]',
    'A length of time, such as `1h  5m`, in at most a width.',
    (_, secondsText, widthText) => {
      const seconds = integerArgument(secondsText);
      if (seconds < 0) return Errors.range;
      const width = widthText === undefined ? settings.buffer_length : integerArgument(widthText);
      return width < 0 || width > settings.buffer_length ? Errors.range : showDuration(seconds, width);
    },
  ),
  etimefmt: define('format, seconds', 'Formats a length of time with codes such as `$2h:$2M`.', (_, format, seconds) =>
    formatElapsed(format, exactUnsigned(seconds), settings.buffer_length),
  ),
  timestring: definePlain(
    'seconds[, padding]',
    'A length of time in days, hours, minutes and seconds.',
    (_, seconds, padding = '0') =>
      timeString(
        unsignedArgument(seconds, Errors.positiveIntegers),
        unsignedArgument(padding, Errors.positiveIntegers),
      ),
  ),
  stringsecs: definePlain(
    'duration',
    'The seconds in a text such as `5m 1s`.',
    (_, duration) => parseDuration(duration) ?? '#-1 INVALID TIMESTRING',
  ),
});
