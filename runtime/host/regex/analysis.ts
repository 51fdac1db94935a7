/** Facts about a pattern that hold for every subject. */
import { ANYTHING, type CharacterSet } from './sets.ts';
import { childrenOf, LINE_START, type Node, START } from './tree.ts';

const UNBOUNDED = Number.POSITIVE_INFINITY;

export type Widths = readonly [least: number, most: number];

const knownWidths = new WeakMap<Node, Widths>();

/** How many characters a match can span. */
export function widthsOf(node: Node): Widths {
  if (node.kind === 'set') return [1, 1];
  const widths = knownWidths.get(node) ?? measure(node);
  knownWidths.set(node, widths);
  return widths;
}

function measure(node: Node): Widths {
  switch (node.kind) {
    case 'sequence':
      return node.items.map(widthsOf).reduce((a, b) => [a[0] + b[0], a[1] + b[1]], [0, 0]);
    case 'choice':
    case 'conditional':
      return (node.kind === 'choice' ? node.options : [node.yes, node.no])
        .map(widthsOf)
        .reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    case 'repeat': {
      const [least, most] = widthsOf(node.body);
      return [node.min && least * node.min, most && node.max && most * node.max];
    }
    case 'group':
    case 'atomic':
      return widthsOf(node.body);
    default:
      return [0, node.kind === 'backreference' || node.kind === 'call' ? UNBOUNDED : 0];
  }
}

/** The characters that a match can consume first. */
export function firstSet(node: Node): CharacterSet {
  if (node.kind === 'set') return node.set;
  if (node.kind === 'backreference' || node.kind === 'call') return ANYTHING;
  if (node.kind === 'look') return 0n;
  let set = 0n;
  for (const child of childrenOf(node)) {
    set |= firstSet(child);
    if (node.kind === 'sequence' && widthsOf(child)[0] > 0) break;
  }
  return set;
}

/** Sets of which the subject must hold a member each, unless `(*ACCEPT)` ends the match early. */
export function neededSets(node: Node): CharacterSet[] {
  if (node.kind === 'set') return [node.set];
  const isOptional = node.kind === 'repeat' ? node.min === 0 : node.kind === 'look' && node.negated;
  return isOptional || node.kind === 'choice' || node.kind === 'conditional'
    ? []
    : childrenOf(node).flatMap(neededSets);
}

/** Where a match can start; each is stricter than the one before. */
export const Anchor = { NONE: 0, LINE: 1, SUBJECT: 2 } as const;

export function anchorOf(node: Node): number {
  if (node === START) return Anchor.SUBJECT;
  if (node === LINE_START) return Anchor.LINE;
  if (node.kind === 'choice') return node.options.reduce((loosest, option) => Math.min(loosest, anchorOf(option)), 2);
  const opener = node.kind === 'group' ? node.body : node.kind === 'sequence' ? node.items[0] : undefined;
  return opener === undefined ? Anchor.NONE : anchorOf(opener);
}

export function contains(node: Node, test: (inner: Node) => boolean): boolean {
  return test(node) || childrenOf(node).some((child) => contains(child, test));
}

const PLAIN_KINDS = new Set(['set', 'sequence', 'choice', 'repeat', 'group', 'look']);

/** Whether success at a position depends on nothing but the subject: not on captures, nor on the path taken. */
export function isPlain(node: Node): boolean {
  return !contains(node, ({ kind }) => !PLAIN_KINDS.has(kind));
}

const PATH_FREE_KINDS = new Set([...PLAIN_KINDS, 'atomic', 'conditional', 'searchStart', 'keep']);

/** Whether what fails at a place in the pattern and a position in the subject would fail there again. */
export function failsAlike(node: Node): boolean {
  return !contains(node, ({ kind }) => !PATH_FREE_KINDS.has(kind));
}

/** The set of a pattern that opens with `[set]*` or `[set]+`. Having failed once, it fails all along that run. */
export function openingRun(node: Node): CharacterSet {
  if (node.kind === 'group') return openingRun(node.body);
  if (node.kind === 'sequence') return node.items.length > 0 ? openingRun(node.items[0]) : 0n;
  return node.kind === 'repeat' && node.max === UNBOUNDED && node.body.kind === 'set' ? node.body.set : 0n;
}
