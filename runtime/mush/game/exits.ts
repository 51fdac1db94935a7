import { type Found, Match, match } from '../world/match.ts';
import { type MushObject, Types } from '../world/object.ts';
import { upper } from '../world/text.ts';

/** `toward north`, `2nd door` and `#12` can mean an exit that has no such name. */
const INDIRECT = /^(?:TOWARD$|[\d#])/;

function firstWord(name: string): string {
  const trimmed = name.trim();
  const space = trimmed.indexOf(' ');
  return upper(space < 0 ? trimmed : trimmed.slice(0, space));
}

/** Every command might be an exit, so the first words of their names are kept for each list of exits. */
const firstWords = new WeakMap<readonly MushObject[], { readonly epoch: number; readonly words: Set<string> }>();

function mayName(exits: readonly MushObject[], name: string): boolean {
  if (exits.length === 0) return false;
  const epoch = exits[0].world.exitNameEpoch;
  let known = firstWords.get(exits);
  if (known?.epoch !== epoch) {
    const names = exits.flatMap((exit) => `${exit.name};${exit.attributes.get('ALIAS')?.value ?? ''}`.split(';'));
    known = { epoch, words: new Set(names.map(firstWord)) };
    firstWords.set(exits, known);
  }
  const word = firstWord(name);
  return known.words.has(word) || INDIRECT.test(word);
}

/** The exit called `name` in `who`'s room; `also` adds the zone's or the master room's. */
export function matchExit(who: MushObject, name: string, also = 0): Found {
  const place = who.type === 'room' ? who : who.location;
  if (also === 0 && place && !mayName(place.exits, name)) return undefined;
  return match(who, name, Match.exits | Match.english | Match.typeOnly | also, Types.exit);
}
