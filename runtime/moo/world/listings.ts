/** The lists that real cores ask for again and again, kept until the object changes. */
import { HotCache } from '../../host/hot-cache.ts';
import { EMPTY_LIST, foldCase, type List, listFrom, listOf, noteWork } from '../values/index.ts';
import { lineage, type ObjectRecord } from './record.ts';
import { LONGEST_CACHED_NAME, MOST_CACHED_NAMES, type Verb } from './verb.ts';

export class Listings {
  ancestors: List | null = null;
  children: List | null = null;
  properties: List | null = null;
  verbs: List | null = null;
  verbsByName: Map<string, Verb | null> | null = null;
}

/** Keeping every list of a deep chain would take memory quadratic in its depth. */
const MOST_CACHED_ANCESTORS = 64;

function listingsOf(record: ObjectRecord): Listings {
  record.listings ??= new Listings();
  return record.listings;
}

export function objectList(records: Iterable<ObjectRecord>): List {
  const objects = [];
  for (const { self } of records) objects.push(self);
  noteWork(objects.length);
  return listOf(objects);
}

export function ancestorList(record: ObjectRecord): List {
  const list = record.listings?.ancestors ?? objectList(lineage(record).slice(1));
  if (list.length <= MOST_CACHED_ANCESTORS) listingsOf(record).ancestors = list;
  return list;
}

export function childList(record: ObjectRecord): List {
  if (record.children.size === 0) return EMPTY_LIST;
  const listings = listingsOf(record);
  listings.children ??= objectList(record.children);
  return listings.children;
}

export function propertyList(record: ObjectRecord): List {
  if (record.definitions.length === 0) return EMPTY_LIST;
  const listings = listingsOf(record);
  listings.properties ??= listFrom(record.definitions, ({ name }) => name);
  return listings.properties;
}

export function verbList(record: ObjectRecord): List {
  if (record.verbs.length === 0) return EMPTY_LIST;
  const listings = listingsOf(record);
  listings.verbs ??= listFrom(record.verbs, ({ names }) => names);
  return listings.verbs;
}

/** The first of an object's own verbs that answers to `name`, in any case, whether or not it can be called. */
export function findOwnVerb(record: ObjectRecord, name: string): Verb | null {
  if (record.verbs.length === 0) return null;
  const listings = listingsOf(record);
  listings.verbsByName ??= new HotCache(MOST_CACHED_NAMES);
  const known = listings.verbsByName.get(name);
  if (known !== undefined) return known;
  const key = foldCase(name);
  const verb = record.verbs.find((own) => own.answersTo(key)) ?? null;
  noteWork(record.verbs.length);
  if (name.length <= LONGEST_CACHED_NAME) listings.verbsByName.set(name, verb);
  return verb;
}
