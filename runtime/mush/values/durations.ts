/** Lengths of time, written like `1d 2h 30m`. */

export const UNIT_SECONDS = new Map([
  ['y', 31536000],
  ['w', 604800],
  ['d', 86400],
  ['h', 3600],
  ['m', 60],
  ['s', 1],
]);

/** The units that are not zero, largest first: as many as fit in `width`, and always one. */
export function showDuration(seconds: number, width = Number.POSITIVE_INFINITY): string {
  let text = '';
  let left = seconds;
  for (const [unit, size] of UNIT_SECONDS) {
    const count = Math.floor(left / size);
    left %= size;
    if (count === 0) continue;
    const longer = text ? `${text} ${String(count).padStart(2)}${unit}` : `${count}${unit}`;
    if (text && longer.length > width) break;
    text = longer;
  }
  return text || '0s';
}

/** The seconds in a text such as `5m 1s`. A final number without a unit counts `bareUnit` seconds. */
export function parseDuration(text: string, bareUnit = 1): number | undefined {
  if (text.trim() === '') return undefined;
  const term = /\s*([+-]?\d+)([ywdhms\s]|$)/iy;
  let total = 0;
  while (term.lastIndex < text.length) {
    const match = term.exec(text);
    if (!match) return undefined;
    const size = match[2] === '' ? bareUnit : (UNIT_SECONDS.get(match[2].toLowerCase()) ?? 1);
    total = (total + Math.imul(Number(match[1]), size)) | 0;
  }
  return total;
}
