import type { Attribute } from './attribute.ts';
import type { MushObject } from './object.ts';
import type { Session } from './session.ts';

/**
 * How the world runs softcode. The evaluator and the queue are built on the world, so the world
 * knows them only by this interface.
 */
export interface Engine {
  /** Evaluates `attribute` as `thing`, with registers and function limits of its own and no permission check. */
  call(thing: MushObject, attribute: Attribute, enactor: MushObject, args?: readonly string[]): string;
  /** Like `call`, for a lock: it reads the registers, and by default the arguments, of the code that is running. */
  consult(thing: MushObject, attribute: Attribute, enactor: MushObject, args?: readonly string[]): string;
  /** Like `call`, for descriptions and formats: it shares the registers of the code that is running, and `enactor` is the caller. */
  show(thing: MushObject, attribute: Attribute, enactor: MushObject, args?: readonly string[]): string;
  /** Runs `action` with a fresh set of registers for `show` to share, as if `who` had typed `command`. */
  asIfTyped(who: MushObject, command: string, action: () => void): void;
  /** Queues an action list. */
  enqueue(executor: MushObject, enactor: MushObject, actions: string): void;
  /** Drops the queued actions of an object, or of all that a player owns, and tells the owner. */
  halt(object: MushObject): void;
  /** Queues `thing`'s attribute called `name` as an action list; false if it has none. */
  trigger(thing: MushObject, name: string, enactor: MushObject, args?: readonly string[]): boolean;
  /** Queues the ^-patterns of `thing` that match what `speaker` made it hear. */
  overhear(thing: MushObject, speaker: MushObject, message: string): void;
  /** Queues the event handler's attribute for `name`, such as OBJECT`CREATE. Without an enactor, `%#` is `#-1`. */
  event(name: string, enactor: MushObject | undefined, ...args: string[]): boolean;
  /** Whether `who` passes the restrictions of the command called `name`. If `noisy`, they are told why not. */
  mayUse(who: MushObject, name: string, noisy?: boolean): boolean;
}

/** Things that happen to objects, for the parts of the game that keep data about them (mail, channels, the queue). */
export interface WorldEvents {
  /** Any lasting change to the object. */
  touch: [object: MushObject];
  /** The tables of flags, powers or standard attributes changed. */
  tables: [];
  /** A line for the server's log. */
  log: [text: string];
  /** The configuration has been read again, by a reboot or a signal. */
  configured: [];
  /** A connection has been let in, or has ended. */
  opened: [session: Session];
  closed: [session: Session, reason: string];
  /** The server has closed every connection, and nothing more will run. */
  stopped: [];
  playerCreated: [player: MushObject];
  /** Just before the object becomes garbage. */
  destroy: [object: MushObject];
  /** A player's arrival or departure is being made known: `text` is `has connected.` or the like. */
  announce: [player: MushObject, text: string];
  /** `first` and `last` say whether the player has no other connection. */
  connect: [player: MushObject, session: Session, first: boolean];
  disconnect: [player: MushObject, session: Session, last: boolean];
}
