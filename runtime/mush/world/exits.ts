import { findAttribute } from './attributes.ts';
import type { MushObject } from './object.ts';

/** Where `exit` takes `who`, who typed `typed` to use it. */
export function exitDestination(who: MushObject, exit: MushObject, typed = ''): MushObject | undefined {
  if (exit.link !== 'variable') return exit.link === 'home' ? who.home : exit.link;
  const attribute = findAttribute(exit, 'DESTINATION') ?? findAttribute(exit, 'EXITTO');
  const found = attribute && exit.world.parseObjid(exit.world.engine.call(exit, attribute, who, [typed]));
  return found?.type === 'garbage' ? undefined : found;
}
