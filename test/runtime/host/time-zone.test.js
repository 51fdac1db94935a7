import t from 'tap';
import { parseZoneRule } from '../../../runtime/host/time-zone.ts';
import { stampede } from '../../harness/command.js';

/** What glibc gives on either side of a change. */
const CASES = [
  [
    'CET-1CEST,M3.5.0,M10.5.0/3',
    [
      [1711846799, 'CET', 3600],
      [1711846800, 'CEST', 7200],
      [1729990799, 'CEST', 7200],
      [1729990800, 'CET', 3600],
    ],
  ],
  [
    'AEST-10AEDT,M10.1.0,M4.1.0/3',
    [
      [1712419199, 'AEDT', 39600],
      [1712419200, 'AEST', 36000],
      [1728143999, 'AEST', 36000],
      [1728144000, 'AEDT', 39600],
    ],
  ],
  [
    '<-02>2<-01>,M3.5.0/-1,M10.5.0/0',
    [
      [1711846799, '-02', -7200],
      [1711846800, '-01', -3600],
      [1729990799, '-01', -3600],
      [1729990800, '-02', -7200],
    ],
  ],
  [
    'AAA3:30BBB2,J60/1:30,300',
    [
      [1709269199, 'AAA', -12600],
      [1709269200, 'BBB', -7200],
      [1730001599, 'BBB', -7200],
      [1730001600, 'AAA', -12600],
    ],
  ],
  ['IST-5:30', [[1704067200, 'IST', 19800]]],
];

for (const [text, moments] of CASES) {
  const rule = parseZoneRule(text);
  t.same(
    moments.map(([time]) => [time, rule(time).name, rule(time).secondsEast]),
    moments,
    text,
  );
}
for (const name of ['Europe/Paris', 'UTC', 'EST5EDT', '']) t.equal(parseZoneRule(name), undefined);

const zone = CASES[0][0];
t.equal(stampede(['eval', 'ctime(1720000000)'], { zone }).stdout, '"Wed Jul  3 11:46:40 2024 CEST"\n');
t.equal(stampede(['eval', '--softcode', 'convsecs(1720000000)'], { zone }).stdout, 'Wed Jul 03 11:46:40 2024\n');
