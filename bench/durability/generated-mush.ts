/** Writes a flatfile of any size, the same each time: a fresh game as the library saves it, and rooms of things. */
import { readFileSync } from 'node:fs';
import { writeAtomically } from '../../runtime/host/write-atomically.ts';
import type * as Library from '../../runtime/index.ts';
import { prose, seeded } from './random.ts';

const [NOTHING, GOD, FIRST_ROOM] = [-1, 1, 3];
const ROOM_SIZE = 20;
const Type = { ROOM: 1, THING: 2 } as const;
const DESCRIPTION_FLAGS = 'no_command visual prefixmatch public nearby';
const RAISE = '$raise * *:think raised[iter(lnum(%0,%1),attrib_set(#%i0/BALANCE,inc(get(#%i0/BALANCE))),,)]';

async function saveFreshGame(path: string): Promise<void> {
  const { openMush }: typeof Library = await import(new URL('../../dist/index.js', import.meta.url).href);
  const mush = await openMush();
  mush.set(GOD, 'RAISE', RAISE);
  mush.type('@set me=!no_command');
  mush.save(path);
  await mush.close();
}

/** The value has no quote or backslash. */
const attribute = (name: string, value: string, flags = ''): string =>
  ` name "${name}"\n  owner #${GOD}\n  flags "${flags}"\n  derefs 0\n  value "${value}"\n`;

/** A room's contents are a chain that runs from its last thing to its first. */
function objectText(id: number, count: number, time: number, random: () => number): string {
  const room = id - ((id - FIRST_ROOM) % ROOM_SIZE);
  const isRoom = id === room;
  const last = Math.min(room + ROOM_SIZE, count) - 1;
  const [name, description, note, kind] = [3, 60, 12, 2].map((words) => prose(random, words));
  return `!${id}
name "${name}"
location #${isRoom ? NOTHING : room}
contents #${isRoom && last > room ? last : NOTHING}
exits #${isRoom ? NOTHING : room}
next #${id > room + 1 ? id - 1 : NOTHING}
parent #${NOTHING}
lockcount 0
owner #${GOD}
zone #${NOTHING}
pennies 0
type ${isRoom ? Type.ROOM : Type.THING}
flags ""
powers ""
warnings ""
created ${time}
modified ${time}
attrcount 4
${attribute('BALANCE', '1000')}${attribute('DESCRIBE', description, DESCRIPTION_FLAGS)}\
${attribute('KIND', kind)}${attribute('NOTE', note)}`;
}

/** An object takes about a kilobyte. `connect one` logs in, and `raise` is as in the MOO. */
export async function generateMush(path: string, count: number): Promise<void> {
  await saveFreshGame(path);
  const fresh = readFileSync(path, 'latin1').replace(`\n~${FIRST_ROOM}\n`, `\n~${Math.max(count, FIRST_ROOM)}\n`);
  const objectsEnd = fresh.indexOf('***END OF DUMP***');
  const random = seeded(count);
  const time = Math.floor(Date.now() / 1000);
  writeAtomically(path, (write) => {
    const print = (text: string): void => write(Buffer.from(text, 'latin1'));
    print(fresh.slice(0, objectsEnd));
    for (let room = FIRST_ROOM; room < count; room += ROOM_SIZE) {
      const ids = Array.from({ length: Math.min(ROOM_SIZE, count - room) }, (_, offset) => room + offset);
      print(ids.map((id) => objectText(id, count, time, random)).join(''));
    }
    print(fresh.slice(objectsEnd));
  });
}
