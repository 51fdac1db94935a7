/** What a game has otherwise than a tree, when nothing says which of the two has changed. */
import { basename } from 'node:path';
import { type ReadRecord, recordOf } from '../formats/flatfile/records.ts';
import type { Source } from '../formats/tree/files.ts';
import { commandsOf } from '../formats/tree/scripts.ts';
import { hasLeftTrace, SETS_ATTRIBUTE } from '../formats/tree/scripts-run.ts';
import { matchOne } from '../world/match.ts';
import { upper, words } from '../world/text.ts';
import type { World } from '../world/world.ts';

/** Such as `#12/DESCRIBE` or `#12's name`. What only the game has, and where things are, is not listed. */
export function differencesOfObject(world: World, written: ReadRecord): string[] {
  const object = world.object(written.id);
  if (object === undefined) return [];
  const live = recordOf(object);
  const flags = words(upper(live.flags));
  const fields = Object.entries({
    name: written.name === live.name,
    parent: written.parent === live.parent,
    flags: words(upper(written.flags)).every((flag) => flags.includes(flag)),
    locks: written.locks.every(({ name, key }) =>
      live.locks.some((lock) => upper(lock.name) === upper(name) && lock.key === key),
    ),
  });
  const attributes = written.attributes.filter(
    ({ name, value }) => object.attributes.get(upper(name))?.value !== value,
  );
  return [
    ...fields.flatMap(([field, isSame]) => (isSame ? [] : `${object}'s ${field}`)),
    ...attributes.map(({ name }) => `${object}/${upper(name)}`),
  ];
}

/** The places of the lines that the game does not seem to have had. */
export function differencesOfScript(world: World, script: Source): string[] {
  const differs = (line: string): boolean => {
    const [, name, target, value] = SETS_ATTRIBUTE.exec(line) ?? [];
    const live = name === undefined ? undefined : matchOne(world.god, target)?.attributes.get(upper(name));
    return live === undefined ? hasLeftTrace(world, line) === false : live.value !== value;
  };
  return commandsOf(script).flatMap(({ number, text }) => (differs(text) ? `${basename(script.path)}:${number}` : []));
}
