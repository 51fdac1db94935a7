import type { Method } from '../code/method.ts';
import type { Program } from '../code/program.ts';
import { foldCase, type Obj } from '../values/index.ts';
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
  method: Method | null = null;

  /** After changing `names` or the execute flag, also drop the verb tables of the definer and its descendants. */
  constructor(
    readonly definer: ObjectRecord,
    public names: string,
    public owner: Obj,
    public flags: number,
  ) {}
}

/** Whether one of the space-separated patterns in `names` takes `key`, which is case folded. */
export function namesMatch(names: string, key: string): boolean {
  return foldCase(names)
    .split(' ')
    .some((pattern) => pattern !== '' && patternMatches(pattern, key));
}

/** A star marks the shortest abbreviation; at the end, it takes any suffix. */
function patternMatches(pattern: string, key: string): boolean {
  const star = pattern.indexOf('*');
  if (star < 0) return pattern === key;
  const word = pattern.replaceAll('*', '');
  return (key.length >= star && word.startsWith(key)) || (pattern.endsWith('*') && key.startsWith(word));
}

/** Players choose the names that are looked up, so the cache cannot keep them all. */
const MOST_CACHED_NAMES = 4096;

/** Finds callable verbs for every object that inherits just what `host` has. Inline caches compare its identity. */
export class VerbTable {
  private readonly found = new Map<string, Verb | null>();

  constructor(private readonly host: ObjectRecord) {}

  /** `name` is in any case. */
  find(name: string): Verb | null {
    const known = this.found.get(name);
    return known === undefined ? this.search(name) : known;
  }

  private search(name: string): Verb | null {
    const key = foldCase(name);
    let verb: Verb | undefined;
    for (const record of lineage(this.host)) {
      verb ??= record.verbs.find(({ flags, names }) => (flags & VerbFlag.EXECUTE) !== 0 && namesMatch(names, key));
    }
    if (this.found.size >= MOST_CACHED_NAMES) this.found.clear();
    if (name.length <= 256) this.found.set(name, verb ?? null);
    return verb ?? null;
  }
}

export function verbTableOf(record: ObjectRecord): VerbTable {
  if (record.verbTable !== null) return record.verbTable;
  let host = record;
  while (host.verbs.length === 0 && host.parents.length === 1) host = host.parents[0];
  host.verbTable ??= new VerbTable(host);
  record.verbTable = host.verbTable;
  return host.verbTable;
}

export function findCallableVerb(record: ObjectRecord | null, name: string): Verb | null {
  return record === null ? null : verbTableOf(record).find(name);
}
