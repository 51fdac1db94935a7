/** One channel, and who may do what with it. */
import { stripMarkup } from '../../values/markup.ts';
import { showKey } from '../../world/lock-keys.ts';
import type { Key } from '../../world/lock-types.ts';
import { passesKey } from '../../world/locks.ts';
import type { MushObject } from '../../world/object.ts';
import { isGuest, isHidden, seesAll } from '../../world/permissions.ts';
import { abbreviates, words } from '../../world/text.ts';
import { Recall } from './recall.ts';

/** A channel's flags, and a member's status, are sums of these; the chat file holds the same bits. */
export const Is = {
  player: 1,
  thing: 2,
  disabled: 4,
  quiet: 8,
  admin: 0x10,
  wizard: 0x20,
  hideOk: 0x40,
  open: 0x80,
  noTitles: 0x100,
  noNames: 0x200,
  noCemit: 0x400,
  interact: 0x800,
} as const;
export const Status = { quiet: 1, hide: 2, gag: 4, combine: 8 } as const;

/** In the order in which they are shown. A flag is shown under its first name only. */
const FLAG_NAMES: readonly (readonly [bit: number, letter: string, name: string])[] = [
  [Is.disabled, 'D', 'Disabled'],
  [Is.player, 'P', 'Player'],
  [Is.admin, 'A', 'Admin'],
  [Is.wizard, 'W', 'Wizard'],
  [Is.thing, 'T', 'Thing'],
  [Is.thing, 'O', 'Object'],
  [Is.quiet, 'Q', 'Quiet'],
  [Is.open, 'o', 'Open'],
  [Is.hideOk, 'H', 'Hide_Ok'],
  [Is.noTitles, 'T', 'NoTitles'],
  [Is.noNames, 'N', 'NoNames'],
  [Is.noCemit, 'C', 'NoCemit'],
  [Is.interact, 'I', 'Interact'],
];

/** Applies a list such as `open !quiet`, or one word of letters, to `flags`. */
export function changeFlags(flags: number, list: string): number {
  const byLetter = (text: string) => FLAG_NAMES.find(([, letter]) => letter === text)?.[0];
  const bitOf = (text: string) => byLetter(text) ?? FLAG_NAMES.find(([, , name]) => abbreviates(text, name))?.[0] ?? 0;
  const given = words(list);
  const spelled = given.length === 1 && bitOf(given[0].replace(/^!/, '')) === 0;
  const changes = { set: 0, clear: 0 };
  for (const word of spelled ? (given[0].match(/!?[^!]/g) ?? []) : given) {
    const name = word.replace(/^!/, '');
    const bit = spelled ? (byLetter(name) ?? 0) : bitOf(name);
    // Only players are admins and wizards.
    changes[word[0] === '!' ? 'clear' : 'set'] |= bit & (Is.admin | Is.wizard) ? bit | Is.player : bit;
  }
  return (flags | changes.set) & ~changes.clear;
}

export function showFlags(flags: number, asLetters = false): string {
  const set = FLAG_NAMES.filter(([bit, , name]) => flags & bit && name !== 'Object');
  return asLetters ? set.map(([, letter]) => letter).join('') : set.map(([, , name]) => name).join(' ');
}

export const LOCK_KINDS = ['join', 'speak', 'mod', 'see', 'hide'] as const;
export type LockKind = (typeof LOCK_KINDS)[number];

/** `Join`, `Mod` */
export const titleOf = (kind: LockKind): string => kind[0].toUpperCase() + kind.slice(1);

/** The lock that an indirect key in a channel's lock looks for. */
export const lockNameOf = (kind: LockKind): string => `Chan${titleOf(kind)}Lock`;

export class Member {
  /** A sum of `Status`. */
  status = 0;
  title = '';

  constructor(readonly who: MushObject) {}

  has(status: number): boolean {
    return (this.status & status) !== 0;
  }

  get isHidden(): boolean {
    return this.has(Status.hide) || (this.who.type === 'player' && isHidden(this.who));
  }

  /** Whether `viewer` can tell that the member is there now. Things always are. */
  isPresentFor(viewer: MushObject): boolean {
    return (this.who.type !== 'player' || this.who.is('CONNECTED')) && (!this.isHidden || seesAll(viewer));
  }
}

/** Whether the rank of `who` is enough for a channel with these flags. */
export function hasRankFor(who: MushObject, flags: number): boolean {
  if (flags & Is.disabled || (flags & Is.wizard && !who.wizard)) return false;
  return !(flags & Is.admin) || who.privileged || who.hasPower('CHAT_PRIVS');
}

export class Channel {
  description = '';
  mogrifier: MushObject | undefined = undefined;
  readonly locks = new Map<LockKind, Key>();
  /** By name at the time of joining. Replaced on every change, so that a loop over it may run softcode. */
  members: readonly Member[] = [];
  readonly recall = new Recall();
  /** Since the game started. */
  messageCount = 0;
  private readonly byObject = new Map<MushObject, Member>();

  constructor(
    /** It may have colour. */
    public name: string,
    public owner: MushObject,
    public flags: number,
    /** What its owner gets back when it is deleted. */
    public cost: number,
  ) {}

  get plainName(): string {
    return stripMarkup(this.name);
  }

  toString(): string {
    return `<${this.name}>`;
  }

  is(flags: number): boolean {
    return (this.flags & flags) !== 0;
  }

  member(who: MushObject): Member | undefined {
    return this.byObject.get(who);
  }

  join(who: MushObject): Member {
    const member = new Member(who);
    const name = who.name.toLowerCase();
    let at = this.members.length;
    while (at > 0 && this.members[at - 1].who.name.toLowerCase() > name) at--;
    this.members = [...this.members.slice(0, at), member, ...this.members.slice(at)];
    this.byObject.set(who, member);
    return member;
  }

  leave(who: MushObject): boolean {
    if (!this.byObject.delete(who)) return false;
    this.members = this.members.filter((member) => member.who !== who);
    return true;
  }

  takesTypeOf({ type }: MushObject): boolean {
    return this.is(type === 'player' ? Is.player : type === 'thing' ? Is.thing : 0);
  }

  /** Whether `who` has the rank for the channel, and passes one of its locks. */
  lets(who: MushObject, kind: LockKind): boolean {
    const key = this.locks.get(kind);
    return hasRankFor(who, this.flags) && (!key || passesKey(who, key, who, [this.name]));
  }

  isVisibleTo(who: MushObject): boolean {
    return seesAll(who) || this.lets(who, 'see') || (this.byObject.has(who) && this.lets(who, 'speak'));
  }

  isModifiableBy(who: MushObject): boolean {
    return who.wizard || who === this.owner || (!isGuest(who) && this.lets(who, 'mod'));
  }

  showsLocksTo(who: MushObject): boolean {
    return seesAll(who) || this.isModifiableBy(who);
  }

  showLock(who: MushObject, kind: LockKind): string {
    return showKey(this.locks.get(kind), (id) => (id === who.id ? 'me' : `#${id}`));
  }
}
