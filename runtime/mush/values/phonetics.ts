/** Codes that are equal for words that sound alike. */

function classify(classes: Record<string, string>): Map<string, string> {
  return new Map(Object.entries(classes).flatMap(([code, letters]) => [...letters].map((letter) => [letter, code])));
}

const SOUNDEX_DIGITS = classify({ 1: 'bfpv', 2: 'cgjkqsxz', 3: 'dt', 4: 'l', 5: 'mn', 6: 'r' });

export function soundex(word: string): string {
  const letters = word
    .toLowerCase()
    .replace(/^ph/, 'f')
    .replace(/^[^a-z]+/, '');
  if (letters === '') return '?000';
  let code = letters[0].toUpperCase();
  for (let index = 1; index < letters.length && code.length < 4; index++) {
    const digit = SOUNDEX_DIGITS.get(letters[index]);
    if (digit && digit !== SOUNDEX_DIGITS.get(letters[index - 1])) code += digit;
  }
  return code.padEnd(4, '0');
}

const SOUNDS = classify({ A: 'aeiouy', B: 'bfpvw', C: 'cgjkqsxz', D: 'dt', L: 'l', R: 'r', M: 'mn', 9: '0123456789' });

/** The phonetic hash of SQLite's spellfix extension. */
export function phoneticHash(word: string): string {
  const spoken = word
    .replace(/^[gk](?=n.)|w(?=r)|d(?=[jg])|t(?=ch)|\s/g, '')
    .toLowerCase()
    .replace(/(?<!\d)[^a-z\d]+|[h']/g, '');
  return [...spoken]
    .map((letter, index) => (index === 0 && letter === 'y' ? 'Y' : (SOUNDS.get(letter) ?? '?')))
    .join('')
    .replace(/(.)\1+/g, '$1')
    .replace(/A?([LR])A?/g, '$1')
    .replace(/(.)\1+/g, '$1');
}
