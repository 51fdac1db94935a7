import { EventEmitter } from 'node:events';
import { Holdings } from '../../host/holdings.ts';
import { useUnicode, worldText } from '../../host/text/world-text.ts';
import { Attr, Attribute, branchesOf, mayBeTrigger } from './attribute.ts';
import { type Config, defaultConfig } from './config.ts';
import type { Engine, WorldEvents } from './engine.ts';
import { ExitWords } from './exit-words.ts';
import { standardFlags, standardPowers } from './flag-table.ts';
import { storedBytes } from './holdings.ts';
import type { Lock } from './lock-types.ts';
import type { LogKind } from './logs.ts';
import { Mentions } from './mentions.ts';
import { GOD, MushObject, type ObjectType } from './object.ts';
import type { Session } from './session.ts';
import { colorStyleOf } from './session.ts';
import { SiteRules } from './site-rules.ts';
import { StandardAttributes } from './standard-attributes.ts';
import { now, upper } from './text.ts';
import { Timeline } from './timeline.ts';

/** The fields of an object that `World.update` changes. */
export type Fields = Partial<
  Pick<
    MushObject,
    'name' | 'owner' | 'home' | 'link' | 'parent' | 'zone' | 'pennies' | 'created' | 'modified' | 'warnings'
  >
>;

const RECALLED_LINES = 100;
/** With its `#`. Any longer one is left to `OBJID`. */
const LONGEST_DBREF = 10;
const NO_SESSIONS: readonly Session[] = [];
const OBJID = /^#(\d+)(?::(\d+))?$/;

/**
 * The database of one game. Its methods check no permissions and tell no one; every one that changes
 * an object calls `touch`. A loader may fill objects' fields directly and then call `reindex`.
 */
export class World {
  /** Whoever opens a game puts its setting in force first. */
  readonly isUnicode = worldText.isUnicode;
  readonly objects: MushObject[] = [];
  readonly flags = standardFlags();
  readonly powers = standardPowers();
  readonly standardAttributes = new StandardAttributes();
  readonly events = new EventEmitter<WorldEvents>();
  readonly holdings: Holdings = new Holdings(
    () => storedBytes(this),
    (line) => this.log(line),
  );
  /** Each feature that keeps text of its own, such as mail, adds a way to measure it. */
  readonly featureBytes: (() => number)[] = [];
  /** Every open connection, logged in or not, newest first. */
  sessions: readonly Session[] = [];
  /** Every line of output needs its player's connections. Good while `sessions` is the same list. */
  private seating: { readonly of: readonly Session[]; readonly byPlayer: Map<unknown, Session[]> } | undefined =
    undefined;
  /** Set by the game that runs this world. */
  engine!: Engine;
  /** Whoever's command is running, and so the speaker of plain notifications. */
  orator: MushObject | undefined = undefined;
  /** Moves whenever looking an attribute up, or asking who may read it, could give a new answer. */
  attributeEpoch = 0;
  readonly exitWords = new ExitWords();
  readonly mentions = new Mentions(this.objects);
  /** Told of each value that an attribute is given, by whatever compiles code ahead of its use. */
  onValue: ((object: MushObject, attribute: Attribute) => void) | undefined = undefined;
  /** Answers CHANNEL^ lock keys; the chat system replaces it. */
  isOnChannel: (who: MushObject, channel: string, asker: MushObject) => boolean = () => false;
  /** The names of the channels that an object is on, for `examine`; the chat system replaces it. */
  channelsOf: (object: MushObject) => string[] = () => [];
  /** The folder from which the files that options name are found. */
  configFolder = '.';
  /** Which addresses may connect and create, from @sitelock. */
  readonly siteRules = new SiteRules();
  /** Wildcard patterns for the names that players may not take. */
  forbiddenNames: string[] = [];
  /** The heading of WHO's last column. */
  poll = 'Doing';
  /** The messages set by @motd. */
  readonly motd = { connect: '', wizard: '', down: '', full: '' };
  /** Seconds since the epoch. */
  readonly startedAt = now();
  readonly timeline: Timeline;
  /** `#-1`: the enactor of the events that no object has caused. It is garbage, and has no slot. */
  readonly nobody = new MushObject(this, -1);
  /** The last lines of each log, for @log/recall. */
  readonly recentLogs = new Map<LogKind, string[]>();
  /** Where the logs' lines go. A game that is served replaces it. */
  logKeeper: (text: string, kind: LogKind) => void = (text) => this.events.emit('log', text);
  /** Set while something wants the `touch` event, which is too frequent to send to no one. */
  private watched = false;
  private readonly players = new Map<string, MushObject>();
  private readonly playerNames = new Map<MushObject, string[]>();
  /** Garbage, the next to be reused last. */
  private free: MushObject[] = [];

  constructor(readonly config: Config = defaultConfig()) {
    this.timeline = new Timeline(config, this.startedAt);
    this.nobody.name = '';
    (this.events as EventEmitter).on('newListener', (name: string) => {
      this.watched ||= name === 'touch';
    });
    (this.events as EventEmitter).on('removeListener', () => {
      this.watched = this.events.listenerCount('touch') > 0;
    });
  }

  /** Call it before working on the game's text outside a turn of its scheduler, as after an `await`. */
  enter(): void {
    useUnicode(this.isUnicode);
  }

  get god(): MushObject {
    return this.objects[GOD];
  }

  /** The object with this number, unless it is garbage. */
  object(id: number): MushObject | undefined {
    const object = id >= 0 ? this.objects[id] : undefined;
    return object?.type === 'garbage' ? undefined : object;
  }

  /** The record for this number, made (as garbage) if the database is not that large yet. */
  slot(id: number): MushObject {
    while (this.objects.length <= id) this.objects.push(new MushObject(this, this.objects.length));
    return this.objects[id];
  }

  /** Reads `#12` or `#12:created`. The result may be garbage. */
  parseObjid(text: string): MushObject | undefined {
    if (text === '' || text.charCodeAt(0) !== 0x23) return undefined;
    let id = 0;
    let at = 1;
    for (; at < text.length && at < LONGEST_DBREF; at++) {
      const digit = text.charCodeAt(at) - 0x30;
      if (digit < 0 || digit > 9) break;
      id = id * 10 + digit;
    }
    if (at === text.length) return at > 1 && id < this.objects.length ? this.objects[id] : undefined;
    const parts = OBJID.exec(text);
    const object = parts ? this.objects[Number(parts[1])] : undefined;
    return object && (parts?.[2] === undefined || Number(parts[2]) === object.created) ? object : undefined;
  }

  /** The player with this whole name or alias (a leading `*` is allowed) or dbref. */
  player(text: string): MushObject | undefined {
    if (!text.startsWith('#')) return this.players.get(upper(text.startsWith('*') ? text.slice(1) : text));
    const object = this.parseObjid(text);
    return object?.type === 'player' ? object : undefined;
  }

  /** The connections of a player, newest first. */
  sessionsOf(player: MushObject): readonly Session[] {
    if (this.seating?.of !== this.sessions) {
      const byPlayer = new Map<unknown, Session[]>();
      for (const session of this.sessions)
        if (session.player) byPlayer.set(session.player, [...(byPlayer.get(session.player) ?? []), session]);
      this.seating = { of: this.sessions, byPlayer };
    }
    return this.seating.byPlayer.get(player) ?? NO_SESSIONS;
  }

  /** Logs a connection in, or with no player out. */
  seat(session: Session, player: MushObject | undefined): void {
    session.player = player;
    this.seating = undefined;
  }

  leastIdleSession(player: MushObject): Session | undefined {
    return this.sessionsOf(player).toSorted((a, b) => b.lastActive - a.lastActive)[0];
  }

  /** The number that the next new object gets. */
  get nextId(): number {
    return this.free.at(-1)?.id ?? this.objects.length;
  }

  /** The one place that hears of every lasting change to an object. */
  touch(object: MushObject): void {
    if (this.watched) this.events.emit('touch', object);
  }

  log(text: string, kind: LogKind = 'err'): void {
    const recent = this.recentLogs.get(kind) ?? [];
    this.recentLogs.set(kind, recent);
    if (recent.push(text) > RECALLED_LINES) recent.shift();
    this.logKeeper(text, kind);
  }

  /** Rebuilds what is derived from objects' fields. */
  reindex(): void {
    this.free = this.objects.filter((object) => object.type === 'garbage');
    this.mentions.clear();
    this.players.clear();
    this.playerNames.clear();
    for (const object of this.objects) {
      if (object.type === 'garbage') object.owner = this.god;
      this.refreshFlags(object);
      this.indexNames(object);
    }
    this.attributeEpoch++;
  }

  /** Makes an object that is nowhere yet. A player owns itself. */
  create(type: ObjectType, name: string, owner?: MushObject): MushObject {
    const object = this.free.pop() ?? this.slot(this.objects.length);
    object.type = type;
    this.refreshFlags(object);
    const created = now();
    this.update(object, { name, owner: owner ?? object, created, modified: type === 'player' ? 0 : created });
    return object;
  }

  /** Has the next new object take this garbage's number. */
  reuseNext(garbage: MushObject): void {
    const at = this.free.lastIndexOf(garbage);
    if (at >= 0) this.free.splice(at, 1);
    this.free.push(garbage);
  }

  /** Turns an object into garbage. Whatever refers to it must have been dealt with. */
  recycle(object: MushObject): void {
    this.events.emit('destroy', object);
    this.place(object, undefined);
    for (const collection of [object.attributes, object.locks, object.flags, object.powers]) collection.clear();
    object.type = 'garbage';
    this.refreshFlags(object);
    this.update(object, {
      home: undefined,
      link: undefined,
      parent: undefined,
      zone: undefined,
      name: 'Garbage',
      owner: this.god,
      pennies: 0,
      created: 0,
      modified: 0,
      warnings: 0,
    });
    this.free.push(object);
  }

  update(object: MushObject, fields: Fields): void {
    Object.assign(object, fields);
    if ('home' in fields || 'link' in fields || 'parent' in fields || 'zone' in fields)
      this.mentions.noteFields(object);
    if ('name' in fields) this.indexNames(object);
    if ('parent' in fields || 'owner' in fields) this.attributeEpoch++;
    this.touch(object);
  }

  /** Notes that a builder changed the object. */
  markModified(object: MushObject): void {
    if (object.type !== 'player') object.modified = now();
    this.touch(object);
  }

  /** Puts a thing or player in a container, or an exit in its source room. */
  place(object: MushObject, where: MushObject | undefined): void {
    const from = object.location;
    if (from) {
      from.rosterFor(object).remove(object);
      this.touch(from);
    }
    object.location = where;
    if (where) {
      where.rosterFor(object).add(object);
      this.touch(where);
    }
    this.touch(object);
  }

  /** `key` is the flag's canonical name. */
  setFlag(object: MushObject, key: string, on = true): void {
    object.flags[on ? 'add' : 'delete'](key);
    this.refreshFlags(object);
    this.attributeEpoch++;
    this.touch(object);
  }

  setPower(object: MushObject, key: string, on = true): void {
    object.powers[on ? 'add' : 'delete'](key);
    this.attributeEpoch++;
    this.touch(object);
  }

  /** Sets or, without `lock`, removes the lock called `name`. */
  setLock(object: MushObject, name: string, lock: Lock | undefined): void {
    if (lock) object.locks.set(upper(name), lock);
    else object.locks.delete(upper(name));
    if (lock) this.mentions.noteLock(object, lock);
    this.attributeEpoch++;
    this.touch(object);
  }

  /**
   * Sets an attribute, making the branches above it. Without `flags`, one that exists keeps its own
   * and a new one takes the standard ones. Leaves the modification time alone.
   */
  putAttribute(
    object: MushObject,
    name: string,
    value: string,
    owner: MushObject = this.god,
    flags?: number,
  ): Attribute {
    let attribute = object.attributes.get(name);
    if (attribute) {
      if (mayBeTrigger(value) || mayBeTrigger(attribute.value)) object.attributes.noteTriggerChange();
      attribute.assign(value);
      if (owner !== attribute.owner || flags !== undefined)
        this.updateAttribute(object, attribute, flags ?? attribute.flags, owner);
    } else {
      const shared = (flags ?? 0) & ~this.standardAttributes.flagsFor(name) & Attr.noCommand;
      for (const above of branchesOf(name)) {
        const branch =
          object.attributes.get(above) ??
          this.putAttribute(
            object,
            above,
            this.config.empty_attrs ? '' : ' ',
            owner,
            this.standardAttributes.flagsFor(above) | shared,
          );
        branch.flags |= Attr.branch;
      }
      attribute = new Attribute(name, value, (flags ?? this.standardAttributes.flagsFor(name)) & ~Attr.branch, owner);
      object.attributes.set(name, attribute);
      this.attributeEpoch++;
    }
    if (name === 'ALIAS') this.indexNames(object);
    this.onValue?.(object, attribute);
    this.touch(object);
    return attribute;
  }

  updateAttribute(object: MushObject, attribute: Attribute, flags: number, owner = attribute.owner): void {
    attribute.flags = (flags & ~Attr.branch) | (attribute.flags & Attr.branch);
    attribute.owner = owner;
    object.attributes.noteTriggerChange();
    this.attributeEpoch++;
    this.touch(object);
  }

  /** Removes an attribute that has no children. */
  removeAttribute(object: MushObject, name: string): void {
    if (!object.attributes.delete(name)) return;
    const branch = object.attributes.get(branchesOf(name).at(-1) ?? '');
    if (branch && !object.attributes.hasChildren(branch.name)) branch.flags &= ~Attr.branch;
    if (name === 'ALIAS') this.indexNames(object);
    this.attributeEpoch++;
    this.touch(object);
  }

  private refreshFlags(object: MushObject): void {
    object.wizard = object.isGod || object.is('WIZARD');
    object.privileged = object.wizard || object.is('ROYALTY');
    object.halted = object.is('HALT');
    object.debugged = object.is('DEBUG');
    object.watched = object.is('SUSPECT') || object.is('VERBOSE');
    object.restrained = object.is('GAGGED') || object.is('FIXED');
    object.takesCommands = !object.halted && !object.is('NO_COMMAND');
    object.reactsToMessages =
      object.is('PUPPET') || object.is('MONITOR') || object.is('AUDIBLE') || object.is('NOSPOOF');
    object.colorStyle = colorStyleOf(object);
  }

  private indexNames(object: MushObject): void {
    this.exitWords.update(object);
    for (const name of this.playerNames.get(object) ?? []) this.players.delete(name);
    this.playerNames.delete(object);
    if (object.type !== 'player') return;
    const names = [object.name, ...(object.attributes.get('ALIAS')?.value.split(';') ?? [])]
      .map((name) => upper(name.trim()))
      .filter((name, index) => index === 0 || (name !== '' && !this.players.has(name)));
    this.playerNames.set(object, names);
    for (const name of names) this.players.set(name, object);
  }
}
