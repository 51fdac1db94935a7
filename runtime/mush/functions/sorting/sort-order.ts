import { pairs } from '../../../host/text/code-points.ts';
import { compareCodePoints } from '../../../host/text/letter-case.ts';
import { capitalAt, compareCaseless } from '../../values/capitals.ts';
import { stripMarkup } from '../../values/markup.ts';
import { leadingInteger, leadingNumber, strictInteger, strictNumber } from '../../values/numbers.ts';
import { remembering } from '../../values/remembering.ts';
import { readAttribute } from '../../world/attributes.ts';
import type { MushObject } from '../../world/object.ts';
import { canLocate, seesAll } from '../../world/permissions.ts';
import { now, splitOnce, upper } from '../../world/text.ts';

import { naturalKey } from './natural-key.ts';

/** The sort types of `sort()` and the set functions. */

/** An item with what it is sorted by. */
export interface Keyed {
  readonly item: string;
  /** Items that name no object have none, and go last. */
  readonly key: string | number | undefined;
  /** Decides between equal keys. */
  readonly tie: string | number;
  /** A 32-bit digest of the key. Of two items that were keyed together, the one of lower rank comes first. */
  rank: number;
}

export function compareValues(a: string | number, b: string | number): number {
  if (pairs.seen && typeof a === 'string' && typeof b === 'string') return Math.sign(compareCodePoints(a, b));
  return a === b ? 0 : a < b ? -1 : a > b ? 1 : 0;
}

const HIGHEST_RANK = 2 ** 31 - 1;

/** Four characters, in the range of a signed integer. */
function rankOfText(key: string, start: number, isCaseless: boolean): number {
  let rank = 0;
  let isBeyond = false;
  for (let at = start; at < start + 4; at++) {
    const code = at >= key.length ? 0 : isCaseless ? capitalAt(key, at) : key.charCodeAt(at);
    // From the first character beyond Latin-1, only a full comparison can tell.
    isBeyond ||= code > 0xff;
    rank = (rank << 8) | (isBeyond ? 0xff : code);
  }
  return rank ^ ~HIGHEST_RANK;
}

/** How many characters all the keys start with, as `POST_1` and `POST_2` do. They tell nothing of the order. */
function sharedLength(list: readonly Keyed[]): number {
  const model = list[0]?.key;
  if (typeof model !== 'string') return 0;
  let shared = model.length;
  for (let index = 1; index < list.length && shared > 0; index++) {
    const { key } = list[index];
    if (typeof key !== 'string') continue;
    let at = 0;
    while (at < shared && at < key.length && key.charCodeAt(at) === model.charCodeAt(at)) at++;
    shared = at;
  }
  return shared;
}

type TextKey = (text: string, who: MushObject) => string | number;
type ObjectKey = (object: MushObject, who: MushObject, attribute: string) => string | number;

const TEXT_KEYS = new Map<string, TextKey>([
  ['A', (text) => text],
  ['I', (text) => text],
  ['N', (text) => strictInteger(text) ?? leadingInteger(text)],
  ['F', (text) => strictNumber(text) ?? leadingNumber(text)],
  ['D', (text, who) => who.world.parseObjid(text)?.id ?? -1],
  ['M', naturalKey],
  ['LATTR', (text) => text.replaceAll('`', '\0')],
]);

/** Seconds since the latest `time` among the connections that `who` can see; -1 without one. */
function secondsSince(time: 'lastActive' | 'connectedAt', player: MushObject, who: MushObject): number {
  const sessions = who.world.sessionsOf(player).filter(({ hidden }) => !hidden || seesAll(who));
  return sessions.length === 0 ? -1 : now() - Math.max(...sessions.map((session) => session[time]));
}

const OBJECT_KEYS = new Map<string, ObjectKey>([
  ['NAME', ({ name }) => name],
  ['NAMEI', ({ name }) => upper(name)],
  ['IDLE', (object, who) => secondsSince('lastActive', object, who)],
  ['CONN', (object, who) => secondsSince('connectedAt', object, who)],
  ['CTIME', ({ created }) => created],
  ['MTIME', ({ modified }) => modified],
  ['OWNER', ({ owner }) => owner.id],
  ['LOC', (object, who) => (canLocate(who, object) ? (object.location?.id ?? -1) : -1)],
  ['ATTR', (object, who, name) => name && readAttribute(who, object, name)],
  ['ATTRI', (object, who, name) => name && readAttribute(who, object, name)],
]);

export function isSortType(type: string): boolean {
  const name = upper(splitOnce(type.replace(/^-/, ''), ':')[0]);
  return TEXT_KEYS.has(name) || OBJECT_KEYS.has(name);
}

/** The order for a type such as `n`, `-namei` or `attr:SCORE`. An unknown type sorts as text. */
export class Order {
  private readonly isDescending: boolean;
  private readonly isCaseless: boolean;
  private readonly name: string;
  private readonly attribute: string;
  private readonly textKey: TextKey | undefined;
  private readonly objectKey: ObjectKey | undefined;

  constructor(type: string) {
    this.isDescending = type.startsWith('-');
    const [name, attribute = ''] = splitOnce(upper(this.isDescending ? type.slice(1) : type), ':');
    this.isCaseless = ['I', 'M', 'ATTRI'].includes(name);
    this.name = name;
    this.attribute = attribute;
    this.textKey = TEXT_KEYS.get(name);
    this.objectKey = OBJECT_KEYS.get(name);
  }

  /** Each item with its key, made from the text in the same place. */
  keyed(who: MushObject, items: readonly string[], texts = items): Keyed[] {
    const { textKey, objectKey } = this;
    const list: Keyed[] = [];
    for (let at = 0; at < items.length; at++) {
      let key: Keyed['key'];
      let tie: Keyed['tie'] = 0;
      if (objectKey) {
        const object = who.world.object(who.world.parseObjid(texts[at])?.id ?? -1);
        key = object ? objectKey(object, who, this.attribute) : undefined;
        tie = object?.id ?? 0;
      } else {
        const bare = stripMarkup(texts[at]);
        key = textKey ? textKey(bare, who) : bare;
        if (this.name === 'M') tie = bare;
      }
      list.push({ item: items[at], key, tie, rank: 0 });
    }
    const shared = sharedLength(list);
    for (const each of list) each.rank = this.rankOf(each.key, shared) ^ (this.isDescending ? -1 : 0);
    return list;
  }

  /** -1 if `a` comes first, 1 if `b` does, else 0. */
  compare(a: Keyed, b: Keyed): number {
    if (a.rank !== b.rank) return a.rank < b.rank ? -1 : 1;
    const ascending =
      a.key === undefined || b.key === undefined
        ? Number(a.key === undefined) - Number(b.key === undefined)
        : this.compareKeys(a.key, b.key) || this.compareKeys(a.tie, b.tie);
    return this.isDescending ? 0 - ascending : ascending;
  }

  private compareKeys(a: string | number, b: string | number): number {
    if (a === b) return 0;
    if (typeof a === 'number') return Math.abs(a - (b as number)) <= 1e-9 ? 0 : compareValues(a, b);
    return this.isCaseless ? Math.sign(compareCaseless(a, b as string)) : a < b ? -1 : 1;
  }

  /** Fractions that are close count as equal, so no rank can part them. */
  private rankOf(key: Keyed['key'], shared: number): number {
    if (typeof key === 'string') return rankOfText(key, shared, this.isCaseless);
    return key === undefined ? HIGHEST_RANK : this.name === 'F' ? 0 : Math.min(key, HIGHEST_RANK) | 0;
  }
}

export const sortOrder = remembering((type) => new Order(type));

/** The type that suits a list that was given none. */
export function detectType(items: readonly string[]): string {
  if (items.every((item) => strictInteger(item) !== undefined)) return 'N';
  if (items.every((item) => strictNumber(item) !== undefined)) return 'F';
  return items.every((item) => /^#-?\d+(?::\d+)?$/.test(stripMarkup(item))) ? 'D' : 'M';
}
