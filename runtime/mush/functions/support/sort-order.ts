import { Errors } from '../../values/errors.ts';
import { stripMarkup } from '../../values/markup.ts';
import { leadingInteger, leadingNumber, strictInteger, strictNumber } from '../../values/numbers.ts';
import type { MushObject } from '../../world/object.ts';
import { canLocate, seesAll } from '../../world/permissions.ts';
import { now, splitOnce, upper } from '../../world/text.ts';
import { readAttribute } from './objects.ts';

/** The sort types of `sort()` and the set functions. */

/** An item with what it is sorted by. `tie` decides between equal keys; items that name no object go `last`. */
export interface Keyed {
  readonly item: string;
  readonly key: string | number;
  readonly tie: string | number;
  readonly last: boolean;
}

export interface Order {
  readonly isDescending: boolean;
  keyed(text: string, item?: string): Keyed;
  compare(a: Keyed, b: Keyed): number;
}

export const compareValues = (a: string | number, b: string | number): number =>
  a === b ? 0 : a < b ? -1 : a > b ? 1 : 0;

function ascending(a: Keyed, b: Keyed): number {
  if (a.last || b.last) return Number(a.last) - Number(b.last);
  const isClose = typeof a.key === 'number' && Math.abs(a.key - (b.key as number)) <= 1e-9;
  return (isClose ? 0 : compareValues(a.key, b.key)) || compareValues(a.tie, b.tie);
}

/** Numbers within the text count by their size, and dbrefs by their objects' names. */
function naturalKey(text: string, who: MushObject): string {
  if (!/\d/.test(text)) return upper(text);
  const key = text.replace(/#(\d+)|(\d+)(?:\.(\d*))?/g, (_, id?: string, whole = '', decimals = '') => {
    if (id) return who.world.objects[Number(id)]?.name ?? Errors.notVisible;
    return whole.replace(/^0+/, '').padStart(20, '0') + (decimals ? decimals.padEnd(20, '0') : '');
  });
  return upper(key);
}

const TEXT_KEYS = new Map<string, (text: string, who: MushObject) => string | number>([
  ['A', (text) => text],
  ['I', upper],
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

const OBJECT_KEYS = new Map<string, (object: MushObject, who: MushObject, attribute: string) => string | number>([
  ['NAME', ({ name }) => name],
  ['NAMEI', ({ name }) => upper(name)],
  ['IDLE', (object, who) => secondsSince('lastActive', object, who)],
  ['CONN', (object, who) => secondsSince('connectedAt', object, who)],
  ['CTIME', ({ created }) => created],
  ['MTIME', ({ modified }) => modified],
  ['OWNER', ({ owner }) => owner.id],
  ['LOC', (object, who) => (canLocate(who, object) ? (object.location?.id ?? -1) : -1)],
  ['ATTR', (object, who, name) => name && readAttribute(who, object, name)],
  ['ATTRI', (object, who, name) => name && upper(readAttribute(who, object, name))],
]);

export function isSortType(type: string): boolean {
  const name = upper(splitOnce(type.replace(/^-/, ''), ':')[0]);
  return TEXT_KEYS.has(name) || OBJECT_KEYS.has(name);
}

/** The order for a type such as `n`, `-namei` or `attr:SCORE`. An unknown type sorts as text. */
export function sortOrder(type: string, who: MushObject): Order {
  const isDescending = type.startsWith('-');
  const [name, attribute = ''] = splitOnce(upper(isDescending ? type.slice(1) : type), ':');
  const textKey = TEXT_KEYS.get(name);
  const objectKey = OBJECT_KEYS.get(name);
  return {
    isDescending,
    compare: isDescending ? (a, b) => ascending(b, a) : ascending,
    keyed(text, item = text) {
      const bare = stripMarkup(text);
      if (!objectKey)
        return { item, key: textKey?.(bare, who) ?? bare, tie: name === 'M' ? upper(bare) : 0, last: false };
      const object = who.world.object(who.world.parseObjid(text)?.id ?? -1);
      return { item, key: object ? objectKey(object, who, attribute) : 0, tie: object?.id ?? 0, last: !object };
    },
  };
}

/** The type that suits a list that was given none. */
export function detectType(items: readonly string[]): string {
  if (items.every((item) => strictInteger(item) !== undefined)) return 'N';
  if (items.every((item) => strictNumber(item) !== undefined)) return 'F';
  return items.every((item) => /^#-?\d+(?::\d+)?$/.test(stripMarkup(item))) ? 'D' : 'M';
}
