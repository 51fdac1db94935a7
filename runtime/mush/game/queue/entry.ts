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

/** Most entries are made here, so that V8 sees them all in one shape. */
export function newEntry(
  executor: MushObject,
  enactor: MushObject,
  actions: string,
  scope: Scope,
  code?: ListCode,
  attribute?: Attribute,
): Entry {
  return { executor, enactor, actions, scope, code, attribute };
}

export const attributeEntry = (executor: MushObject, enactor: MushObject, attribute: Attribute, scope: Scope): Entry =>
  newEntry(executor, enactor, actionsOf(attribute), scope, undefined, attribute);

/**
 * `scope` with some of its parts replaced. Scopes are written out in full and never spread: in V8 a spread
 * that adds a field costs more than the rest of a command.
 */
export function scopeWith(scope: Scope, changes: Scope, registers = changes.registers): Scope {
  return {
    args: changes.args ?? scope.args,
    namedArgs: changes.namedArgs ?? scope.namedArgs,
    loop: changes.loop ?? scope.loop,
    switched: changes.switched ?? scope.switched,
    captures: changes.captures ?? scope.captures,
    registers: registers ?? scope.registers,
    origin: changes.origin ?? scope.origin,
    debug: changes.debug ?? scope.debug,
  };
}

/** What an attribute's actions see: `given`, and the attribute's own name and debug flags. */
export function attributeScope(thing: MushObject, attribute: Attribute, given: Scope = {}): Scope {
  const debug = attribute.has(Attr.noDebug) ? false : attribute.has(Attr.debug) || undefined;
  return scopeWith(given, { origin: `${thing}/${attribute.name}`, debug });
}

/** An attribute's actions, without the pattern if it is a $-command or a ^-listen. */
export const actionsOf = (attribute: Attribute): string => attribute.trigger?.action ?? attribute.value;
