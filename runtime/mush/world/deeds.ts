import { remembering } from '../values/remembering.ts';
import { Attr, type Attribute } from './attribute.ts';
import { findAttribute } from './attributes.ts';
import { movingName } from './names.ts';
import { notifyAll, notifyPlace, showSimply } from './notify.ts';
import type { MushObject } from './object.ts';
import { isDark } from './permissions.ts';
import { upper } from './text.ts';

/** What is shown and run when someone does something to an object. The first three name its attributes. */
export interface Deed {
  readonly self?: string;
  readonly others?: string;
  readonly action?: string;
  /** Shown when the object lacks the attribute. */
  readonly selfText?: string;
  readonly othersText?: string;
  /** Where the onlookers are; by default, with the actor. */
  readonly place?: MushObject;
  readonly args?: readonly string[];
  /** Seen rather than heard, so that interact locks do not apply. */
  readonly seen?: boolean;
  /** The messages can read the registers of the code that is running. */
  readonly withRegisters?: boolean;
}

const trioOf = remembering((name) => ({ self: name, others: `O${name}`, action: `A${name}` }));

/** A deed with the usual trio of attributes: DROP, ODROP and ADROP. V8 is slow to spread, so it is written out. */
export function verb(name: string, details: Omit<Deed, 'self' | 'others'> = {}): Deed {
  const { self, others, action } = trioOf(name);
  const { selfText, othersText, place, args, seen, withRegisters } = details;
  return { self, others, action: details.action ?? action, selfText, othersText, place, args, seen, withRegisters };
}

/** The same, where the actor is told nothing. */
export function unfeltVerb(name: string): Deed {
  const { others, action } = trioOf(name);
  return { others, action };
}

function wording(
  actor: MushObject,
  thing: MushObject,
  attribute: Attribute,
  { withRegisters, args = [] }: Deed,
): string {
  const { engine } = actor.world;
  return withRegisters ? engine.consult(thing, attribute, actor, args) : engine.call(thing, attribute, actor, args);
}

/** Tells `target` something on behalf of `source`. */
export function notifyFrom(source: MushObject, target: MushObject, text: string): void {
  if (!showSimply(target, text)) notifyAll([target], text, { speaker: source, spoofed: true });
}

/** Shows and runs a deed, and says whether the object had any of its attributes. */
export function perform(actor: MushObject, thing: MushObject, deed: Deed): boolean {
  const { engine } = actor.world;

  const place = deed.place ?? actor.location;
  const own = place && deed.self ? findAttribute(thing, deed.self) : undefined;
  if (place) notifyFrom(thing, actor, own ? wording(actor, thing, own, deed) : (deed.selfText ?? ''));
  const watched = place !== undefined && !isDark(actor);
  const theirs = watched && deed.others ? findAttribute(thing, deed.others) : undefined;
  const text = theirs ? wording(actor, thing, theirs, deed) : deed.othersText;
  if (watched && text) {
    const name = theirs?.has(Attr.noName) ? '' : movingName(actor) + (theirs?.has(Attr.noSpace) ? '' : ' ');
    notifyPlace(place, name + text, { speaker: actor, except: [actor, thing], heard: !deed.seen });
  }
  const acted = deed.action ? engine.trigger(thing, deed.action, actor, deed.args) : false;
  return acted || own !== undefined || theirs !== undefined;
}

const FAILURES = new Map(Object.entries({ Basic: 'FAILURE', Enter: 'EFAIL', Use: 'UFAIL', Leave: 'LFAIL' }));

/** Shows and runs what `thing` has for those who fail a lock. */
export function failLock(
  actor: MushObject,
  thing: MushObject,
  lock: string,
  selfText = '',
  place?: MushObject,
): boolean {
  const name = FAILURES.get(lock);
  if (name) return perform(actor, thing, verb(name, { selfText, place }));
  const stem = `${upper(lock)}_LOCK\``;
  return perform(actor, thing, {
    self: `${stem}FAILURE`,
    others: `${stem}OFAILURE`,
    action: `${stem}AFAILURE`,
    selfText,
    place,
  });
}
