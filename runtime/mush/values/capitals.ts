import { foldAt } from '../../host/text/letter-case.ts';

/** The capital of each Latin-1 code, for comparing without converting. */
export const CAPITALS = Uint8Array.from({ length: 256 }, (_, code) =>
  (code >= 0x61 && code <= 0x7a) || (code >= 0xe0 && code <= 0xfe && code !== 0xf7) ? code - 0x20 : code,
);

export function capitalAt(text: string, at: number): number {
  const code = text.charCodeAt(at);
  return code > 0xff ? wideCapitalAt(text, at) : CAPITALS[code & 0xff];
}

/** Beyond Latin-1, the small letter stands for both. */
function wideCapitalAt(text: string, at: number): number {
  const folded = foldAt(text, at);
  return folded > 0xff ? folded : CAPITALS[folded];
}

/** Negative, zero or positive, as the texts would be ordered in capitals. */
export function compareCaseless(a: string, b: string): number {
  const shared = Math.min(a.length, b.length);
  for (let at = 0; at < shared; at++) {
    const difference = capitalAt(a, at) - capitalAt(b, at);
    if (difference !== 0) return difference;
  }
  return a.length - b.length;
}
