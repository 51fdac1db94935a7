/** Finding the $-commands and ^-listens that a line sets off. */

import { stripMarkup } from '../values/markup.ts';
import { rememberingLast } from '../values/remembering.ts';
import { Attr, type Attribute, branchesOf, type Trigger } from '../world/attribute.ts';
import { type HeldAttribute, parentChain } from '../world/attributes.ts';
import { passesLock } from '../world/locks.ts';
import type { MushObject } from '../world/object.ts';
import { type Captured, capture } from '../world/patterns.ts';
import { toCapitals, upper } from '../world/text.ts';
import { attributeEntry, attributeScope, type Entry } from './queue/entry.ts';

export interface Triggered extends HeldAttribute {
  readonly captured: Captured;
}

interface Candidate extends HeldAttribute {
  /** What any text that matches starts with, in capitals. It rules most patterns out at a glance. */
  readonly stem: string;
  /** The stem's first characters as `openingOf` packs them, and the bits that they take. */
  readonly opening: number;
  readonly mask: number;
}

const stemOf = (attribute: Attribute): string =>
  attribute.has(Attr.regexp) ? '' : upper(stripMarkup(attribute.trigger?.pattern ?? '').split(/[*?\\]/, 1)[0]);

const OPENING_LENGTH = 4;
const OPENING_BITS = 7;

/** The first characters of a text in one integer, so that a stem can be ruled out without comparing strings. */
function openingOf(text: string): number {
  let opening = 0;
  for (let at = 0; at < OPENING_LENGTH && at < text.length; at++)
    opening |= (text.charCodeAt(at) & 0x7f) << (at * OPENING_BITS);
  return opening;
}

function candidateOf(holder: MushObject, attribute: Attribute): Candidate {
  const stem = stemOf(attribute);
  const mask = (1 << (Math.min(stem.length, OPENING_LENGTH) * OPENING_BITS)) - 1;
  return { holder, attribute, stem, opening: openingOf(stem), mask };
}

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
      return shadowed || off || !offers(holder, path) ? [] : [candidateOf(holder, attribute)];
    });
  });
}

interface Known {
  /** Where the candidates came from, and the version of each one's attributes at the time. */
  readonly chain: readonly MushObject[];
  readonly versions: readonly number[];
  readonly candidates: readonly Candidate[];
}

const knownCommands = new WeakMap<MushObject, Known>();
const knownListens = new WeakMap<MushObject, Known>();

/** The last of a chain has no one behind it to hide anything from. */
const versionAt = (chain: readonly MushObject[], at: number): number =>
  at === chain.length - 1 ? chain[at].attributes.offerVersion : chain[at].attributes.version;

function isCurrent(known: Known, chain: readonly MushObject[]): boolean {
  if (known.chain.length !== chain.length) return false;
  for (let at = 0; at < chain.length; at++)
    if (known.chain[at] !== chain[at] || known.versions[at] !== versionAt(chain, at)) return false;
  return true;
}

const NO_CANDIDATES: readonly Candidate[] = [];

function candidatesOf(thing: MushObject, kind: Trigger['kind']): readonly Candidate[] {
  const usesParents = thing.parent !== undefined && (kind === '$' || thing.is('LISTEN_PARENT'));
  if (!usesParents && thing.attributes.offerVersion === 0) return NO_CANDIDATES;
  const chain = usesParents ? parentChain(thing) : [thing];
  const byThing = kind === '$' ? knownCommands : knownListens;
  let known = byThing.get(thing);
  if (!known || !isCurrent(known, chain)) {
    known = { chain, versions: chain.map((_, at) => versionAt(chain, at)), candidates: candidates(chain, kind) };
    byThing.set(thing, known);
  }
  return known.candidates;
}

/** One line is offered to many objects in turn. */
const comparable = rememberingLast((text) => toCapitals(stripMarkup(text)));

/** The patterns of one kind on `thing` that match `text`. Checks no flags of the object and no locks. */
export function findTriggered(thing: MushObject, kind: Trigger['kind'], text: string, speaker = thing): Triggered[] {
  const possible = candidatesOf(thing, kind);
  const found: Triggered[] = [];
  if (possible.length === 0) return found;
  const bare = comparable(text);
  const opening = openingOf(bare);
  for (let at = 0; at < possible.length; at++) {
    const candidate = possible[at];
    if ((opening & candidate.mask) !== candidate.opening || !bare.startsWith(candidate.stem)) continue;
    const { holder, attribute } = candidate;
    if (kind === '^' && !attribute.has(Attr.aaHear) && (speaker === thing) !== attribute.has(Attr.amHear)) continue;
    const captured = capture((attribute.trigger as Trigger).pattern, text, attribute.flags);
    if (captured) found.push({ holder, attribute, captured });
  }
  return found;
}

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
