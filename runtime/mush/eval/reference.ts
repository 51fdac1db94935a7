import { HotCache } from '../../host/hot-cache.ts';
import { stripMarkup } from '../values/markup.ts';
import { clip } from '../values/value.ts';
import type { Attribute } from '../world/attribute.ts';
import { canReadAttribute, findAttribute } from '../world/attributes.ts';
import { matchOrTell } from '../world/match.ts';
import type { MushObject } from '../world/object.ts';
import { controls, sameOwner, seesAll } from '../world/permissions.ts';
import { upper } from '../world/text.ts';
import type { Ufun } from './ufun.ts';

const MOST_REFERENCES = 20_000;
const LONGEST_KEPT = 200;

/** With its `#`, a dbref is seldom longer than this. */
const LONGEST_DBREF = 12;

function isFixedName(name: string): boolean {
  if (name.length < 2 || name.length > LONGEST_DBREF) return false;
  if (name.charCodeAt(0) !== 0x23) return name === 'me';
  for (let at = 1; at < name.length; at++) if ((name.charCodeAt(at) ^ 0x30) > 9) return false;
  return true;
}

/** `object/attribute` or `attribute`, split once, with the outcome of its last lookup. */
export class Reference {
  /** Undefined for the executor. */
  private objectName: string | undefined;
  readonly name: string;
  /** These three are the outcome of `resolve`. */
  thing: MushObject | undefined = undefined;
  attribute: Attribute | undefined = undefined;
  isReadable = false;
  /** The attribute as code to call, once that has been found to be allowed. */
  ufun: Ufun | undefined = undefined;
  private asker: MushObject | undefined = undefined;
  private epoch = -1;
  /** Whether the object's name means the same wherever things move. */
  private readonly isFixed: boolean;

  constructor(written: string, hasObject = true) {
    const text = stripMarkup(written);
    const slash = hasObject ? text.indexOf('/') : -1;
    this.objectName = slash < 0 ? undefined : text.slice(0, slash);
    this.name = upper(text.slice(slash + 1));
    this.isFixed = this.objectName === undefined || isFixedName(this.objectName);
  }

  /** Makes it mean the same attribute of another object, if that is named by `me` or a dbref. */
  aimAt(objectName: string): boolean {
    if (objectName === this.objectName) return true;
    if (!isFixedName(objectName)) return false;
    this.objectName = objectName;
    this.asker = undefined;
    return true;
  }

  /** Whether the last outcome is sure to hold for `who`. */
  holdsFor(who: MushObject): boolean {
    return this.asker === who && this.epoch === who.world.attributeEpoch;
  }

  /** Looks the attribute up for `who`, who is told if there is no such object. */
  resolve(who: MushObject): this {
    if (this.holdsFor(who)) return this;
    const { objectName } = this;
    const thing = objectName === undefined ? who : matchOrTell(who, objectName);
    const attribute = thing && findAttribute(thing, this.name);
    // Locks can run softcode that uses this reference, so nothing is stored until they are done.
    const isReadable = attribute !== undefined && canReadAttribute(who, thing as MushObject, attribute);
    this.objectName = objectName;
    this.thing = thing;
    this.attribute = attribute;
    this.isReadable = isReadable;
    this.ufun = undefined;
    // Anyone else's right to read can hang on locks and on where things are.
    const isLasting = this.isFixed && thing && (seesAll(who) || (sameOwner(who, thing) && controls(who, thing)));
    this.asker = isLasting ? who : undefined;
    this.epoch = who.world.attributeEpoch;
    return this;
  }
}

/** The references that were computed while running, by their text. */
export class References {
  private readonly withObject = new HotCache<string, Reference>(MOST_REFERENCES);
  private readonly own = new HotCache<string, Reference>(MOST_REFERENCES);

  /** Without `hasObject`, a slash is part of the attribute's name. */
  get(written: string, hasObject = true): Reference {
    const known = hasObject ? this.withObject : this.own;
    let reference = known.get(written);
    if (!reference) {
      reference = new Reference(written, hasObject);
      if (written.length <= LONGEST_KEPT) known.set(written, reference);
    }
    return reference;
  }
}

/** The text of the attribute that a reference has just been resolved to, if there is one that may be read. */
export const textFound = ({ attribute, isReadable }: Reference): string | undefined =>
  attribute !== undefined && isReadable ? clip(attribute.value) : undefined;
