import { heap } from '../../host/heap.ts';
import { HotCache } from '../../host/hot-cache.ts';
import type { Attached } from '../values/attachments.ts';
import { foldCase, type Obj } from '../values/index.ts';
import type { Program } from './program.ts';
import { lineage, type ObjectRecord } from './record.ts';

/** The bits are those of a textdump. */
export const VerbFlag = { READ: 1, WRITE: 2, EXECUTE: 4, DEBUG: 8 } as const;
export const ArgumentSpec = { NONE: 0, ANY: 1, THIS: 2 } as const;
export const PREPOSITION_ANY = -2;
export const PREPOSITION_NONE = -1;

export class Verb {
  dobj: number = ArgumentSpec.NONE;
  preposition = PREPOSITION_NONE;
  iobj: number = ArgumentSpec.NONE;
  /** Null when the verb has never been programmed. */
  program: Program | null = null;
  /** What a call runs. Set it to null after changing the program, owner, names, flags or the definer's number. */
  method: Attached<'method'> | null = null;

  private patterns: readonly NamePattern[] | null = null;

  /** Change a verb with the functions of `verbs.ts`, which keep the caches right. */
  constructor(
    readonly definer: ObjectRecord,
    public names: string,
    public owner: Obj,
    public flags: number,
  ) {
    owner.mayOwn = true;
  }

  rename(names: string): void {
    this.names = names;
    this.patterns = null;
  }

  /** `key` is case folded. */
  answersTo(key: string): boolean {
    const patterns = this.readNames();
    for (let i = 0; i < patterns.length; i++) if (patterns[i].takes(key)) return true;
    return false;
  }

  readNames(): readonly NamePattern[] {
    this.patterns ??= patternsOf(this.names);
    return this.patterns;
  }
}

/** A star marks the shortest abbreviation; at the end, it takes any suffix. */
class NamePattern {
  private readonly word: string;
  private readonly shortest: number;
  private readonly isOpenEnded: boolean;

  constructor(pattern: string) {
    const star = pattern.indexOf('*');
    this.word = star < 0 ? pattern : pattern.replaceAll('*', '');
    this.shortest = star < 0 ? pattern.length : star;
    this.isOpenEnded = pattern.endsWith('*');
  }

  takes(key: string): boolean {
    const { word } = this;
    if (key.length === word.length) return key === word;
    if (key.length > word.length) return this.isOpenEnded && key.startsWith(word);
    return key.length >= this.shortest && word.startsWith(key);
  }
}

function patternsOf(names: string): NamePattern[] {
  const patterns: NamePattern[] = [];
  for (const name of foldCase(names).split(' ')) if (name !== '') patterns.push(new NamePattern(name));
  return patterns;
}

/** Whether one of the space-separated patterns in `names` takes `key`, which is case folded. */
export function namesMatch(names: string, key: string): boolean {
  return patternsOf(names).some((pattern) => pattern.takes(key));
}

/** How the lookups that got past the inline caches went, in this process. */
export const verbLookups = { hits: 0, negativeHits: 0, misses: 0 };

/** Players choose the names that are looked up, so the cache cannot keep them all. */
export const MOST_CACHED_NAMES = 4096;
const FEW_CACHED_NAMES = 8;
export const LONGEST_CACHED_NAME = 256;

/** Finds callable verbs for every object that inherits just what `host` has. Inline caches compare its identity. */
export class VerbTable {
  private readonly found = new HotCache<string, Verb | null>(MOST_CACHED_NAMES);

  constructor(readonly host: ObjectRecord) {}

  get size(): number {
    return this.found.size;
  }

  /** `name` is in any case. */
  find(name: string): Verb | null {
    const known = this.found.get(name);
    if (known === undefined) return this.search(name);
    if (known === null) verbLookups.negativeHits++;
    else verbLookups.hits++;
    return known;
  }

  private search(name: string): Verb | null {
    verbLookups.misses++;
    const key = foldCase(name);
    let verb: Verb | undefined;
    for (const record of lineage(this.host)) {
      verb ??= record.verbs.find((own) => (own.flags & VerbFlag.EXECUTE) !== 0 && own.answersTo(key));
    }
    if (heap.isShort && this.found.size >= FEW_CACHED_NAMES) this.found.clear();
    if (name.length <= LONGEST_CACHED_NAME) this.found.set(name, verb ?? null);
    return verb ?? null;
  }
}

export function verbTableOf(record: ObjectRecord): VerbTable {
  return record.verbTable ?? makeVerbTables(record);
}

/** Every ancestor of an object with a table has one too, so that a change to verbs can find just those objects. */
function makeVerbTables(record: ObjectRecord): VerbTable {
  for (const pending = [record]; pending.length > 0; ) {
    const heir = pending[pending.length - 1];
    const { parents } = heir;
    const depth = pending.length;
    for (const parent of parents) if (parent.verbTable === null) pending.push(parent);
    if (pending.length > depth) continue;
    pending.pop();
    if (heir.verbTable !== null) continue;
    heir.verbTable = heir.verbs.length === 0 && parents.length === 1 ? parents[0].verbTable : new VerbTable(heir);
    for (const parent of parents) {
      parent.childrenWithTables ??= new Set();
      parent.childrenWithTables.add(heir);
    }
  }
  return record.verbTable as VerbTable;
}

/** Drops the tables of an object and its descendants, in time that follows the number of tables. */
export function dropVerbTables(definer: ObjectRecord): void {
  const pending = [definer];
  for (let heir = pending.pop(); heir !== undefined; heir = pending.pop()) {
    heir.verbTable = null;
    for (const child of heir.childrenWithTables ?? []) pending.push(child);
    heir.childrenWithTables = null;
  }
}

export function findCallableVerb(record: ObjectRecord | null, name: string): Verb | null {
  return record === null ? null : verbTableOf(record).find(name);
}

/** Whether indexing a waif could call it. */
export function isIndexHandler(verb: Verb): boolean {
  return verb.names.includes(':') && (verb.answersTo(':_index') || verb.answersTo(':_set_index'));
}
