import t from 'tap';
import { chartOf, ticksFor } from '../../bench/report/chart.ts';
import { digits, table } from '../../bench/report/format.ts';
import { suiteReport } from '../../bench/report/tables.ts';
import { resultOf } from '../../bench/results.ts';
import { isFlat } from '../../bench/soak.ts';
import { quantile, summarise } from '../../bench/statistics.ts';

const runs = (...times) => times.map((wallMs) => ({ wallMs, cpuMs: wallMs * wallMs, result: '1' }));
const workloads = ['a', '<b> & c', 'wrong', 'new'].map((name) => ({ name }));
const entry = (name, laps) => ({
  contestant: { name },
  startUps: [{ wallMs: 100, memoryMb: 50 }],
  peaksMb: [60, 70],
  laps: new Map(workloads.map((workload, index) => [workload, laps[index]])),
});
const ours = { first: runs(10), warm: runs(1, 2, 3) };
const entries = [
  entry('Stampede', [ours, ours, ours, ours]),
  entry('Peer', [
    { first: runs(5), warm: runs(4, 4, 400) },
    { first: runs(20), warm: runs(16) },
    { first: runs(900), warm: runs(900), failure: 'it gave 2' },
    { first: [], warm: [], unsupported: true },
  ]),
];
const suite = { name: 'mine', language: 'moo', workloads };
const result = resultOf(suite, entries, 'wall', true);

t.test('quantiles', async (t) => {
  t.same(summarise([10, 9, 100, 2, 1]), { median: 9, low: 2, high: 10, samples: 5 });
  t.equal(quantile([1, 2], 0.5), 1.5);
  t.equal(summarise([]), undefined);
});

t.test('gains are ratios of medians, and the mean leaves out what failed', async (t) => {
  const [a, b, wrong] = result.workloads.map(({ servers }) => servers[1]);
  t.same(a.speedup, { first: 0.5, warm: 2 });
  t.same(b.speedup, { first: 2, warm: 8 });
  t.same([wrong.warmMs, wrong.speedup], [undefined, undefined]);
  const { first, warm, workloads: counted } = result.servers[1].geometricMean;
  t.same([digits(first), digits(warm), counted], ['1.00', '4.00', 2]);
  t.equal(resultOf(suite, entries, 'cpu', true).workloads[0].servers[1].speedup.warm, 4);
});

t.test('tables', async (t) => {
  const rows = [
    ['Name', 'Unused', 'N'],
    ['longer', '', '1,000'],
  ];
  t.same(table(rows), ['| Name   |     N |', '| ------ | ----: |', '| longer | 1,000 |']);
  const report = suiteReport(result).join('\n').replace(/ +/g, ' ');
  t.match(report, '| a | Stampede | 10.0 | 2.00 ±25% | | |');
  t.match(report, '| Geometric mean of 2 | Peer | | | 1.00x | 4.00x |');
  t.match(report, '| Stampede | 100 | 50 | 70 |');
  t.match(report, 'FAILED wrong on Peer: it gave 2');
  t.notMatch(report, '900');
});

t.test('the chart shows gains, or times when there is no peer', async (t) => {
  const chart = (suite) => chartOf({ suites: [suite], clock: 'wall', machine: 'M', node: '20' });
  const gains = chart(result);
  for (const text of ['>8.00x<', '>&#60;b&#62; &#38; c<', '>failed<', '>unsupported<']) t.match(gains, text);
  const [twice, eightTimes] = [...gains.matchAll(/<rect x=.* width="([\d.]+)"/g)].map((found) => Number(found[1]));
  t.equal(Math.round(eightTimes / twice), 3, 'the axis is logarithmic');
  t.match(chart(resultOf(suite, entries.slice(0, 1), 'wall', true)), /in milliseconds.*>2\.00</s);
  t.same(ticksFor([0.3, 12]), [0.2, 0.5, 1, 2, 5, 10, 20]);
  t.same(ticksFor([0.02, 300]), [0.01, 0.1, 1, 10, 100, 1000]);
});

t.test('a heap is flat unless it keeps growing', async (t) => {
  t.ok(isFlat([40, 41, 40, 40, 41, 60, 41, 40]));
  t.notOk(isFlat([40, 41, 42, 43, 44, 45, 46, 47]));
});
