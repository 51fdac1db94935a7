import type { Captures, Frame, Loop, Switched } from '../../eval/frame.ts';
import type { Registers } from '../../eval/registers.ts';
import type { Value } from '../../values/value.ts';
import { Attr, type Attribute } from '../../world/attribute.ts';
import type { MushObject } from '../../world/object.ts';
import type { Task } from './task.ts';

/** What an action list can see besides the objects involved. */
export interface Scope {
  readonly args?: readonly Value[];
  readonly namedArgs?: ReadonlyMap<string, string>;
  readonly loop?: Loop;
  readonly switched?: Switched;
  readonly captures?: Captures;
  /** Its own copy. Inline lists share their parent's instead. */
  readonly registers?: Registers;
  /** `#12/ATTRIBUTE`, when it comes from one. */
  readonly origin?: Frame['origin'];
  readonly debug?: boolean;
}

/** A compiled action list. */
export type ListCode = (task: Task) => void;

/** An action list that has not started. Without `code` and `attribute`, which only save time, it is plain data. */
export interface Entry {
  readonly executor: MushObject;
  readonly enactor: MushObject;
  /** By default, the enactor. */
  readonly caller?: MushObject;
  readonly actions: string;
  readonly scope: Scope;
  /** One command as a player would type it: `;` separates nothing, and `&attribute` does not evaluate its value. */
  readonly typed?: boolean;
  /** An event's commands are kept out of the command log, which would set off the next LOG`CMD. */
  readonly isEvent?: boolean;
  /** Does what `actions` say, if they were compiled as part of another list. */
  readonly code?: ListCode;
  /** Where `actions` are stored, if they are. */
  readonly attribute?: Attribute;
}

type Writable<Shape> = { -readonly [Key in keyof Shape]: Shape[Key] };

/** Most entries are made here, so that V8 sees them all in one shape. */
export function newEntry(
  executor: MushObject,
  enactor: MushObject,
  actions: string,
  scope: Scope,
  code?: ListCode,
  attribute?: Attribute,
): Entry {
  return { executor, enactor, caller: undefined, actions, scope, typed: false, isEvent: false, code, attribute };
}

/** A line that a player has typed. */
export function typedEntry(player: MushObject, line: string): Entry {
  const entry: Writable<Entry> = newEntry(player, player, line, EMPTY_SCOPE);
  entry.typed = true;
  return entry;
}

export const attributeEntry = (executor: MushObject, enactor: MushObject, attribute: Attribute, scope: Scope): Entry =>
  newEntry(executor, enactor, actionsOf(attribute), scope, undefined, attribute);

/** Scopes are written out in full and never spread, so that V8 sees them all in one shape. */
function newScope(
  args?: Scope['args'],
  namedArgs?: Scope['namedArgs'],
  registers?: Registers,
  origin?: Scope['origin'],
  debug?: boolean,
): Writable<Scope> {
  return { args, namedArgs, loop: undefined, switched: undefined, captures: undefined, registers, origin, debug };
}

export const EMPTY_SCOPE: Scope = newScope();

/** All that `frame` sees, for a list inside the one that is running. The caller may add a loop or a switch. */
export function scopeWithin(frame: Frame, registers: Registers | undefined): Writable<Scope> {
  const scope = newScope(frame.args, frame.namedArgs, registers, frame.origin, frame.debug);
  scope.loop = frame.loop;
  scope.switched = frame.switched;
  scope.captures = frame.captures;
  return scope;
}

/** What an attribute's actions see: `given`, and the attribute's own name and debug flags. */
export function attributeScope(
  thing: MushObject,
  attribute: Attribute,
  given: Pick<Scope, 'args' | 'namedArgs' | 'registers' | 'debug'> = EMPTY_SCOPE,
): Scope {
  const debug = attribute.has(Attr.noDebug) ? false : attribute.has(Attr.debug) || given.debug;
  return newScope(given.args, given.namedArgs, given.registers, `${thing.dbref}/${attribute.name}`, debug);
}

/** An attribute's actions, without the pattern if it is a $-command or a ^-listen. */
export const actionsOf = (attribute: Attribute): string => attribute.trigger?.action ?? attribute.value;
