import type { MushObject } from './object.ts';
import { upper } from './text.ts';

/** `toward north`, `2nd door` and `#12` can mean an exit that has no such name. */
const INDIRECT = /^(?:TOWARD$|[\d#])/;

const ASCII = 128;

function firstWord(name: string): string {
  const trimmed = name.trim();
  const space = trimmed.indexOf(' ');
  return upper(space < 0 ? trimmed : trimmed.slice(0, space));
}

/** The first words of all exits' names. Any command might be an exit, and this rules most out at a glance. */
export class ExitWords {
  private readonly counts = new Map<string, number>();
  /** How many of those words start with each ASCII character. */
  private readonly initials = new Uint32Array(ASCII);
  private readonly byExit = new Map<MushObject, string[]>();

  /** Call when an object's name, aliases or type have changed. */
  update(object: MushObject): void {
    for (const word of this.byExit.get(object) ?? []) this.count(word, -1);
    this.byExit.delete(object);
    if (object.type !== 'exit') return;
    const words = `${object.name};${object.attributes.get('ALIAS')?.value ?? ''}`.split(';').map(firstWord);
    for (const word of words) this.count(word, 1);
    this.byExit.set(object, words);
  }

  /** Most commands start with `&`, `+` or `@`, and in most games no exit does. */
  mayStartWith(code: number): boolean {
    const isSymbol = code === 0x26 || code === 0x2b || code === 0x40;
    return !isSymbol || this.initials[code] > 0;
  }

  mayName(line: string): boolean {
    if (line !== '' && !this.mayStartWith(line.charCodeAt(0))) return false;
    const word = firstWord(line);
    return this.counts.has(word) || INDIRECT.test(word);
  }

  private count(word: string, change: number): void {
    if (word !== '' && word.charCodeAt(0) < ASCII) this.initials[word.charCodeAt(0)] += change;
    const count = (this.counts.get(word) ?? 0) + change;
    if (count > 0) this.counts.set(word, count);
    else this.counts.delete(word);
  }
}
