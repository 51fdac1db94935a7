/** A server did not start, answer or agree, or the benchmark was asked for wrongly. It is shown without a stack. */
export class BenchFailure extends Error {}

const MOST_QUOTED = 300;

export const shortened = (text: string): string =>
  text.length > MOST_QUOTED ? `${text.slice(0, MOST_QUOTED)}...` : text;
