/** Finding the $-commands and ^-listens that a line sets off. */

import { stripMarkup } from '../values/markup.ts';
import { Attr, type Attribute, branchesOf, type Trigger } from '../world/attribute.ts';
import { type HeldAttribute, parentChain } from '../world/attributes.ts';
import { passesLock } from '../world/locks.ts';
import type { MushObject } from '../world/object.ts';
import { type Captured, capture } from '../world/patterns.ts';
import { upper } from '../world/text.ts';
import { attributeEntry, attributeScope, type Entry } from './queue/entry.ts';

export interface Triggered extends HeldAttribute {
  readonly captured: Captured;
}

interface Candidate extends HeldAttribute {
  /** What any text that matches starts with, in capitals. It rules most patterns out at a glance. */
  readonly stem: string;
}

const stemOf = (attribute: Attribute): string =>
  attribute.has(Attr.regexp) ? '' : upper(stripMarkup(attribute.trigger?.pattern ?? '').split(/[*?\\]/, 1)[0]);

const pathOf = ({ name }: Attribute): string[] => [...branchesOf(name), name];

/** The attributes of an object and its parents, nearest first, that are not hidden or switched off. */
function candidates(chain: readonly MushObject[], kind: Trigger['kind']): Candidate[] {
  const [thing] = chain;
  return chain.flatMap((holder, depth) => {
    const flagged = (object: MushObject, name: string, flag: number): boolean =>
      object.attributes.get(name)?.has(flag) ?? false;
    const offers = (object: MushObject, path: string[]): boolean =>
      object === thing || !path.some((step) => flagged(object, step, Attr.noInherit));
    const nearer = chain.slice(0, depth);
    return holder.attributes.triggers().flatMap((attribute) => {
      if (attribute.trigger?.kind !== kind) return [];
      const path = pathOf(attribute);
      const shadowed = nearer.some((object) => object.attributes.has(attribute.name) && offers(object, path));
      const off = path.some((step, index) =>
        [...nearer, holder].some(
          (object) => flagged(object, step, Attr.noCommand) && offers(object, path.slice(0, index + 1)),
        ),
      );
      return shadowed || off || !offers(holder, path) ? [] : [{ holder, attribute, stem: stemOf(attribute) }];
    });
  });
}

interface Known {
  /** Where the candidates came from, and the version of each one's attributes at the time. */
  readonly chain: readonly MushObject[];
  readonly versions: readonly number[];
  readonly candidates: readonly Candidate[];
}

const remembered = { $: new WeakMap<MushObject, Known>(), '^': new WeakMap<MushObject, Known>() };

function isCurrent(known: Known, chain: readonly MushObject[]): boolean {
  if (known.chain.length !== chain.length) return false;
  for (let at = 0; at < chain.length; at++)
    if (known.chain[at] !== chain[at] || known.versions[at] !== chain[at].attributes.version) return false;
  return true;
}

function candidatesOf(thing: MushObject, kind: Trigger['kind']): readonly Candidate[] {
  const chain = thing.parent && (kind === '$' || thing.is('LISTEN_PARENT')) ? parentChain(thing) : [thing];
  let known = remembered[kind].get(thing);
  if (!known || !isCurrent(known, chain)) {
    known = { chain, versions: chain.map(({ attributes }) => attributes.version), candidates: candidates(chain, kind) };
    remembered[kind].set(thing, known);
  }
  return known.candidates;
}

/** The patterns of one kind on `thing` that match `text`. Checks no flags of the object and no locks. */
export function findTriggered(thing: MushObject, kind: Trigger['kind'], text: string, speaker = thing): Triggered[] {
  const possible = candidatesOf(thing, kind);
  const found: Triggered[] = [];
  const bare = possible.length > 0 ? upper(stripMarkup(text)) : '';
  for (const { holder, attribute, stem } of possible) {
    if (!bare.startsWith(stem)) continue;
    if (kind === '^' && !attribute.has(Attr.aaHear) && (speaker === thing) !== attribute.has(Attr.amHear)) continue;
    const captured = capture((attribute.trigger as Trigger).pattern, text, attribute.flags);
    if (captured) found.push({ holder, attribute, captured });
  }
  return found;
}

export const takesCommands = (thing: MushObject): boolean => !thing.halted && !thing.is('NO_COMMAND');

export const passesUseLocks = (who: MushObject, thing: MushObject, kind: Trigger['kind']): boolean =>
  passesLock(who, thing, kind === '$' ? 'Command' : 'Listen') && passesLock(who, thing, 'Use');

export function entryFor(
  thing: MushObject,
  enactor: MushObject,
  { attribute, captured }: Omit<Triggered, 'holder'>,
): Entry {
  const scope = attributeScope(thing, attribute, { args: captured.numbered, namedArgs: captured.named });
  return attributeEntry(thing, enactor, attribute, scope);
}
