import { effort } from '../values/effort.ts';
import { remembering } from '../values/remembering.ts';
import { Attr, type Attribute, branchesOf } from './attribute.ts';
import {
  canReadAttribute,
  type HeldAttribute,
  isPublicAttribute,
  locateAttribute,
  ownAttribute,
  parentChain,
} from './attributes.ts';
import type { MushObject } from './object.ts';
import { upper } from './text.ts';

export interface Search {
  /** Also those that the object inherits from its parents. */
  readonly inherited?: boolean;
  /** Only those that anyone may read. */
  readonly publicOnly?: boolean;
}

/** A regular expression backtracks, so it is used only within these. */
const MOST_NATIVE_STARS = 2;
const LONGEST_NATIVE_NAME = 64;

function stepAsRegex(step: string): string {
  if (step[0] === '*') return step.length > 1 ? '[^]*' : '[^`]*';
  return step === '?'
    ? '[^`]'
    : `\\u${step
        .charCodeAt(step.length - 1)
        .toString(16)
        .padStart(4, '0')}`;
}

/** `*` and `?` stay within one level of the tree; `**` crosses levels. */
function nameMatcher(pattern: string): (name: string) => boolean {
  const steps = pattern.match(/\*+|\\?./gs) ?? [];
  const stem = /^[^*?\\]*(?=\*$)/.exec(pattern)?.[0];
  if (stem !== undefined) return (name) => name.startsWith(stem) && !name.includes('`', stem.length);
  const isSimple =
    steps.length <= LONGEST_NATIVE_NAME && steps.filter((step) => step[0] === '*').length <= MOST_NATIVE_STARS;
  const native = isSimple ? new RegExp(`^${steps.map(stepAsRegex).join('')}$`) : undefined;
  const fixedSteps = steps.filter((step) => step[0] !== '*');
  const last = steps.at(-1) ?? '*';
  const ending = last[0] === '*' || last === '?' ? '' : last.slice(-1);
  return (name) => {
    if (name.length < fixedSteps.length || !name.endsWith(ending)) return false;
    if (native && name.length <= LONGEST_NATIVE_NAME) return native.test(name);
    // reached[n]: the steps so far can match the first n characters. No pattern takes more than steps × length.
    let reached = new Uint8Array(name.length + 1).fill(1, 0, 1);
    for (const step of steps) {
      if (!effort.spend(name.length)) return false;
      const next = new Uint8Array(name.length + 1);
      const star = step[0] === '*';
      next[0] = star ? reached[0] : 0;
      for (let at = 0; at < name.length; at++) {
        const fits = star || step === '?' ? name[at] !== '`' || step.length > 1 : name[at] === step.at(-1);
        next[at + 1] = star ? reached[at + 1] | (fits ? next[at] : 0) : fits ? reached[at] : 0;
      }
      if (!next.includes(1)) return false;
      reached = next;
    }
    return reached[name.length] === 1;
  };
}

/** The one name that a pattern spells, or else its test of names. */
const readPattern = remembering((pattern) => {
  const isName = /^(?:\\.|[^*?\\])+$/s.test(pattern) && !pattern.endsWith('`');
  return isName ? upper(pattern.replace(/\\(.)/gs, '$1')) : nameMatcher(upper(pattern.replace(/^$|`$/, '$&*')));
});

const treeOrders = new WeakMap<readonly Attribute[], readonly Attribute[]>();

/** Each root followed by all its descendants. */
function inTreeOrder(attributes: readonly Attribute[]): Attribute[] {
  const keyed = attributes.map((attribute) => ({ attribute, key: attribute.name.replace('`', '\0') }));
  return keyed.sort((a, b) => (a.key < b.key ? -1 : 1)).map(({ attribute }) => attribute);
}

function matchesInOrder({ attributes }: MushObject, matches: (name: string) => boolean): Attribute[] {
  const isWanted = ({ name }: Attribute): boolean => matches(name);
  if (!attributes.isSorted) {
    // Code that adds an attribute and then lists a few must not pay for sorting them all.
    const found = [...attributes.values()].filter(isWanted);
    if (found.length * 8 < attributes.size) return inTreeOrder(found);
  }
  const sorted = attributes.sorted();
  if (!attributes.hasBranches) return sorted.filter(isWanted);
  let ordered = treeOrders.get(sorted);
  if (!ordered) {
    ordered = inTreeOrder(sorted);
    treeOrders.set(sorted, ordered);
  }
  return ordered.filter(isWanted);
}

/** The attributes of `object` that `who` may read and whose names match a wildcard pattern or pass a test. */
export function searchAttributes(
  who: MushObject,
  object: MushObject,
  pattern: string | ((name: string) => boolean),
  search: Search = {},
): HeldAttribute[] {
  const readable = ({ holder, attribute }: HeldAttribute): boolean =>
    search.publicOnly ? isPublicAttribute(holder, attribute) : canReadAttribute(who, holder, attribute);
  const wanted = typeof pattern === 'string' ? readPattern(pattern) : pattern;
  if (typeof wanted === 'string') {
    const attribute = ownAttribute(object, wanted);
    const held = search.inherited ? locateAttribute(object, wanted) : attribute && { holder: object, attribute };
    return held && readable(held) ? [held] : [];
  }

  const found: HeldAttribute[] = [];
  const holders = search.inherited ? parentChain(object) : [object];
  for (let depth = 0; depth < holders.length; depth++) {
    const holder = holders[depth];
    const unavailable = ({ name }: Attribute): boolean =>
      holders.some((nearer, index) => index < depth && nearer.attributes.has(name)) ||
      [name, ...branchesOf(name)].some((step) => holder.attributes.get(step)?.has(Attr.noInherit));
    for (const attribute of matchesInOrder(holder, wanted)) {
      // Whoever asked for them goes on to read each value.
      if (!effort.spend(attribute.value.length)) return found;
      if (depth > 0 && unavailable(attribute)) continue;
      const held = { holder, attribute };
      if (readable(held)) found.push(held);
    }
  }
  return found;
}
