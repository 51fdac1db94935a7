/**
 * V8 joins strings without copying, but copies the whole result as soon as any of it is read. A loop that appends to
 * a long string and then looks at either end would take quadratic time, so the ends of the latest are kept aside.
 */

export const LONG_TEXT = 4096;
const LONGEST_TAIL = 1024;
const REMEMBERED = 4;
/** Longer strings are not worth keeping alive. */
const LONGEST_REMEMBERED = 2 ** 24;

class Growing {
  whole = '';
  /** How `whole` starts, and how it ends. */
  head = '';
  tail = '';
}

const latest = Array.from({ length: REMEMBERED }, () => new Growing());
let oldest = 0;

function recall(text: string): Growing | undefined {
  // Strings of one length are seldom different, and the very same string is compared at once.
  for (const growing of latest) if (growing.whole.length === text.length && growing.whole === text) return growing;
  return undefined;
}

/** `text + added`, where `text` is long. */
export function appendToLongText(text: string, added: string): string {
  const whole = text + added;
  if (whole.length > LONGEST_REMEMBERED) return whole;
  let growing = recall(text);
  if (growing === undefined) {
    growing = latest[oldest];
    oldest = (oldest + 1) % REMEMBERED;
    growing.head = text;
    growing.tail = '';
  }
  growing.whole = whole;
  const { tail } = growing;
  growing.tail = (tail.length > LONGEST_TAIL ? tail.slice(-LONGEST_TAIL / 2) : tail) + added;
  return whole;
}

/** `text.substring(start, end)`, where `text` is long. */
export function partOfLongText(text: string, start: number, end: number): string {
  const growing = recall(text);
  if (growing !== undefined) {
    const tailStart = text.length - growing.tail.length;
    if (start >= tailStart) return growing.tail.substring(start - tailStart, end - tailStart);
    if (end <= growing.head.length) return growing.head.substring(start, end);
    // Reading it now makes it flat, so it serves as the head from here on.
    growing.head = text;
  }
  return text.substring(start, end);
}
