/** What `--unicode` can make ambiguous in a MOO: names that differed only in the case of letters beyond ASCII. */
import { excerpt, type LoadSettings, loading, noteDoubt } from '../../host/text/conversion.ts';
import { isAscii } from '../../host/text/utf8.ts';
import { worldText } from '../../host/text/world-text.ts';
import {
  EMPTY_MAP,
  foldCase,
  type MooMap,
  mapGet,
  mapSet,
  type Obj,
  toArray,
  toLiteral,
  type Value,
} from '../values/index.ts';
import { lineage } from '../world/record.ts';
import type { World } from '../world/world.ts';

/** A saved key that has come to equal an earlier one is given a number, so that its value is not lost. */
function distinctKey(map: MooMap, key: Value, place: string): Value {
  if (!worldText.isUnicode || typeof key !== 'string' || isAscii(key) || mapGet(map, key) === undefined) return key;
  let number = 2;
  while (mapGet(map, `${key} (${number})`) !== undefined) number++;
  noteDoubt(place, `the map key ${excerpt(key)} equals another now, so " (${number})" was added to it`);
  return `${key} (${number})`;
}

/** A saved map, from its keys and values in turn. `place` is for the report. */
export function savedMap(members: readonly Value[], place: string): MooMap {
  let map = EMPTY_MAP;
  for (let i = 0; i < members.length; i += 2) map = mapSet(map, distinctKey(map, members[i], place), members[i + 1]);
  return map;
}

function notePlayers(world: World): void {
  const players = new Map<string, Obj>();
  for (const player of toArray(world.players) as Obj[]) {
    const name = player.record?.name ?? '';
    if (isAscii(name)) continue;
    const earlier = players.get(foldCase(name));
    if (earlier) noteDoubt(toLiteral(player), `the name ${excerpt(name)} equals that of ${toLiteral(earlier)} now`);
    else players.set(foldCase(name), player);
  }
}

function noteProperties(world: World): void {
  for (const record of world.records()) {
    for (const definition of record.definitions) {
      if (isAscii(definition.name)) continue;
      const all = lineage(record).flatMap(({ definitions }) => definitions);
      const rival = all.slice(all.indexOf(definition) + 1).find(({ key }) => key === definition.key);
      if (!rival) continue;
      const names = `${excerpt(definition.name)} and ${excerpt(rival.name)}`;
      noteDoubt(toLiteral(record.self), `the properties ${names} have one name now; rename one`);
    }
  }
}

/** As `loading`, with those names in the report. */
export function loadingMoo<Loaded extends { readonly world: World }>(
  settings: LoadSettings,
  load: () => Loaded,
): Loaded {
  return loading(settings, () => {
    const loaded = load();
    if (settings.isConverting) for (const note of [notePlayers, noteProperties]) note(loaded.world);
    return loaded;
  });
}
