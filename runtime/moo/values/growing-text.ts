/**
 * V8 joins strings without copying, but copies the whole result as soon as any of it is read. A loop that adds to
 * a long string and then looks at either end would take quadratic time, so the ends of the latest are kept aside.
 */
import { LONGEST_UNCOPIED, paceReading, settled } from './pace.ts';

export const LONG_TEXT = 4096;
const LONGEST_END = 256;
const REMEMBERED = 4;

class Growing {
  whole = '';
  length = 0;
  /** How `whole` starts, and how it ends. */
  head = '';
  tail = '';
}

const latest = Array.from({ length: REMEMBERED }, () => new Growing());
let oldest = 0;

function recall(text: string): Growing | undefined {
  // Strings of one length are seldom different, and the very same string is compared at once.
  for (let i = 0; i < REMEMBERED; i++)
    if (latest[i].length === text.length && latest[i].whole === text) return latest[i];
  return undefined;
}

/** The record of a long string that is about to grow at one end, and so can serve as its own other end. */
function recordOf(text: string, isAppended: boolean): Growing {
  const known = recall(text);
  if (known !== undefined) return known;
  const growing = latest[oldest];
  oldest = (oldest + 1) % REMEMBERED;
  growing.head = isAppended ? text : '';
  growing.tail = isAppended ? '' : text;
  return growing;
}

/** `first + second`, where either may be long. */
export function joinLongText(first: string, second: string): string {
  const whole = first + second;
  if (whole.length > LONGEST_UNCOPIED) return settled(whole);
  // Telling whether either is one of the latest may read it.
  paceReading(whole.length);
  const isAppended = first.length >= second.length;
  const growing = recordOf(isAppended ? first : second, isAppended);
  const { head, tail } = growing;
  growing.whole = whole;
  growing.length = whole.length;
  if (isAppended) growing.tail = (tail.length > LONGEST_END ? tail.slice(-LONGEST_END / 2) : tail) + second;
  else growing.head = first + (head.length > LONGEST_END ? head.slice(0, LONGEST_END / 2) : head);
  return whole;
}

/** `text.substring(start, end)`, where `text` is long. */
export function partOfLongText(text: string, start: number, end: number): string {
  paceReading(text.length);
  const growing = recall(text);
  if (growing !== undefined) {
    const tailStart = text.length - growing.tail.length;
    if (start >= tailStart) return growing.tail.substring(start - tailStart, end - tailStart);
    if (end <= growing.head.length) return growing.head.substring(start, end);
    // Reading it now makes it flat, so it serves as both ends from here on.
    growing.head = growing.tail = text;
  }
  return text.substring(start, end);
}
