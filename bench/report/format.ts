import type { Summary } from '../statistics.ts';

/** Three significant digits, or all the digits before the point. */
export function digits(value: number): string {
  return value >= 99.95 ? Math.round(value).toLocaleString('en') : value.toPrecision(3);
}

export const times = (ratio: number | undefined): string => (ratio === undefined ? '' : `${digits(ratio)}x`);

/** The median, and half the distance between the quartiles as a share of it. */
export function withSpread(summary: Summary | undefined): string {
  if (summary === undefined) return '';
  const { median, low, high, samples } = summary;
  return samples === 1 ? digits(median) : `${digits(median)} ±${Math.round((50 * (high - low)) / median)}%`;
}

/** Aligned columns that are also a Markdown table. The first row is the heading; empty columns are left out. */
export function table(rows: readonly (readonly string[])[], textColumns = 1): string[] {
  const columns = rows[0].map((_, index) => index).filter((index) => rows.slice(1).some((row) => row[index]));
  const width = (index: number): number => Math.max(3, ...rows.map((row) => (row[index] ?? '').length));
  const line = (cell: (index: number) => string): string => `| ${columns.map(cell).join(' | ')} |`;
  const [heading, ...body] = rows.map((row) =>
    line((index) => (row[index] ?? '')[index < textColumns ? 'padEnd' : 'padStart'](width(index))),
  );
  const rule = line((index) => '-'.repeat(width(index) - 1) + (index < textColumns ? '-' : ':'));
  return [heading, rule, ...body];
}
