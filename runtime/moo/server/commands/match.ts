/** Finds the objects and the verb that a command names. */
import { HotCache } from '../../../host/hot-cache.ts';
import {
  AMBIGUOUS_MATCH,
  bytesAtMost,
  equalsCaseless,
  FAILED_MATCH,
  foldCase,
  List,
  matchesCaselessAt,
  NOTHING,
  type Obj,
  type Value,
} from '../../values/index.ts';
import { lineage, type ObjectRecord, peekProperty } from '../../world/record.ts';
import { ArgumentSpec, PREPOSITION_ANY, type Verb, type VerbTable, verbTableOf } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';

enum Fit {
  NONE,
  PREFIX,
  EXACT,
}

function fitOfName(name: Value, text: string): Fit {
  if (typeof name !== 'string' || name.length < text.length || !matchesCaselessAt(name, text, 0)) return Fit.NONE;
  return name.length === text.length ? Fit.EXACT : Fit.PREFIX;
}

function fitOfAny({ items, length }: List, text: string): Fit {
  let best = Fit.NONE;
  for (let i = 0; i < length; i++) best = Math.max(best, fitOfName(items[i], text));
  return best;
}

/** Any number of objects can inherit one huge list of aliases, so its last fit is remembered. */
const latestFits = new WeakMap<List, { text: string; fit: Fit }>();
const FEW_ALIAS_BYTES = 4096;

function fitOfAliases(aliases: List, text: string): Fit {
  if (bytesAtMost(aliases) <= FEW_ALIAS_BYTES) return fitOfAny(aliases, text);
  const latest = latestFits.get(aliases);
  const fit = latest?.text === text ? latest.fit : fitOfAny(aliases, text);
  latestFits.set(aliases, { text, fit });
  return fit;
}

function fitOf(record: ObjectRecord, text: string): Fit {
  const aliases = peekProperty(record, 'aliases');
  return Math.max(fitOfName(record.name, text), aliases instanceof List ? fitOfAliases(aliases, text) : Fit.NONE);
}

/** A number, `me`, `here`, or the name of something that the player holds or stands beside. */
export function matchObject(world: World, player: Obj, text: string): Obj {
  if (text === '') return NOTHING;
  if (text[0] === '#') {
    const id = /^#(\s*[+-]?\d+)?$/.test(text) ? Number(text.slice(1)) : -1;
    return id >= 0 && id <= world.maxObject && world.obj(Math.abs(id)).record !== null
      ? world.obj(Math.abs(id))
      : FAILED_MATCH;
  }
  const { record } = player;
  if (record === null) return FAILED_MATCH;
  if (equalsCaseless(text, 'me')) return player;
  if (equalsCaseless(text, 'here')) return record.location;
  let found = FAILED_MATCH;
  let best = Fit.NONE;
  for (const contents of [record.contents, record.location.record?.contents]) {
    for (let i = 0; contents !== undefined && i < contents.length; i++) {
      const candidate = contents.items[i] as Obj;
      const fit = candidate.record === null ? Fit.NONE : fitOf(candidate.record, text);
      if (fit === Fit.NONE || fit < best) continue;
      found = fit > best ? candidate : AMBIGUOUS_MATCH;
      best = fit;
    }
  }
  return found;
}

/** Players choose the words, so the cache cannot keep them all. */
const MOST_CACHED_WORDS = 1024;
const LONGEST_CACHED_WORD = 64;

/** The verbs that answer to a word, whatever their arguments. A table lives as long as its verbs' names hold. */
const candidates = new WeakMap<VerbTable, Map<string, Verb[]>>();

function verbsNamed(record: ObjectRecord, word: string): Verb[] {
  const table = verbTableOf(record);
  let byWord = candidates.get(table);
  let verbs = byWord?.get(word);
  if (verbs !== undefined) return verbs;
  if (byWord === undefined) {
    byWord = new HotCache(MOST_CACHED_WORDS);
    candidates.set(table, byWord);
  }
  const key = foldCase(word);
  verbs = lineage(record).flatMap((holder) => holder.verbs.filter((verb) => verb.answersTo(key)));
  if (word.length <= LONGEST_CACHED_WORD) byWord.set(word, verbs);
  return verbs;
}

function accepts(spec: number, object: Obj, host: Obj): boolean {
  return spec === ArgumentSpec.ANY || object === (spec === ArgumentSpec.THIS ? host : NOTHING);
}

export function matchVerb(host: Obj, word: string, dobj: Obj, preposition: number, iobj: Obj): Verb | undefined {
  if (host.record === null) return undefined;
  return verbsNamed(host.record, word).find(
    (verb) =>
      accepts(verb.dobj, dobj, host) &&
      accepts(verb.iobj, iobj, host) &&
      (verb.preposition === PREPOSITION_ANY || verb.preposition === preposition),
  );
}
