import type { Attribute } from './attribute.ts';
import type { MushObject } from './object.ts';
import type { Session } from './session.ts';

/**
 * How the world runs softcode. The evaluator and the queue are built on the world, so the world
 * knows them only by this interface.
 */
export interface Engine {
  /** Evaluates `attribute` as `thing`, with registers of its own and no permission check. */
  call(thing: MushObject, attribute: Attribute, enactor: MushObject, args?: readonly string[]): string;
  /** Like `call`, for a lock: it reads the registers, and by default the arguments, of the code that is running. */
  consult(thing: MushObject, attribute: Attribute, enactor: MushObject, args?: readonly string[]): string;
  /** Queues `thing`'s attribute called `name` as an action list; false if it has none. */
  trigger(thing: MushObject, name: string, enactor: MushObject, args?: readonly string[]): boolean;
  /** Queues the ^-patterns of `thing` that match what `speaker` made it hear. */
  overhear(thing: MushObject, speaker: MushObject, message: string): void;
  /** Queues the event handler's attribute for `name`, such as OBJECT`CREATE. The game itself is no enactor. */
  event(name: string, enactor: MushObject | undefined, ...args: string[]): boolean;
  /** Whether `who` passes the restrictions of the command called `name`. */
  mayUse(who: MushObject, name: string): boolean;
}

/** Things that happen to objects, for the parts of the game that keep data about them (mail, channels, the queue). */
export interface WorldEvents {
  /** Any lasting change to the object. */
  touch: [object: MushObject];
  /** The tables of flags, powers or standard attributes changed. */
  tables: [];
  playerCreated: [player: MushObject];
  /** Just before the object becomes garbage. */
  destroy: [object: MushObject];
  /** `first` and `last` say whether the player has no other connection. */
  connect: [player: MushObject, session: Session, first: boolean];
  disconnect: [player: MushObject, session: Session, last: boolean];
}
