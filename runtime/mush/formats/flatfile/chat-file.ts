/** PennMUSH's chat file: the channels, with their locks and members. */
import { Channel, LOCK_KINDS, type LockKind, lockNameOf, Status } from '../../features/chat/channel.ts';
import { channelsOf } from '../../features/chat/channels.ts';
import { showTime } from '../../values/calendar.ts';
import type { World } from '../../world/world.ts';
import { converting } from '../converted.ts';
import type { Printer } from './printer.ts';
import { idOf, keyText, readKey } from './records.ts';
import { END_OF_DUMP, type Scanner } from './scanner.ts';

const WITH_BUFFERS = 1;

const labelOf = (kind: LockKind): string => (kind === 'mod' ? 'modify' : kind);

/** Before 1.8.0 only the keys had labels. */
function readChannel(scanner: Scanner, world: World, format: number | undefined): Channel {
  const text = (label: string): string => (format === undefined ? scanner.string(label) : scanner.field(label));
  const number = (label: string): number => scanner.toInteger(text(label), label);
  const [name, description, flags] = [text('name'), text('description'), number('flags')];
  const channel = new Channel(name, world.object(number('creator')) ?? world.god, flags, number('cost'));
  channel.description = description;
  if ((format ?? 0) & WITH_BUFFERS) {
    channel.recall.resize(Math.max(0, Math.min(number('buffer'), 1000)));
    channel.mogrifier = world.object(number('mogrifier'));
  }
  const readLock = (kind: LockKind | undefined): void => {
    if (!kind) scanner.fail('this is not a lock that channels have');
    const key = scanner.field('key');
    if (key !== '' && key !== keyText(undefined)) channel.locks.set(kind, readKey(key, lockNameOf(kind)));
  };
  if (format === undefined) LOCK_KINDS.forEach(readLock);
  while (scanner.continuesWith('lock')) {
    const label = scanner.field('lock');
    readLock(LOCK_KINDS.find((kind) => labelOf(kind) === label));
  }
  for (let left = number('users'); left > 0; left--) {
    const [who, status, title] = [world.object(number('dbref')), number('flags'), text('title')];
    // A gag lasts until its owner disconnects, which a restart counts as.
    if (who && !channel.member(who)) Object.assign(channel.join(who), { status: status & ~Status.gag, title });
  }
  return channel;
}

export function readChat(scanner: Scanner, world: World): void {
  converting(world, () => readChannels(scanner, world));
}

function readChannels(scanner: Scanner, world: World): void {
  const format =
    scanner.peek() === '+' ? scanner.toInteger(scanner.text('+V').slice(2), "the chat file's format") : undefined;
  if (format !== undefined) scanner.field('savedtime');
  const count = format === undefined ? scanner.integer('the number of channels') : scanner.numberField('channels');
  for (let left = count; left > 0; left--) channelsOf(world).add(readChannel(scanner, world, format));
  scanner.expect(END_OF_DUMP);
}

export function printChat(out: Printer, world: World, savedAt: number): void {
  const { all } = channelsOf(world);
  out.line(`+V${WITH_BUFFERS}`);
  out.field('savedtime', showTime(savedAt, true));
  out.field('channels', all.length);
  for (const channel of all) {
    out.field(' name', channel.name);
    out.field('  description', channel.description);
    out.field('  flags', channel.flags);
    out.dbref('  creator', channel.owner.id);
    out.field('  cost', channel.cost);
    out.field('  buffer', channel.recall.blocks);
    out.dbref('  mogrifier', idOf(channel.mogrifier));
    for (const kind of LOCK_KINDS) {
      out.field('  lock', labelOf(kind));
      out.field('  key', keyText(channel.locks.get(kind)));
    }
    out.field('  users', channel.members.length);
    for (const { who, status, title } of channel.members) {
      out.dbref('   dbref', who.id);
      out.field('    flags', status);
      out.field('    title', title);
    }
  }
  out.line(END_OF_DUMP);
}
