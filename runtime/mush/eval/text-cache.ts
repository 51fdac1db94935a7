import { LRUCache } from 'lru-cache';

/** The cache holds at most this many characters of source, an entry counting for some more. */
const MOST_CHARACTERS = 4_000_000;
const ENTRY_CHARACTERS = 500;

type Key = number | string;

interface Entry<T> {
  readonly key: Key;
  readonly value: T;
  /** The same source under another key, and how many such there are with this one. */
  readonly next: Entry<T> | undefined;
  readonly count: number;
}

/** Values by source text and a small key. Joining the two would mean hashing the text again at each lookup. */
export class TextCache<T> {
  private readonly bySource = new LRUCache<string, Entry<T>>({
    maxSize: MOST_CHARACTERS,
    sizeCalculation: ({ count }, source) => count * (source.length + ENTRY_CHARACTERS),
  });

  get(source: string, key: Key): T | undefined {
    let entry = this.bySource.get(source);
    while (entry && entry.key !== key) entry = entry.next;
    return entry?.value;
  }

  set(source: string, key: Key, value: T): T {
    const next = this.bySource.peek(source);
    this.bySource.set(source, { key, value, next, count: (next?.count ?? 0) + 1 });
    return value;
  }

  clear(): void {
    this.bySource.clear();
  }
}
