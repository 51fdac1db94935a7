type Entry = readonly [bit: number, letter: string, name: string, ...aliases: string[]];

/** Reads and prints a set of bits that have names and letters: attribute flags, lock flags, permissions. */
export class BitNames {
  constructor(readonly entries: readonly Entry[]) {}

  /** The bit that a letter, a name or the start of a name stands for; 0 if none. */
  find(word: string): number {
    const start = word.toLowerCase();
    const entry =
      this.entries.find(([, letter]) => word !== '' && letter === word) ??
      this.entries.find(([, , ...names]) => start !== '' && names.some((name) => name.startsWith(start)));
    return entry?.[0] ?? 0;
  }

  /** Reads a list such as `visual !safe`; undefined if it is empty or a word is unknown. */
  parseChanges(list: string): { set: number; clear: number } | undefined {
    const changes = { set: 0, clear: 0 };
    for (const word of list.trim().split(/ +/)) {
      const negated = word.startsWith('!');
      const bit = this.find(negated ? word.slice(1) : word);
      if (bit === 0) return undefined;
      changes[negated ? 'clear' : 'set'] |= bit;
    }
    return changes;
  }

  /** Reads a list of names, or one word of letters, skipping what is unknown. */
  parse(list: string): number {
    const words = list.trim().split(/ +/);
    const bits = words.reduce((sum, word) => sum | this.find(word), 0);
    if (bits !== 0 || words.length > 1) return bits;
    return this.entries.reduce((sum, [bit, letter]) => (letter && words[0].includes(letter) ? sum | bit : sum), 0);
  }

  names(bits: number): string {
    return this.entries.flatMap(([bit, , name]) => (bits & bit ? [name] : [])).join(' ');
  }

  letters(bits: number): string {
    const { entries } = this;
    let letters = '';
    for (let at = 0; at < entries.length; at++) if (bits & entries[at][0]) letters += entries[at][1];
    return letters;
  }
}
