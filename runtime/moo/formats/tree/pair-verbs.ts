import { foldCase } from '../../values/index.ts';
import type { VerbArguments } from '../../world/verbs.ts';

type Heading = VerbArguments & { readonly names: string };

/** From the closest likeness to the loosest: verbs may share their names, and may gain or lose one. */
const LIKENESSES: ((verb: Heading) => string)[] = [
  ({ names, dobj, preposition, iobj }) => `${dobj} ${preposition} ${iobj} ${foldCase(names)}`,
  ({ names }) => foldCase(names),
  ({ names }) => foldCase(names).trim().split(' ', 1)[0].replaceAll('*', ''),
];

/** For each of `left`, the one of `right` that is the same verb in another version of their object, if there is one. */
export function pairVerbs<Left extends Heading, Right extends Heading>(
  left: readonly Left[],
  right: readonly Right[],
): Map<Left, Right> {
  const pairs = new Map<Left, Right>();
  const free = new Set(right);
  for (const likeness of LIKENESSES) {
    const candidates = new Map<string, Right[]>();
    for (const verb of free) candidates.set(likeness(verb), [...(candidates.get(likeness(verb)) ?? []), verb]);
    for (const verb of left) {
      const partner = pairs.has(verb) ? undefined : candidates.get(likeness(verb))?.shift();
      if (partner === undefined) continue;
      pairs.set(verb, partner);
      free.delete(partner);
    }
  }
  return pairs;
}
