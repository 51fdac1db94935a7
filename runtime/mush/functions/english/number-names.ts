/** Numbers in English words. */

const SMALL = `zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen
seventeen eighteen nineteen`.split(/\s/);
const TENS = ['', '', 'twenty', 'thirty', 'forty', 'fifty', 'sixty', 'seventy', 'eighty', 'ninety'];
const THOUSANDS = ['', 'thousand', 'million', 'billion', 'trillion'];
const IRREGULAR_ENDINGS = new Map([
  ['one', 'first'],
  ['two', 'second'],
  ['three', 'third'],
  ['five', 'fifth'],
  ['eight', 'eighth'],
  ['nine', 'ninth'],
  ['twelve', 'twelfth'],
]);

export const MAX_WHOLE_DIGITS = 15;
export const MAX_DECIMAL_PLACES = 14;

export function cardinal(value: number): string {
  if (value < 20) return SMALL[value];
  if (value < 100) return TENS[Math.floor(value / 10)] + (value % 10 ? `-${SMALL[value % 10]}` : '');
  const group = Math.floor((String(value).length - 1) / 3);
  const size = group ? 1000 ** group : 100;
  const head = `${cardinal(Math.floor(value / size))} ${THOUSANDS[group] || 'hundred'}`;
  return value % size ? `${head} ${cardinal(value % size)}` : head;
}

export function toOrdinal(words: string): string {
  return words.replace(/[a-z]+$/, (last) => IRREGULAR_ENDINGS.get(last) ?? `${last.replace(/y$/, 'ie')}th`);
}

/** The digits after a decimal point: `05` is five hundredths. */
export function decimalFraction(digits: string): string {
  const small = ['', 'ten', 'hundred'][digits.length % 3];
  const unit = [small, THOUSANDS[Math.floor(digits.length / 3)]].filter(Boolean).join('-');
  return `${cardinal(Number(digits))} ${unit}th${Number(digits) === 1 ? '' : 's'}`;
}
