/** Writes a database that PennMUSH opens. */
import { gzipSync } from 'node:zlib';
import { writeAtomically } from '../../../host/write-atomically.ts';
import { showTime } from '../../values/calendar.ts';
import { Types } from '../../world/object.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { printChat } from './chat-file.ts';
import { CURRENT_FEATURES, CURRENT_VERSION, Feature, headerNumber } from './format.ts';
import { printMail } from './mail-file.ts';
import { Printer } from './printer.ts';
import { printQueue } from './queue-file.ts';
import { NOTHING, type ObjectRecord, recordOf } from './records.ts';
import { END_OF_DUMP } from './scanner.ts';
import { printTables } from './tables.ts';

function printObject(out: Printer, record: ObjectRecord, next: number): void {
  const { type, location, link, locks, attributes } = record;
  out.line(`!${record.id}`);
  out.field('name', record.name);
  out.dbref('location', type === 'room' || type === 'exit' ? link : location);
  out.dbref('contents', record.contents[0] ?? NOTHING);
  out.dbref('exits', type === 'room' ? (record.exits[0] ?? NOTHING) : type === 'exit' ? location : link);
  out.dbref('next', next);
  out.dbref('parent', record.parent);
  out.field('lockcount', locks.length);
  for (const lock of locks) {
    out.field(' type', lock.name);
    out.dbref('  creator', lock.creator);
    out.field('  flags', lock.flags);
    out.field('  derefs', 0);
    out.field('  key', lock.key);
  }
  out.dbref('owner', record.owner);
  out.dbref('zone', record.zone);
  out.field('pennies', record.pennies);
  out.field('type', Types[type]);
  for (const name of ['flags', 'powers', 'warnings', 'created', 'modified'] as const) out.field(name, record[name]);
  out.field('attrcount', attributes.length);
  for (const attribute of attributes) {
    out.field(' name', attribute.name);
    out.dbref('  owner', attribute.owner);
    out.field('  flags', attribute.flags);
    out.field('  derefs', 0);
    out.field('  value', attribute.value);
  }
}

export function printHead(out: Printer, world: World, savedAt: number, features = CURRENT_FEATURES): void {
  out.line(`+V${headerNumber(features)}`);
  out.field('dbversion', CURRENT_VERSION);
  out.field('savedtime', showTime(savedAt, true));
  printTables(out, world);
}

/** Objects, mail, channels and the queue go in one file, so that one rename saves them all or none. */
export function printFlatfile(out: Printer, world: World, savedAt = now()): void {
  const next = new Int32Array(world.objects.length).fill(NOTHING);
  for (const { contents, exits } of world.objects) {
    for (const list of [contents, exits]) for (let at = 1; at < list.length; at++) next[list[at - 1].id] = list[at].id;
  }
  printHead(out, world, savedAt, CURRENT_FEATURES | Feature.withMailAndChat);
  out.line(`~${world.objects.length}`);
  for (const object of world.objects)
    if (object.type !== 'garbage') printObject(out, recordOf(object), next[object.id]);
  out.line(END_OF_DUMP);
  printMail(out, world);
  printChat(out, world, savedAt);
  printQueue(out, world);
}

/** A name that ends in `.gz` is compressed. */
export function writeFlatfile(path: string, world: World): void {
  writeAtomically(path, (write) => {
    // A gzip file may be a series of members, which keeps the memory for a large world small.
    const out = new Printer(path.endsWith('.gz') ? (chunk) => write(gzipSync(chunk, { level: 3 })) : write);
    printFlatfile(out, world);
    out.flush();
  });
}
