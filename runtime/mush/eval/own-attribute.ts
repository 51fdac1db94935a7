import { Errors } from '../values/errors.ts';
import { clip } from '../values/value.ts';
import { Attribute } from '../world/attribute.ts';
import { canReadAttribute } from '../world/attributes.ts';
import type { MushObject } from '../world/object.ts';
import type { Frame } from './frame.ts';
import { Reference } from './reference.ts';

/** What `v()` gives for an attribute of the executor. */
export function readOwnAttribute(executor: MushObject, reference: Reference): string {
  const { attribute, isReadable } = reference.resolve(executor);
  if (attribute) return isReadable ? clip(attribute.value) : Errors.attributePermission;
  const standard = executor.world.standardAttributes.resolve(reference.name);
  const mayKnow =
    !standard || canReadAttribute(executor, executor, new Attribute(standard.name, '', standard.flags, executor));
  return mayKnow ? '' : Errors.attributePermission;
}

/** One `v()` in compiled code. */
export class OwnAttribute {
  private readonly reference: Reference;

  constructor(name: string) {
    this.reference = new Reference(name, false);
  }

  read(frame: Frame): string {
    return readOwnAttribute(frame.executor, this.reference);
  }
}
