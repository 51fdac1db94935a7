/** The `monikers` option: whose monikers show, and where. The bits are PennMUSH's, since old files give a number. */
import { isInteger, words } from './text.ts';

/** A name that stands for several comes before them. */
const BITS = Object.entries({
  alltypes: 0x780,
  players: 0x80,
  things: 0x100,
  rooms: 0x200,
  exits: 0x400,
  everywhere: 0x87f,
  chat: 0x1,
  say: 0x2,
  movement: 0x4,
  look: 0x8,
  unparse: 0x10,
  who: 0x20,
  system: 0x40,
  announcements: 0x800,
});

function bitsOf(list: string, before: number): number {
  const chosen = { on: before, off: 0 };
  for (const word of words(list.toLowerCase())) {
    const start = word.replace(/^!/, '');
    chosen[start === word ? 'on' : 'off'] |= BITS.find(([name]) => start !== '' && name.startsWith(start))?.[1] ?? 0;
  }
  return chosen.on & ~chosen.off;
}

/** The option's value after a setting such as `everywhere !movement`, which adds to it and takes from it. */
export function changeMonikers(value: string, setting: string): string {
  let left = setting === '' || isInteger(setting) ? Number(setting) : bitsOf(setting, bitsOf(value, 0));
  const names: string[] = [];
  for (const [name, bits] of BITS) {
    if ((left & bits) !== bits) continue;
    names.push(name);
    left &= ~bits;
  }
  return names.join(' ');
}
