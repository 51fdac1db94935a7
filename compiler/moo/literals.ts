/** Literals as ToastStunt prints them. */

const FLOAT_DIGITS = 15;

/** C's `%.15g`, with `.0` added where the result would read as an integer. */
export function formatFloat(value: number): string {
  const magnitude = Math.abs(value);
  if (magnitude >= 1e-4 && magnitude < 1e15) {
    if (Number.isInteger(value)) return `${value}.0`;
    const shortest = `${value}`;
    if (shortest.length <= FLOAT_DIGITS + 1) return shortest;
  }
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const sign = value < 0 ? '-' : '';
  if (!Number.isFinite(value)) return `${sign}${Number.isNaN(value) ? 'nan' : 'inf'}.0`;

  const rounded = roundHalfEven(magnitude);
  const exponent = Number(rounded.slice(FLOAT_DIGITS + 2));
  let end = FLOAT_DIGITS + 1;
  while (rounded[end - 1] === '0') end--;
  const first = rounded[0];
  const rest = rounded.slice(2, end);
  if (exponent < -4 || exponent >= FLOAT_DIGITS) {
    const power = `${Math.abs(exponent)}`.padStart(2, '0');
    return `${sign}${first}${rest && '.'}${rest}e${exponent < 0 ? '-' : '+'}${power}`;
  }
  if (exponent < 0) return `${sign}0.${'0'.repeat(-exponent - 1)}${first}${rest}`;
  return `${sign}${first}${rest.slice(0, exponent).padEnd(exponent, '0')}.${rest.slice(exponent) || '0'}`;
}

/** Exponential notation with 15 digits. JavaScript rounds an exact tie up; C rounds it to the even digit. */
function roundHalfEven(magnitude: number): string {
  // A tie has 16 digits in all, so it has at most 23 binary places.
  if (Number.isInteger(magnitude * 2 ** 23)) {
    const tie = /^(\d\.\d{13}[02468])50*(e.*)$/.exec(magnitude.toExponential(100));
    if (tie) return tie[1] + tie[2];
  }
  return magnitude.toExponential(FLOAT_DIGITS - 1);
}

export function quoteString(text: string): string {
  if (!text.includes('"') && !text.includes('\\')) return `"${text}"`;
  // In parts, because `replace` gathers all its matches first, at many bytes each.
  let quoted = '"';
  for (let at = 0; at < text.length; at += 65536) quoted += text.slice(at, at + 65536).replace(/["\\]/g, '\\$&');
  return `${quoted}"`;
}
