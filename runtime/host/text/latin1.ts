/** Text for a world or a client that has only Latin-1, or only ASCII. */

const SPELLINGS = new Map(
  (
    '‘\' ’\' ‚, ′\' “" ”" „,, ″" ‹< ›> ‐- ‑- ‒- –- —--- ―--- −- •o ·. €EUR ←<- →-> «<< »>> ©(c) ®(r) ×x ' +
    'ŁL łl ĐD đd ÐD ðd ØO øo ŒOE œoe ÆAE æae ÞTh þth ßss ıi ¡! ¿?'
  )
    .split(' ')
    .map((entry) => [entry[0], entry.slice(1)]),
);

function spelled(character: string): string {
  const bare = character.normalize('NFKD').replace(/[\p{M}\p{Default_Ignorable_Code_Point}]/gu, '');
  return SPELLINGS.get(character) ?? (/^[ -~]*$/.test(bare) ? bare : '?');
}

/** Spells what Latin-1 lacks with the nearest ASCII, or with a question mark. */
export const approximateInLatin1 = (text: string): string => text.normalize('NFC').replace(/[^\0-\xff]/gu, spelled);

export const approximateInAscii = (text: string): string => text.replace(/[^\0-\x7f]/gu, spelled);

/** The first few characters that Latin-1 lacks, for a message. ASCII shows on any terminal and in any log. */
export function namesBeyondLatin1(text: string): string {
  const codes = [...new Set(text.match(/[^\0-\xff]/gu))].map((character) => character.codePointAt(0) as number);
  const names = codes.slice(0, 5).map((code) => `U+${code.toString(16).toUpperCase().padStart(4, '0')}`);
  return names.join(', ') + (codes.length > names.length ? ' and others' : '');
}
