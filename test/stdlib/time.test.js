/** The time utilities in several zones, against `Intl`. */
import { existsSync } from 'node:fs';
import fc from 'fast-check';
import t from 'tap';
import { stampede } from '../harness/command.js';

const ZONES = ['America/New_York', 'Europe/London', 'Australia/Lord_Howe', 'America/St_Johns', 'Pacific/Apia'];
const WEEK = 7 * 86400;
/** From 1811 to 2223. */
const RANDOM_TIMES = fc.sample(fc.bigInt(-5_000_000_000n, 8_000_000_000n), { seed: 5, numRuns: 60 }).map(Number);

/** `expression` is MOOcode that gives a string from `t`, the utilities, and `x`, a time. */
function inZone(zone, times, expression) {
  const code = `t = $core.utility.time; for x in ({${times}}) notify(player, ${expression}); yin(); endfor`;
  const { stdout, stderr } = stampede(['eval', code], { zone });
  return stderr || stdout.split('\n').slice(0, -2);
}

function clockOf(timeZone) {
  const numbers = Object.fromEntries(['year', 'month', 'day', 'hour', 'minute', 'second'].map((n) => [n, 'numeric']));
  const format = new Intl.DateTimeFormat('en-US', { ...numbers, weekday: 'long', hourCycle: 'h23', timeZone });
  return (time) => {
    const parts = Object.fromEntries(format.formatToParts(time * 1000).map(({ type, value }) => [type, value]));
    const [year, month, ...rest] = Object.keys(numbers).map((name) => Number(parts[name]));
    return {
      text: [parts.weekday, year, month, ...rest].join(' '),
      east: Date.UTC(year, month - 1, ...rest) / 1000 - time,
    };
  };
}

/** The last second before each change of clocks in a year, and the first after. */
function changesIn(year, clock) {
  const weeks = Array.from({ length: 52 }, (_, week) => Date.UTC(year, 0, 1) / 1000 + week * WEEK);
  return weeks.flatMap((start) => {
    let [before, after] = [start, start + WEEK];
    if (clock(before).east === clock(after).east) return [];
    while (after - before > 1) {
      const middle = Math.floor((before + after) / 2);
      if (clock(middle).east === clock(before).east) before = middle;
      else after = middle;
    }
    return [before, after];
  });
}

for (const zone of ZONES) {
  t.test(zone, async (t) => {
    const clock = clockOf(zone);
    const changes = [1967, 2011, 2040, 2100].flatMap((year) => changesIn(year, clock));
    t.ok(changes.length >= 6);
    const times = [...changes, ...RANDOM_TIMES, -1, 2 ** 31 - 1, 2 ** 31];
    const expression = `tostr(t:format("$D $Y $b $t $h $m $s ", x), t:w3c_time(x), " ",
      t:parse_ctime(ctime(x)), " ", t:parse_w3c_time(t:w3c_time(x)))`;
    const iso = (time) => new Date(time * 1000).toISOString().replace('.000', '');
    t.same(
      inZone(zone, times, expression),
      times.map((time) => `${clock(time).text} ${iso(time)} ${time} ${time}`),
    );
  });
}

const NAMES = {
  'America/New_York': { '1944-01-15': 'EWT -04:00 1', '1969-07-20': 'EDT -04:00 1', '2100-01-15': 'EST -05:00 0' },
  'Europe/London': { '1970-01-15': 'BST +01:00 0', '2040-07-15': 'BST +01:00 1', '2040-01-15': 'GMT +00:00 0' },
  'Europe/Dublin': { '2020-07-15': 'IST +01:00 1', '2020-01-15': 'GMT +00:00 0' },
  'Europe/Moscow': { '2010-07-15': 'MSD +04:00 1', '2012-07-15': 'MSK +04:00 0' },
  'Australia/Sydney': { '2040-01-15': 'AEDT +11:00 1', '2040-07-15': 'AEST +10:00 0' },
  'Asia/Kolkata': { '2008-09-15': 'IST +05:30 0' },
  '': { '2008-09-15': 'UTC +00:00 0' },
};

t.test('names and daylight time', { skip: !existsSync('/usr/share/zoneinfo/Europe') && 'no zone files' }, async (t) => {
  for (const [zone, days] of Object.entries(NAMES)) {
    const times = Object.keys(days).map((day) => Date.parse(day) / 1000);
    t.same(inZone(zone, times, 'tostr(t:format("$z $Z ", x), t:is_dst(x))'), Object.values(days), zone);
  }
});
