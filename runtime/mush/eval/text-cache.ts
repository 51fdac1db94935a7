/** Each generation holds at most this many characters of source, an entry counting for some more. */
const GENERATION_SIZE = 2_000_000;
const ENTRY_SIZE = 500;

type Key = number | string;

interface Entry<T> {
  readonly key: Key;
  readonly value: T;
  /** The same source under another key. */
  readonly next: Entry<T> | undefined;
}

function lookUp<T>(generation: Map<string, Entry<T>>, source: string, key: Key): T | undefined {
  let entry = generation.get(source);
  while (entry && entry.key !== key) entry = entry.next;
  return entry?.value;
}

/** Values by source text and a small key. What goes unused for a whole generation is dropped. */
export class TextCache<T> {
  private young = new Map<string, Entry<T>>();
  private old = new Map<string, Entry<T>>();
  private youngSize = 0;

  get(source: string, key: Key): T | undefined {
    const recent = lookUp(this.young, source, key);
    if (recent !== undefined) return recent;
    const earlier = lookUp(this.old, source, key);
    return earlier === undefined ? undefined : this.set(source, key, earlier);
  }

  set(source: string, key: Key, value: T): T {
    if (this.youngSize > GENERATION_SIZE) {
      this.old = this.young;
      this.young = new Map();
      this.youngSize = 0;
    }
    this.youngSize += source.length + ENTRY_SIZE;
    this.young.set(source, { key, value, next: this.young.get(source) });
    return value;
  }

  clear(): void {
    this.young.clear();
    this.old.clear();
    this.youngSize = 0;
  }
}
