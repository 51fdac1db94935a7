import { words } from './text.ts';

/** The bits are those that databases hold. Sets come first, largest first, because that is how they are shown. */
export const CHECKS = {
  all: 0x11131f,
  extra: 0x111317,
  normal: 0x111217,
  serious: 0x111210,
  'lock-checks': 0x100000,
  'exit-desc': 0x8,
  'thing-msgs': 0x100,
  'exit-msgs': 0x4,
  'exit-multiple': 0x2,
  'exit-oneway': 0x1,
  'my-desc': 0x10000,
  'room-desc': 0x1000,
  'thing-desc': 0x200,
  'exit-unlinked': 0x10,
  none: 0,
};
export const BITS = new Map(Object.entries(CHECKS));

/** Reads what `showWarnings` printed. */
export const parseWarnings = (list: string): number =>
  words(list).reduce((sum, word) => sum | (BITS.get(word.toLowerCase()) ?? 0), 0);

export function showWarnings(warnings: number): string {
  if (warnings === 0) return '';
  let left = warnings;
  let text = '';
  for (const [name, bits] of BITS) {
    if (bits === 0 || (left & bits) !== bits) continue;
    text += `${name} `;
    left &= ~bits;
  }
  return text;
}

export const NORMAL_WARNINGS = CHECKS.normal;
