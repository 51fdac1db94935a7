/**
 * Looks at the clock and the heap from within operations on large values. Ticks cannot bound those: one operation
 * may take seconds or many megabytes, and a verb may do hundreds before its ticks are next checked.
 *
 * Any function here may end the task. Code that is halfway through changing the world calls `noteWork` instead.
 */
import { LEAST_OLD_BYTES } from '../../host/heap-limit.ts';
import { worldText } from '../../host/text/world-text.ts';

/** About a millisecond of work, in elements handled. */
const WORK_BETWEEN_LOOKS = 2 ** 16;
const READING_BETWEEN_LOOKS = Math.min(LEAST_OLD_BYTES / 64, 2 ** 26) | 0;
/** Less than this, in elements or characters, is covered by the tick that it costs. */
const SMALL = 4096;
const ELEMENT_BYTES = 8;

/** V8 joins strings without copying them until they are read. Longer ones than this are copied at once. */
export const LONGEST_UNCOPIED = Math.max(Math.min(LEAST_OLD_BYTES / 256, 2 ** 24), 2 ** 18) | 0;

class Pacing {
  /** Ends the running task if it is out of seconds, or if the heap lacks that many bytes. Null between tasks. */
  look: ((wants: number) => void) | null = null;
  workLeft = WORK_BETWEEN_LOOKS;
  readingLeft = READING_BETWEEN_LOOKS;
  /** Kept only so that V8 cannot skip the reading. */
  lastRead = 0;
}

export const pacing = new Pacing();

function look(wants: number): void {
  pacing.workLeft = WORK_BETWEEN_LOOKS;
  pacing.readingLeft = READING_BETWEEN_LOOKS;
  pacing.look?.(wants);
}

/** For each step of a loop whose length a player chooses. Small amounts add up. */
export function pace(amount: number, wants = 0): void {
  if (amount > pacing.workLeft) look(wants);
  else pacing.workLeft -= amount;
}

/** Call before copying or searching this many elements. */
export function paceElements(count: number): void {
  if (count > SMALL) pace(count, count * ELEMENT_BYTES);
}

/** Call before reading any part of a string, which copies all of it if it was joined and never read. */
export function paceReading(length: number): void {
  if (length > SMALL) noteLongReading(length);
}

function noteLongReading(length: number): void {
  if (length > pacing.readingLeft) look(0);
  else pacing.readingLeft -= length;
}

/** Every string that was just joined passes through here, so that a very long one takes its memory now. */
export function settled(text: string): string {
  return text.length > LONGEST_UNCOPIED ? copied(text) : text;
}

function copied(text: string): string {
  look(text.length * (worldText.isUnicode ? 2 : 1));
  pacing.lastRead = text.charCodeAt(0);
  return text;
}
