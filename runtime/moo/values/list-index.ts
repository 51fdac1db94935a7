/**
 * MOOcode uses lists as sets, and searches the same one again and again. An array that has been searched often enough
 * to repay it therefore gets a hash table. Appending keeps the array, so the table grows with the list.
 */
import { heap } from '../../host/heap.ts';
import { paceElements, paceReading } from './pace.ts';
import { Obj, type Value } from './types.ts';

/** A shorter list is searched as quickly without a table. */
export const SHORTEST_INDEXED = 24;
/** This keeps a table under four megabytes. */
const LONGEST_INDEXED = 2 ** 18;
/** Hashing an element costs about as much as passing over it this many times. */
const PASSES_BEFORE_INDEX = 6;
/** Of a longer string, only this many characters at each end are hashed. */
const HASHED_END = 16;
const NO_ITEMS: readonly Value[] = [];

/** Case is left out, and with it whatever is beyond ASCII, whose case depends on the world. */
function hashOfText(text: string): number {
  const { length } = text;
  paceReading(length);
  let hash = length;
  for (let at = 0; at < length; at++) {
    if (at === HASHED_END) at = Math.max(at, length - HASHED_END);
    const code = text.charCodeAt(at);
    if (code < 128) hash = (Math.imul(hash, 31) + (code | 32)) | 0;
  }
  return hash;
}

/** Equal values have one hash: `true` equals 1. Null for the kinds that are left out of a table. */
export function hashOf(value: Value): number | null {
  if (typeof value === 'number') return value | 0;
  if (typeof value === 'string') return hashOfText(value);
  if (value instanceof Obj) return Number(value.id) | 0;
  return typeof value === 'boolean' ? Number(value) : null;
}

/** The elements of each bucket are chained in the list's order. Positions count from 1, and 0 ends a chain. */
export class ListIndex {
  items = NO_ITEMS;
  private indexed = 0;
  private buckets = 0;
  private shift = 0;
  private firsts = new Int32Array(0);
  private lasts = new Int32Array(0);
  private nexts = new Int32Array(0);

  /** The first position that may hold a value with this hash. */
  first(hash: number): number {
    return this.firsts[this.bucketOf(hash)];
  }

  after(position: number): number {
    return this.nexts[position];
  }

  start(items: readonly Value[]): void {
    this.items = items;
    this.indexed = this.buckets = 0;
  }

  /** The task may end midway, so the table is sound after each element. */
  extendTo(count: number): void {
    if (count <= this.indexed) return;
    if (count > this.buckets) this.makeRoom(count);
    paceElements(count - this.indexed);
    const { items, firsts, lasts, nexts } = this;
    for (let position = this.indexed + 1; position <= count; position++) {
      const hash = hashOf(items[position - 1]);
      if (hash !== null) {
        const bucket = this.bucketOf(hash);
        if (firsts[bucket] === 0) firsts[bucket] = position;
        else nexts[lasts[bucket]] = position;
        lasts[bucket] = position;
        nexts[position] = 0;
      }
      this.indexed = position;
    }
  }

  private bucketOf(hash: number): number {
    return Math.imul(hash, 0x9e3779b1) >>> this.shift;
  }

  private makeRoom(count: number): void {
    this.shift = Math.clz32(Math.min(2 * count, LONGEST_INDEXED) - 1);
    this.buckets = 1 << (32 - this.shift);
    this.indexed = 0;
    if (this.buckets <= this.firsts.length) {
      this.firsts.fill(0, 0, this.buckets);
      return;
    }
    this.firsts = new Int32Array(this.buckets);
    this.lasts = new Int32Array(this.buckets);
    this.nexts = new Int32Array(this.buckets + 1);
  }
}

/** An array that has been searched without a table, and how many elements that has passed over. */
class Candidate {
  items = NO_ITEMS;
  passed = 0;
}

/** Two of each are kept, since a loop often reads one list and builds another. */
class Searched {
  latest = new ListIndex();
  earlier = new ListIndex();
  latestCandidate = new Candidate();
  earlierCandidate = new Candidate();
}

const searched = new Searched();

/** The table of an array's first `count` elements, or of more, if it has earned one. */
export function indexOver(items: readonly Value[], count: number): ListIndex | null {
  if (count > LONGEST_INDEXED) return null;
  if (items !== searched.latest.items) {
    if (items !== searched.earlier.items) return null;
    promoteEarlier();
  }
  searched.latest.extendTo(count);
  return searched.latest;
}

function promoteEarlier(): void {
  const { earlier } = searched;
  searched.earlier = searched.latest;
  searched.latest = earlier;
}

/** Reports a search that was made without a table. */
export function noteScan(items: readonly Value[], count: number, passed: number): void {
  let candidate = searched.latestCandidate;
  if (candidate.items !== items) {
    const other = searched.earlierCandidate;
    searched.earlierCandidate = candidate;
    searched.latestCandidate = candidate = other;
    if (candidate.items !== items) candidate.passed = 0;
    candidate.items = items;
  }
  candidate.passed += passed;
  if (candidate.passed < count * PASSES_BEFORE_INDEX) return;
  candidate.items = NO_ITEMS;
  if (count > LONGEST_INDEXED) return;
  promoteEarlier();
  searched.latest.start(items);
}

/** Call when an element of an array is overwritten. */
export function dropIndex(items: readonly Value[]): void {
  if (items === searched.latest.items) searched.latest.items = NO_ITEMS;
  else if (items === searched.earlier.items) searched.earlier.items = NO_ITEMS;
}

heap.beforeCollecting(() => {
  for (const holder of Object.values(searched)) holder.items = NO_ITEMS;
});
