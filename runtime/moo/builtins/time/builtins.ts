import { performance } from 'node:perf_hooks';
import { nowInSeconds } from '../../../host/clocks.ts';
import { localClock } from '../../../host/time-zone.ts';
import { E_INVARG, Float, type Int, type List, listOf, raise } from '../../values/index.ts';
import { builtin } from '../declare.ts';
import { zoneAt } from './zone-names.ts';

const WEEKDAYS = 'Sun Mon Tue Wed Thu Fri Sat'.split(' ');
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');
const TWO_DIGITS = Array.from({ length: 60 }, (_unused, value) => `${value}`.padStart(2, '0'));

/** The calendar repeats every 400 years, which reaches the years that a `Date` cannot hold. */
const CYCLE_SECONDS = 146097n * 86400n;
const LATEST_DATE = 8e12;
/** C keeps the year in 32 bits. */
const MOST_YEARS = 2 ** 31 - 1;
const LATEST_TIME = BigInt(MOST_YEARS) * 31536000n;

/** A date that has the time's place in the calendar, and the years between the two. */
function dateOf(time: Int): [date: Date, extraYears: number] {
  if (time > -LATEST_DATE && time < LATEST_DATE) return [new Date(Number(time) * 1000), 0];
  const seconds = time > LATEST_TIME ? LATEST_TIME : BigInt(time);
  const cycles = seconds / CYCLE_SECONDS - (seconds < 0 ? -1n : 1n);
  return [new Date(Number(seconds - cycles * CYCLE_SECONDS) * 1000), Number(cycles) * 400];
}

function describeDate(date: Date, extraYears: number): string {
  const shown = localClock(date);
  const year = shown.getUTCFullYear() + extraYears;
  if (year - 1900 < -MOST_YEARS - 1) raise(E_INVARG);
  const day = `${WEEKDAYS[shown.getUTCDay()]} ${MONTHS[shown.getUTCMonth()]} ${shown.getUTCDate() < 10 ? ' ' : ''}${shown.getUTCDate()}`;
  const clock = `${TWO_DIGITS[shown.getUTCHours()]}:${TWO_DIGITS[shown.getUTCMinutes()]}:${TWO_DIGITS[shown.getUTCSeconds()]}`;
  return `${day} ${clock} ${year} ${zoneAt(date).name}`;
}

function describeZone(date: Date): List {
  const shown = localClock(date);
  const { name, isDaylight } = zoneAt(date);
  return listOf([(shown.getTime() - date.getTime()) / 1000, name, Number(isDaylight)]);
}

/** The system clock has only milliseconds; the fine clock drifts from it, and is used while they agree. */
let fineOrigin = performance.timeOrigin;

function fineMilliseconds(): number {
  const elapsed = performance.now();
  const coarse = Date.now();
  if (Math.abs(fineOrigin + elapsed - coarse) > 2) fineOrigin = coarse - elapsed;
  return fineOrigin + elapsed;
}

export const timeBuiltins = [
  builtin({
    name: 'time',
    params: [],
    returns: 'int',
    summary: 'The seconds since the start of 1970, UTC.',
    run: nowInSeconds,
  }),
  builtin({
    name: 'ftime',
    params: ['int monotonic?'],
    returns: 'float',
    summary: 'As `time`, with a fraction. With an argument, the seconds on a clock that is never set back.',
    run(_frame, monotonic) {
      return new Float(monotonic === undefined ? fineMilliseconds() / 1000 : Number(process.hrtime.bigint()) / 1e9);
    },
  }),
  builtin({
    name: 'ctime',
    params: ['int time?'],
    returns: 'str',
    summary: "A time, or now, in the server's zone: `Mon Aug 13 19:13:20 1990 PDT`.",
    run: (_frame, time) => describeDate(...dateOf(time ?? nowInSeconds())),
  }),
  builtin({
    name: 'time_zone',
    params: ['int time?'],
    returns: 'list',
    origin: 'Stampede',
    summary: "The server's zone at a time, or now: `{seconds east of UTC, abbreviation, whether it is daylight time}`.",
    run: (_frame, time) => describeZone(dateOf(time ?? nowInSeconds())[0]),
  }),
];
