/** The same numbers, from 0 up to 1, for the same seed: a Lehmer generator. */
export function seeded(seed: number): () => number {
  const MODULUS = 2 ** 31 - 1;
  let state = ((seed * 7919) % (MODULUS - 1)) + 1;
  return () => {
    state = (state * 48271) % MODULUS;
    return state / MODULUS;
  };
}

const SYLLABLES = 'an bel cor du el fen gar hol is jun ka lor mi nor o pe qua ri su tor'.split(' ');

/** Made-up words, so that no two texts can share memory. */
export function prose(random: () => number, words: number): string {
  const syllable = (): string => SYLLABLES[Math.floor(random() * SYLLABLES.length)];
  return Array.from({ length: words }, () => syllable() + syllable()).join(' ');
}
