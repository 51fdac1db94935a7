/** Finding a match with V8's `RegExp`, which cannot be interrupted, on subjects too short for it to take long. */
import { contains, isPlain, widthsOf } from './analysis.ts';
import { AT_BOUNDARY } from './parse-pcre.ts';
import { type CharacterSet, fillTable, WIDE } from './sets.ts';
import { childrenOf, END, type Node, START } from './tree.ts';

/** A few milliseconds. */
export const MOST_NATIVE_STEPS = 4_000_000;
/** V8's compiler takes long over big patterns. */
const MOST_NODES = 400;

/** Whether JavaScript finds the same match. It treats a repeat that matches nothing differently. */
export function suitsNative(root: Node): boolean {
  let nodes = 0;
  const differs = (node: Node) => ++nodes > MOST_NODES || (node.kind === 'repeat' && widthsOf(node.body)[0] === 0);
  return !contains(root, differs) && isPlain(root);
}

/** Bounds on the ways in which a node can match at one position, and on the steps it takes to try them all. */
type Cost = readonly [ways: number, steps: number];

const followedBy = (a: Cost, b: Cost): Cost => [a[0] * b[0], a[1] + a[0] * b[1]];

function costOf(node: Node, length: number): Cost {
  const inner = childrenOf(node).map((child) => costOf(child, length));
  if (node.kind === 'choice') return inner.reduce((a, b) => [a[0] + b[0], a[1] + b[1]]);
  const [ways, steps] = inner.reduce(followedBy, [1, 1]);
  if (node.kind === 'look') return [1, node.behind ? steps * (widthsOf(node.body)[1] + 1) : steps];
  if (node.kind !== 'repeat') return [ways, steps];
  const rounds = Math.min(node.max, length + 1);
  const paths = ways === 1 ? rounds + 1 : ways ** (rounds + 1);
  return [node.min === node.max && ways === 1 ? 1 : paths, paths * steps];
}

/** The length, a power of two or else -1, up to which a whole search takes at most that many steps. */
export function longestWithin(root: Node, steps: number): number {
  let longest = -1;
  for (let length = 4; (length + 1) * costOf(root, length)[1] <= steps; length *= 2) longest = length;
  return longest;
}

const unit = (code: number): string => `\\u${code.toString(16).padStart(4, '0')}`;

function setSource(set: CharacterSet): string {
  const members = new Uint8Array(WIDE + 1);
  fillTable(set, members, 0);
  let source = '';
  for (let first = members.indexOf(1), last = 0; first >= 0; first = members.indexOf(1, last + 1)) {
    for (last = first; members[last + 1]; ) last++;
    source += `${unit(first)}-${unit(last === WIDE ? 0xffff : last)}`;
  }
  return `[${source}]`;
}

const ASSERTIONS = new Map([
  [START, '^'],
  [END, '$'],
  [AT_BOUNDARY, '\\b'],
]);

function sourceOf(node: Node, captures: boolean): string {
  const assertion = ASSERTIONS.get(node);
  if (assertion) return assertion;
  if (node.kind === 'set') return setSource(node.set);
  const inner = childrenOf(node)
    .map((child) => sourceOf(child, captures))
    .join(node.kind === 'choice' ? '|' : '');
  if (node.kind === 'look') return `(?${node.behind ? '<' : ''}${node.negated ? '!' : '='}${inner})`;
  if (node.kind === 'group' && captures) return `(${inner})`;
  if (node.kind !== 'repeat') return `(?:${inner})`;
  return `(?:${inner}){${node.min},${Number.isFinite(node.max) ? node.max : ''}}${node.lazy ? '?' : ''}`;
}

/** Without `captures`, the backtracker finds the groups once the start of the match is known. */
export function toRegExp(root: Node, captures = false): RegExp {
  return new RegExp(sourceOf(root, captures), 'g');
}

/** Whether JavaScript finds the same groups. It numbers them in order, and forgets them at each round of a repeat. */
export function capturesAlike(root: Node): boolean {
  let next = 1;
  const isGroup = ({ kind }: Node): boolean => kind === 'group';
  const differs = (node: Node): boolean =>
    node.kind === 'group'
      ? node.number !== next++
      : (node.kind === 'look' || (node.kind === 'repeat' && node.max !== 1)) && contains(node, isGroup);
  return !contains(root, differs);
}
