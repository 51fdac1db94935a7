import { AttributeMap } from './attribute.ts';
import type { Lock } from './lock-types.ts';
import { Roster } from './roster.ts';
import type { ColorStyle } from './session.ts';
import type { World } from './world.ts';

export type ObjectType = 'room' | 'thing' | 'exit' | 'player' | 'garbage';

/** Where an exit or a room's drop-to leads. A `variable` exit computes its destination when it is used. */
export type Link = MushObject | 'home' | 'variable' | undefined;

/** A set of object types is a sum of these. */
export const Types = { room: 1, thing: 2, exit: 4, player: 8, garbage: 16, any: 31 } as const;

export const GOD = 1;

const NO_OBJECTS: readonly MushObject[] = [];

/**
 * One slot of the database. A recycled number reuses its record, so identity is the dbref.
 * Read the fields freely; change them only through `World`, which keeps indexes and the store up to date.
 */
export class MushObject {
  name = 'Garbage';
  type: ObjectType = 'garbage';
  owner: MushObject = this;
  /** What holds a thing or player; the room that an exit leaves from. Rooms have none. */
  location: MushObject | undefined = undefined;
  /** Things and players only. */
  home: MushObject | undefined = undefined;
  /** An exit's destination or a room's drop-to. */
  link: Link = undefined;
  parent: MushObject | undefined = undefined;
  zone: MushObject | undefined = undefined;
  /** Most objects never hold anything. */
  private contentsRoster: Roster<MushObject> | undefined = undefined;
  private exitsRoster: Roster<MushObject> | undefined = undefined;
  pennies = 0;
  /** Seconds since the epoch. */
  created = 0;
  /** Seconds since the epoch; for a player, the number of failed logins since the last good one. */
  modified = 0;
  /** The @warnings checks, as the bits that databases hold. */
  warnings = 0;
  /** Canonical names, in capitals. */
  readonly flags = new Set<string>();
  readonly powers = new Set<string>();
  readonly attributes = new AttributeMap();
  /** Keyed by the lock's name in capitals. */
  readonly locks = new Map<string, Lock>();

  // These follow `flags`. Every function call, command or message reads some of them.
  wizard = false;
  /** A wizard or royalty. */
  privileged = false;
  halted = false;
  debugged = false;
  /** SUSPECT or VERBOSE, so that each of its commands is reported. */
  watched = false;
  /** GAGGED or FIXED, which bars it from many commands. */
  restrained = false;
  /** Neither halted nor NO_COMMAND. */
  takesCommands = true;
  /** It has a flag that makes it pass on what it hears, act on it, or be told who spoke. */
  reactsToMessages = false;
  /** The colour that its flags ask for. */
  colorStyle: ColorStyle = 'plain';
  /** How many of its action lists are in the queue. */
  jobCount = 0;
  /** How many count towards its limit, which with `owner_queues` are those of all that a player owns. */
  jobsCharged = 0;
  /** `#12`. */
  readonly dbref: string;
  readonly isGod: boolean;

  constructor(
    readonly world: World,
    readonly id: number,
  ) {
    this.dbref = `#${id}`;
    this.isGod = id === GOD;
  }

  /** Newest first. Replaced on every change, so that a loop over it may move things. */
  get contents(): readonly MushObject[] {
    return this.contentsRoster?.list ?? NO_OBJECTS;
  }

  get exits(): readonly MushObject[] {
    return this.exitsRoster?.list ?? NO_OBJECTS;
  }

  /** The list that `member` belongs in while it is here. For `World.place` and loaders only. */
  rosterFor(member: MushObject): Roster<MushObject> {
    if (member.type === 'exit') {
      this.exitsRoster ??= new Roster();
      return this.exitsRoster;
    }
    this.contentsRoster ??= new Roster();
    return this.contentsRoster;
  }

  /** Players and things, which can be somewhere and move. */
  get isMobile(): boolean {
    return this.type === 'player' || this.type === 'thing';
  }

  get objid(): string {
    return `${this.dbref}:${this.created}`;
  }

  /** The name without an exit's aliases. */
  get shortName(): string {
    return this.type === 'exit' ? this.name.split(';', 1)[0] : this.name;
  }

  is(flag: string): boolean {
    return this.flags.has(flag);
  }

  hasPower(power: string): boolean {
    return this.powers.size > 0 && this.powers.has(power);
  }

  toString(): string {
    return this.dbref;
  }
}

/** The dbrefs as a list. `objects.join(' ')` gives the same, at several times the cost. */
export function dbrefList(objects: readonly MushObject[]): string {
  let list = '';
  for (let at = 0; at < objects.length; at++) list += at === 0 ? objects[at].dbref : ` ${objects[at].dbref}`;
  return list;
}

/** `#12`, or `#-1` for nothing, `#-2` for variable or ambiguous and `#-3` for home. */
export function dbref(target: Link | 'ambiguous'): string {
  if (typeof target === 'object') return target.dbref;
  return target === undefined ? '#-1' : target === 'home' ? '#-3' : '#-2';
}
