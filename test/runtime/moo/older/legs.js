import { writeOlderTextdump } from '../../../../runtime/moo/formats/older/write.ts';
import { writeTextdump } from '../../../../runtime/moo/formats/textdump/write.ts';
import { serverOf } from '../../../../runtime/moo/server/server.ts';
import { openWorld } from '../../../../runtime/worlds/open-world.ts';

/** A server for `relay` that follows `as`, and saves in that server's format or in ours. `report` hears what is lost. */
export const legAs = (as, savesOlder, report) => async (input, output) => {
  const log = (line) => /cannot be (resumed|saved)|INTERNAL/.test(line) && report(line);
  const { world, capture } = await openWorld(input, { as, log });
  const { lifecycle } = serverOf(world);
  const [port] = await lifecycle.open({ ports: [0] });
  await lifecycle.start();
  function stop() {
    const activity = { ...capture(), connections: [] };
    if (savesOlder) writeOlderTextdump(output, world, activity, as).forEach(report);
    else writeTextdump(output, world, activity);
    lifecycle.halt();
  }
  return { port, stop };
};
