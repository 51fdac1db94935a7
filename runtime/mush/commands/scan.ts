import { scanObject } from '../actions/scan.ts';
import { commandGroup } from '../game/declare.ts';
import { showObject } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';

export const scanning = commandGroup('Looking', {
  '@scan': {
    usage: 'command',
    summary: 'Lists the $-commands that a line would set off.',
    switches: 'room self zone globals',
    restrict: 'nogagged',
    run({ who, left, switches }) {
      const here = who.location;
      if (!here) return 'Sorry, you are in an invalid location.';
      if (left === '') return 'What command do you want to scan for?';
      const wants = (part: string): boolean => switches.size === 0 || switches.has(part);
      const one = (label: string, thing: MushObject): void => {
        const found = scanObject(who, who, thing, left);
        if (found.length > 0) notify(who, `${label}${showObject(who, thing)}  [${found.length}: ${found.join(' ')}]`);
      };
      const contentsOf = (heading: string, place: MushObject): void => {
        notify(who, `Matches on ${heading}:`);
        for (const thing of place.contents) one('', thing);
      };
      const zone = (found: MushObject | undefined, roomHeading: string, label: string): void => {
        if (found?.type === 'room') contentsOf(roomHeading, found);
        else if (found) one(`Matched ${label}: `, found);
      };
      if (wants('room')) {
        contentsOf('contents of this room', here);
        one('Matched here: ', here);
      }
      if (wants('self')) {
        contentsOf('carried objects', who);
        one('Matched self: ', who);
      }
      if (wants('zone') && here !== who.zone) {
        zone(here.zone, 'zone master room of location', 'zone of location');
        if (who.zone !== here.zone) zone(who.zone, 'personal zone master room', 'personal zone');
      }
      const master = who.world.object(who.world.config.master_room);
      if (wants('globals') && master && ![here, here.zone, who.zone].includes(master))
        contentsOf('objects in the Master Room', master);
    },
  },
});
