import { leadingInteger } from '../../values/numbers.ts';
import { Attr, isAttributeName } from '../../world/attribute.ts';
import { ownAttribute } from '../../world/attributes.ts';
import type { MushObject } from '../../world/object.ts';
import { isInteger } from '../../world/text.ts';

/** A counter kept in an attribute: how many lists wait on it or, below zero, how many notifications are in hand. */
export interface Semaphore {
  readonly object: MushObject;
  readonly name: string;
}

const FLAGS = Attr.locked | Attr.noInherit | Attr.noClone | Attr.noDump;

/** Whether the attribute is a counter already, or could become one without harm. */
export function isUsable({ object, name }: Semaphore): boolean {
  const attribute = ownAttribute(object, name);
  if (attribute)
    return attribute.owner.isGod && attribute.flags === FLAGS && (attribute.value === '' || isInteger(attribute.value));
  const { standardAttributes, config } = object.world;
  const standard = standardAttributes.resolve(name);
  return standard
    ? standard.name === 'SEMAPHORE'
    : isAttributeName(name) && object.attributes.size < config.max_attrs_per_obj;
}

/** Adds to the count and gives the new one. At zero the attribute goes away. */
export function adjust({ object, name }: Semaphore, change: number): number {
  const count = leadingInteger(object.attributes.get(name)?.value ?? '') + change;
  if (object.type === 'garbage') return 0;
  if (count === 0 && !object.attributes.get(name)?.has(Attr.branch)) object.world.removeAttribute(object, name);
  else object.world.putAttribute(object, name, String(count), object.world.god, FLAGS);
  return count;
}
