import { Attr, type Attribute } from './attribute.ts';
import { findAttribute } from './attributes.ts';
import { styledName } from './names.ts';
import { notifyAll, notifyPlace } from './notify.ts';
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

/** The usual trio: DROP, ODROP and ADROP. */
export const verb = (name: string): Deed => ({ self: name, others: `O${name}`, action: `A${name}` });

/** Tells `target` something on behalf of `source`. */
export function notifyFrom(source: MushObject, target: MushObject, text: string): void {
  notifyAll([target], text, { speaker: source, spoofed: true });
}

/** Shows and runs a deed, and says whether the object had any of its attributes. */
export function perform(actor: MushObject, thing: MushObject, deed: Deed): boolean {
  const { engine } = actor.world;
  const evaluate = (attribute: Attribute): string =>
    engine[deed.withRegisters ? 'consult' : 'call'](thing, attribute, actor, deed.args ?? []);
  const place = deed.place ?? actor.location;
  const own = place && deed.self ? findAttribute(thing, deed.self) : undefined;
  if (place) notifyFrom(thing, actor, own ? evaluate(own) : (deed.selfText ?? ''));
  const watched = place !== undefined && !isDark(actor);
  const theirs = watched && deed.others ? findAttribute(thing, deed.others) : undefined;
  const text = theirs ? evaluate(theirs) : deed.othersText;
  if (watched && text) {
    const name = theirs?.has(Attr.noName) ? '' : styledName(actor, 'movement') + (theirs?.has(Attr.noSpace) ? '' : ' ');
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
  const stem = `${upper(lock)}_LOCK\``;
  const deed = name ? verb(name) : { self: `${stem}FAILURE`, others: `${stem}OFAILURE`, action: `${stem}AFAILURE` };
  return perform(actor, thing, { ...deed, selfText, place });
}
