import { capitalAt } from '../values/capitals.ts';
import { remembering } from '../values/remembering.ts';
import { passesBasicLock } from './locks.ts';
import { notify } from './notify.ts';
import { type MushObject, Types } from './object.ts';
import { controls, isHidden, nearby, seesAll, wields } from './permissions.ts';
import { abbreviates, sameText } from './text.ts';

const SOURCES = {
  me: 1 << 0,
  here: 1 << 1,
  /** `#12` */
  dbref: 1 << 2,
  /** `*Name` */
  player: 1 << 3,
  /** A player's name even without the `*`. */
  barePlayer: 1 << 4,
  neighbors: 1 << 5,
  possessions: 1 << 6,
  exits: 1 << 7,
  /** The exits of the matcher itself, when it is a room. */
  ownExits: 1 << 8,
  zoneExits: 1 << 9,
  globalExits: 1 << 10,
  /** The matcher's location, by name. */
  container: 1 << 11,
  /** `my box`, `this box`, `toward north`, `2nd box`. */
  english: 1 << 12,
} as const;

const { me, here, dbref, player, neighbors, possessions, exits, english } = SOURCES;
const near = 1 << 13;
const heldOnly = 1 << 14;
const objects = me | dbref | player | neighbors | possessions;
const everything = objects | here | exits | english;

/** Where to look and what to accept: a sum of these. */
export const Match = {
  ...SOURCES,
  /** Dbrefs and players only if they are close by or controlled. */
  near,
  /** Only what the matcher holds. */
  heldOnly,
  controlled: 1 << 15,
  /** Only the given types, where otherwise they are just preferred. */
  typeOnly: 1 << 16,
  /** No partial names. */
  exact: 1 << 17,
  /** Prefer what the matcher passes the basic lock of. */
  unlocked: 1 << 18,
  /** Take the last of several instead of reporting ambiguity. */
  last: 1 << 19,
  objects,
  everything,
  nearby: everything | near,
  nearThings: objects | near,
  contents: possessions | player | dbref | heldOnly | english,
} as const;

export type Found = MushObject | 'ambiguous' | undefined;

const aliasesIn = remembering((list) => list.split(';').map((alias) => alias.trim()));

/** Whether `name` is one of the `;`-separated names in `list`. */
export function isAliasIn(list: string, name: string): boolean {
  const aliases = aliasesIn(list);
  const wanted = name.trim();
  for (let at = 0; at < aliases.length; at++) if (sameText(aliases[at], wanted)) return true;
  return false;
}

/** Whether `name` is an alias of a player, or any name of an exit. */
export function hasAlias(object: MushObject, name: string): boolean {
  if (object.type === 'exit' && isAliasIn(object.name, name)) return true;
  const aliases = object.type === 'exit' || object.type === 'player' ? object.attributes.get('ALIAS') : undefined;
  return aliases !== undefined && isAliasIn(aliases.value, name);
}

const isInWord = (capital: number): boolean =>
  capital >= 0xc0 || (capital >= 0x41 && capital <= 0x5a) || (capital >= 0x30 && capital <= 0x39);

/** Whether some word of `name` begins with `start`. */
export function startsAWord(name: string, start: string): boolean {
  if (start === '') return false;
  const first = capitalAt(start, 0);
  for (let at = 0; at + start.length <= name.length; at++) {
    if (capitalAt(name, at) !== first || (at > 0 && (!isInWord(first) || isInWord(capitalAt(name, at - 1))))) continue;
    let matched = 1;
    while (matched < start.length && capitalAt(name, at + matched) === capitalAt(start, matched)) matched++;
    if (matched === start.length) return true;
  }
  return false;
}

/** The connected player whose name begins with `start`. With `who`, only if they would see that player on. */
export function matchConnected(world: MushObject['world'], start: string, who?: MushObject): Found {
  const players = new Set(
    world.sessions.flatMap(({ player }) => (player && abbreviates(start, player.name) ? [player] : [])),
  );
  const found =
    [...players].find(({ name }) => sameText(name, start)) ?? (players.size > 1 ? 'ambiguous' : [...players][0]);
  if (typeof found !== 'object' || !who || seesAll(who)) return found;
  return found.is('DARK') || (isHidden(found) && !nearby(who, found)) ? undefined : found;
}

const ADJECTIVES = [
  { shape: /^this here +/i, needs: neighbors, drops: possessions | exits },
  { shape: /^(?:here|this) +/i, needs: neighbors, drops: possessions | exits | Match.container },
  { shape: /^m[ye] +/i, needs: possessions, drops: neighbors | exits | Match.container },
  { shape: /^toward +/i, needs: exits | Match.ownExits, drops: neighbors | possessions | Match.container },
];

const STARTS_IN_ENGLISH = /^(?:this|here|m[ye]|toward|\d+[a-z]{2}) /i;

const ordinalSuffix = (n: number): string => (n > 10 && n < 14 ? 'th' : (['th', 'st', 'nd', 'rd'][n % 10] ?? 'th'));

/** PennMUSH takes a container for the head of a list, and so also tries what comes after it where it is. */
function containerAndFollowers(container: MushObject): MushObject[] {
  const fellows = (container.isMobile && container.location?.contents) || [container];
  return fellows.slice(fellows.indexOf(container));
}

function append(list: MushObject[], more: readonly MushObject[] | undefined): void {
  if (more !== undefined) for (let at = 0; at < more.length; at++) list.push(more[at]);
}

/** Nearly all that softcode asks for is `me` or a dbref, and where anything will do, those need no search. */
export function namedOutright(who: MushObject, name: string): MushObject | undefined {
  const named = name === 'me' ? who : who.world.parseObjid(name);
  return named?.type === 'garbage' ? undefined : named;
}

/** One search for a name. */
export class Search {
  /** Something matched that the matcher does not control. */
  forbidden = false;
  /** For `2nd box`: which match is wanted. */
  private ordinal = 0;

  constructor(
    private readonly who: MushObject,
    private readonly origin: MushObject,
    private name: string,
    private how: number,
    private readonly types: number,
  ) {}

  run(): Found {
    const { who, origin, name, how } = this;
    const { world } = who;
    if (!(how & heldOnly) && name.length <= 4) {
      const keyword = name.toLowerCase();
      if (how & me && keyword === 'me' && this.suits(origin) && this.allowed(origin)) return origin;
      // To an exit, `here` is where it leads.
      const place = how & here && keyword === 'here' ? origin[origin.type === 'exit' ? 'link' : 'location'] : undefined;
      if (typeof place === 'object' && this.suits(place) && this.allowed(place)) return place;
    }
    let named: Found;
    if (how & Match.barePlayer || (how & player && name.startsWith('*'))) {
      const bare = name.replace(/^\*?\s*/, '');
      named = world.player(bare) ?? (how & Match.exact ? undefined : matchConnected(world, bare, who));
      if (typeof named === 'object' && this.reaches(named)) return named;
    }
    const numbered = world.parseObjid(name);
    if (how & dbref && numbered && numbered.type !== 'garbage' && this.reaches(numbered)) return numbered;
    if (how & english && STARTS_IN_ENGLISH.test(name)) this.readEnglish();
    return this.choose(numbered) ?? (named === 'ambiguous' ? named : undefined);
  }

  private suits(object: MushObject): boolean {
    return !(this.how & Match.typeOnly) || (this.types & Types[object.type]) !== 0;
  }

  private allowed(object: MushObject): boolean {
    if (!(this.how & Match.controlled) || controls(this.who, object)) return true;
    this.forbidden = true;
    return false;
  }

  /** Whether an object that was named outright may be the answer. */
  private reaches(object: MushObject): boolean {
    const { who, how } = this;
    if (!this.suits(object) || (how & heldOnly && object.location !== this.origin)) return false;
    return (
      (!(how & near) || wields(who, 'LONG_FINGERS') || nearby(who, object) || controls(who, object)) &&
      this.allowed(object)
    );
  }

  private readEnglish(): void {
    for (const { shape, needs, drops } of ADJECTIVES) {
      const rest = this.name.replace(shape, '');
      if (!(this.how & needs) || rest === this.name || rest === '') continue;
      this.name = rest;
      this.how &= ~drops;
    }
    const [prefix = '', digits, suffix] = /^(\d+)([a-z]{2}) +/i.exec(this.name) ?? [];
    if (Number(digits) > 0 && suffix.toLowerCase() === ordinalSuffix(Number(digits))) {
      this.ordinal = Number(digits);
      this.name = this.name.slice(prefix.length);
    }
  }

  private candidates(): MushObject[] {
    const { origin, how } = this;
    const { world } = origin;
    const place = origin.type === 'room' ? origin : origin.location;
    const room = place?.type === 'room' && how & exits ? place : undefined;
    const remote = room && !(how & (near | heldOnly));
    const around = place && !(how & heldOnly) ? place : undefined;
    const found: MushObject[] = [];
    if (how & possessions) append(found, origin.contents);
    if (how & neighbors && around && around !== origin) append(found, around.contents);
    if (remote && how & Match.zoneExits) append(found, room.zone?.exits);
    if (remote && how & Match.globalExits) append(found, world.object(world.config.master_room)?.exits);
    append(found, room?.exits);
    if (how & Match.container && around) append(found, containerAndFollowers(around));
    if (how & Match.ownExits && room !== origin) append(found, origin.exits);
    return found;
  }

  private choose(numbered: MushObject | undefined): Found {
    const { name, how } = this;
    let whole: MushObject[] = [];
    const partial: MushObject[] = [];
    let seen = 0;
    const candidates = this.candidates();
    for (let at = 0; at < candidates.length; at++) {
      const object = candidates[at];
      if (!this.suits(object)) continue;
      const isExit = object.type === 'exit';
      const full = object === numbered || hasAlias(object, name) || (!isExit && sameText(object.name, name));
      if (!full && (isExit || how & Match.exact || !startsAWord(object.name, name))) continue;
      if (!this.allowed(object)) continue;
      if (++seen === this.ordinal) return object;
      (full ? whole : partial).push(object);
    }
    if (this.ordinal > 0) return undefined;
    if (whole.length === 0) whole = partial;
    if (whole.length <= 1) return whole.length === 0 ? undefined : whole[0];
    const narrowed = (list: MushObject[], test: (object: MushObject) => boolean): MushObject[] => {
      const passing = list.length > 1 ? list.filter(test) : list;
      return passing.length > 0 ? passing : list;
    };
    let best = narrowed(whole, (object) => (this.types & Types[object.type]) !== 0);
    if (how & Match.unlocked) best = narrowed(best, (object) => passesBasicLock(this.who, object));
    return best.length > 1 && !(how & Match.last) ? 'ambiguous' : best.at(-1);
  }
}

/** What `name` means to `who`, looking from `origin`. `types` is a sum of `Types`. */
export function match(
  who: MushObject,
  name: string,
  how: number = everything,
  types: number = Types.any,
  origin = who,
): Found {
  const named = how === everything ? namedOutright(origin, name) : undefined;
  return named ?? new Search(who, origin, name, how, types).run();
}

/** Like `match`, but tells `who` when there is no single answer. */
export function matchOrTell(
  who: MushObject,
  name: string,
  how: number = everything,
  types: number = Types.any,
): MushObject | undefined {
  if (name === 'me' && how === everything) return who;
  const named = (how & ~Match.controlled) === everything ? namedOutright(who, name) : undefined;
  if (named && (how === everything || controls(who, named))) return named;
  const search = new Search(who, who, name, how, types);
  const found = search.run();
  if (typeof found === 'object') return found;
  notify(
    who,
    found ? "I don't know which one you mean!" : search.forbidden ? 'Permission denied.' : "I can't see that here.",
  );
  return undefined;
}

export const matchControlled = (who: MushObject, name: string): MushObject | undefined =>
  matchOrTell(who, name, everything | Match.controlled);

/** Like `match`, with ambiguity counted as failure. */
export function matchOne(
  who: MushObject,
  name: string,
  how: number = everything,
  types: number = Types.any,
): MushObject | undefined {
  const found = match(who, name, how, types);
  return found === 'ambiguous' ? undefined : found;
}
