import { writeFlatfile } from '../../runtime/mush/formats/flatfile/write.ts';
import { freshWorld } from '../../runtime/mush/world/fresh.ts';
import type { MushObject } from '../../runtime/mush/world/object.ts';
import { prose, seeded } from './random.ts';

const ROOM_SIZE = 20;
const RAISE = '$raise * *:think raised[iter(lnum(%0,%1),attrib_set(#%i0/BALANCE,inc(get(#%i0/BALANCE))),,)]';

/** Writes a flatfile at about a kilobyte for each object. `connect one` logs in, and `raise` is as in the MOO. */
export function generateMush(path: string, count: number): void {
  const random = seeded(count);
  const world = freshWorld();
  world.putAttribute(world.god, 'RAISE', RAISE);
  world.setFlag(world.god, 'NO_COMMAND', false);
  let room: MushObject | undefined;
  for (let made = 0; world.objects.length < count; made++) {
    const object = world.create(made % ROOM_SIZE === 0 ? 'room' : 'thing', prose(random, 3), world.god);
    if (object.type === 'room') room = object;
    else {
      world.update(object, { home: room });
      world.place(object, room);
    }
    const attributes = {
      DESCRIBE: prose(random, 60),
      BALANCE: '1000',
      NOTE: prose(random, 12),
      KIND: prose(random, 2),
    };
    for (const [name, value] of Object.entries(attributes)) world.putAttribute(object, name, value);
  }
  writeFlatfile(path, world);
}
