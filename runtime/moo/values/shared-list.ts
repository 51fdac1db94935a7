/**
 * Long lists that share one array, so that changing an element or dropping a few from either end copies nothing.
 *
 * A write goes into the array itself, and leaves a record by which older lists can undo it if they are ever read
 * again. Most never are: `this.scores[i] = x` forgets the old list at once. Code that asks for `items` may keep the
 * array, so from then on it is not written to, and the next write copies it as for any other list.
 */
import { noteWork } from './limits.ts';
import { List, type Value } from './types.ts';

/** A state of an array. Once it has been written to, this says how to get back here from the `next` state. */
class Version {
  next: Version | null = null;
  position = 0;
  overwritten: Value = 0;
}

class Storage {
  latest = new Version();
  /** An old list keeps every later version alive, so an array takes only as many writes as it has elements. */
  writesLeft: number;

  constructor(readonly array: Value[]) {
    this.writesLeft = array.length;
  }
}

export class SharedList implements List {
  private constructor(
    private storage: Storage,
    private version: Version,
    private start: number,
    readonly length: number,
    public bytes: number,
  ) {}

  /** Takes over `items`. */
  static of(items: Value[], bytes: number): SharedList {
    const storage = new Storage(items);
    return new SharedList(storage, storage.latest, 0, items.length, bytes);
  }

  get items(): Value[] {
    if (this.version.next !== null || this.start > 0) this.separate();
    this.storage.writesLeft = 0;
    return this.storage.array;
  }

  at(offset: number): Value {
    if (this.version.next !== null) this.separate();
    return this.storage.array[this.start + offset];
  }

  /** A fresh array of the elements from `start` up to `end`. */
  copy(start: number, end: number): Value[] {
    if (this.version.next !== null) this.separate();
    return this.storage.array.slice(this.start + start, this.start + end);
  }

  /** Null if most of the array would then be unused. */
  part(start: number, end: number, bytes: number): SharedList | null {
    if ((end - start) * 2 < this.storage.array.length) return null;
    return new SharedList(this.storage, this.version, this.start + start, end - start, bytes);
  }

  /** The list with `value` at `offset`, which may be just past its end. Null if that needs a copy. */
  with(offset: number, value: Value, bytes: number): SharedList | null {
    const { storage, version, start } = this;
    const { array } = storage;
    const position = start + offset;
    if (version.next !== null) return null;
    if (position === array.length) {
      array.push(value);
    } else {
      if (storage.writesLeft === 0) return null;
      storage.writesLeft--;
      version.position = position;
      version.overwritten = array[position];
      version.next = storage.latest = new Version();
      array[position] = value;
    }
    return new SharedList(storage, storage.latest, start, Math.max(this.length, offset + 1), bytes);
  }

  /** Gives this list an array of its own, as it was before any later write. */
  private separate(): void {
    const { start, length } = this;
    const items = this.storage.array.slice(start, start + length);
    const later: Version[] = [];
    for (let version = this.version; version.next !== null; version = version.next) later.push(version);
    for (const { position, overwritten } of later.reverse()) {
      if (position >= start && position < start + length) items[position - start] = overwritten;
    }
    noteWork(length + later.length);
    this.storage = new Storage(items);
    this.version = this.storage.latest;
    this.start = 0;
  }
}

// It cannot extend `List`, whose `items` is a field, and yet `instanceof List` must hold.
Object.setPrototypeOf(SharedList.prototype, List.prototype);
