/** An SVG chart on a logarithmic axis: Stampede's gain over each peer or, if there was none, its times. */
import type { Results, SuiteResult } from '../results.ts';
import { digits, times } from './format.ts';

interface Row {
  readonly label: string;
  readonly warm?: number;
  readonly first?: number;
  /** Stands where there are no figures. */
  readonly note?: string;
  readonly isMean?: boolean;
}

interface Section {
  readonly title: string;
  readonly rows: Row[];
}

const WIDTH = 860;
const MARGIN = 20;
const PLOT_LEFT = 220;
const PLOT_RIGHT = 700;
const WARM_COLUMN = 770;
const ROW_HEIGHT = 20;
const HEAD_HEIGHT = 84;
const LONGEST_LABEL = 28;
const COLOURS = {
  text: '#1f2328',
  faint: '#656d76',
  grid: '#d8dee4',
  bar: '#6ea8dc',
  mean: '#1f5fa8',
  loss: '#e8925a',
};

const escaped = (text: string): string =>
  text.replace(/[\0-\x1f]/g, ' ').replace(/[&<>"]/g, (character) => `&#${character.charCodeAt(0)};`);

function element(name: string, attributes: Record<string, string | number>, content = ''): string {
  const list = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === 'number' ? +value.toFixed(1) : value}"`,
  );
  return `<${name}${list.join('')}${content === '' ? '/>' : `>${content}</${name}>`}`;
}

const text = (x: number, y: number, content: string, style: Record<string, string | number> = {}): string =>
  element('text', { x, y, fill: COLOURS.text, ...style }, escaped(content));

const dot = (cx: number, cy: number): string =>
  element('circle', { cx, cy, r: 3.5, fill: '#fff', stroke: COLOURS.text, 'stroke-width': 1.5 });

function gainSections({ name, servers, workloads }: SuiteResult): Section[] {
  return servers.slice(1).map(({ server, geometricMean }, peer) => {
    const rows = workloads.map(({ name: label, servers: figures }): Row => {
      const { speedup, unsupported } = figures[peer + 1];
      return speedup ? { label, ...speedup } : { label, note: unsupported ? 'unsupported' : 'failed' };
    });
    const mean = geometricMean ? [{ label: 'Geometric mean', ...geometricMean, isMean: true }] : [];
    return { title: `${name}, against ${server}`, rows: [...rows, ...mean] };
  });
}

function timeSection({ name, workloads }: SuiteResult): Section {
  const rows = workloads.map(({ name: label, servers: [{ warmMs, firstMs, unsupported }] }): Row => {
    return warmMs
      ? { label, warm: warmMs.median, first: firstMs?.median }
      : { label, note: unsupported ? 'unsupported' : 'failed' };
  });
  return { title: name, rows };
}

/** The steps of 1, 2, 5, 10 and so on that enclose the values and 1; only the tens, if those are too many. */
export function ticksFor(values: readonly number[]): number[] {
  const [least, most] = [Math.min(1, ...values), Math.max(2, ...values)];
  const enclosing = (factors: number[]): number[] => {
    const steps = Array.from({ length: 20 }, (_, index) =>
      factors.map((each) => Number(`${each}e${index - 9}`)),
    ).flat();
    return steps.filter((_, index) => steps[index + 1] > least && steps[index - 1] < most);
  };
  const fine = enclosing([1, 2, 5]);
  return fine.length <= 11 ? fine : enclosing([1]);
}

interface Axis {
  readonly ticks: number[];
  /** Where bars start. */
  readonly origin: number;
  readonly unit: string;
  place(value: number): number;
  print(value: number): string;
}

function drawRow({ label, warm, first, note, isMean }: Row, y: number, axis: Axis): string[] {
  const style = { 'text-anchor': 'end', 'font-weight': isMean ? 'bold' : 'normal' };
  const shown = label.length > LONGEST_LABEL ? `${label.slice(0, LONGEST_LABEL - 3)}...` : label;
  const parts = [text(PLOT_LEFT - 12, y + 4, shown, style)];
  if (warm === undefined) return [...parts, text(WARM_COLUMN, y + 4, note ?? '', { ...style, fill: COLOURS.faint })];
  const [from, to] = [axis.place(axis.origin), axis.place(warm)];
  const fill = to < from ? COLOURS.loss : isMean ? COLOURS.mean : COLOURS.bar;
  parts.push(element('rect', { x: Math.min(from, to), y: y - 6, width: Math.abs(to - from), height: 12, fill }));
  parts.push(text(WARM_COLUMN, y + 4, axis.print(warm), style));
  if (first === undefined) return parts;
  const firstStyle = { ...style, fill: COLOURS.faint };
  return [...parts, dot(axis.place(first), y), text(WIDTH - MARGIN, y + 4, axis.print(first), firstStyle)];
}

const heightOf = ({ rows }: Section): number => (rows.length + 3) * ROW_HEIGHT;

function drawSection({ title, rows }: Section, top: number, axis: Axis): string[] {
  const [y1, y2] = [top + 26, top + 30 + rows.length * ROW_HEIGHT];
  const faint = { fill: COLOURS.faint, 'font-size': 11 };
  const grid = axis.ticks.flatMap((tick) => {
    const x = axis.place(tick);
    return [
      element('line', { x1: x, x2: x, y1, y2, stroke: tick === axis.origin ? COLOURS.text : COLOURS.grid }),
      text(x, y1 - 5, `${tick}${axis.unit}`, { ...faint, 'text-anchor': 'middle' }),
    ];
  });
  return [
    text(MARGIN, top, title, { 'font-weight': 'bold', 'font-size': 13 }),
    text(WARM_COLUMN, y1 - 5, 'warm', { ...faint, 'text-anchor': 'end' }),
    text(WIDTH - MARGIN, y1 - 5, 'first run', { ...faint, 'text-anchor': 'end' }),
    ...grid,
    ...rows.flatMap((row, index) => drawRow(row, y1 + 12 + index * ROW_HEIGHT, axis)),
  ];
}

export function chartOf({ suites, clock, machine, node }: Results): string {
  const gains = suites.flatMap(gainSections);
  const showsGains = gains.length > 0;
  const sections = showsGains ? gains : suites.map(timeSection);
  const values = sections.flatMap(({ rows }) => rows.flatMap(({ warm, first }) => [warm ?? 1, first ?? 1]));
  const ticks = ticksFor(values);
  const span = Math.log(ticks[ticks.length - 1] / ticks[0]);
  const axis: Axis = {
    ticks,
    origin: showsGains ? 1 : ticks[0],
    unit: showsGains ? 'x' : '',
    place: (value) => PLOT_LEFT + ((PLOT_RIGHT - PLOT_LEFT) * Math.log(value / ticks[0])) / span,
    print: showsGains ? times : digits,
  };
  const title = showsGains ? 'How many times faster Stampede is' : "Stampede's times, in milliseconds";
  const method = `Bars are warm runs, dots are first runs. Medians of ${clock === 'cpu' ? 'CPU' : 'wall'} time.`;
  let height = HEAD_HEIGHT;
  const drawn = sections.flatMap((section) => {
    height += heightOf(section);
    return drawSection(section, height - heightOf(section), axis);
  });
  const body = [
    element('title', {}, escaped(title)),
    element('rect', { width: WIDTH, height, fill: '#fff' }),
    text(MARGIN, 30, title, { 'font-weight': 'bold', 'font-size': 17 }),
    text(MARGIN, 50, `${method} Node ${node}; ${machine}.`, { fill: COLOURS.faint }),
    ...drawn,
  ];
  const size = { width: WIDTH, height, viewBox: `0 0 ${WIDTH} ${height}` };
  const font = { 'font-family': 'Helvetica, Arial, sans-serif', 'font-size': 12 };
  return `${element('svg', { xmlns: 'http://www.w3.org/2000/svg', ...size, ...font }, `\n${body.join('\n')}\n`)}\n`;
}
