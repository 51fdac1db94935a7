/** PennMUSH's mail file: the aliases, then the messages. */

import { finishSteps, type Steps } from '../../../host/write-in-slices.ts';
import { type Alias, LONGEST_SUBJECT, type Message, postOfficeOf } from '../../features/mail/post-office.ts';
import { parseDate } from '../../functions/time/date-formats.ts';
import { instantOf, LOCAL_ZONE, showTime } from '../../values/calendar.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { converting } from '../converted.ts';
import { type Printer, quoted } from './printer.ts';
import { END_OF_DUMP, type Scanner } from './scanner.ts';

/** The number on the first line says which parts the file has. */
const Has = { subjects: 1, aliases: 2, plainEnd: 4, senderTimes: 8, everything: 15 } as const;
const END_OF_ALIASES = quoted('*** End of MALIAS ***');
const FOLDER_SHIFT = 8;
const FOLDER_BITS = 0xf << FOLDER_SHIFT;

function readAlias(scanner: Scanner, world: World): Alias {
  const owner = world.player(`#${scanner.integer("an alias's owner")}`) ?? world.god;
  const [name, description] = [scanner.string("an alias's name"), scanner.string("an alias's description")];
  const [usableBy, listableBy] = [scanner.integer("an alias's permissions"), scanner.integer("an alias's permissions")];
  const members = [];
  for (let left = scanner.integer("an alias's size"); left > 0; left--) {
    const member = world.player(`#${scanner.integer(`a member of +${name}`)}`);
    if (member) members.push(member);
  }
  return { owner, name, description, usableBy, listableBy, members };
}

function readTime(scanner: Scanner): number {
  const reading = parseDate(scanner.string("a message's date"), new Date());
  return reading === undefined ? now() : instantOf(reading, LOCAL_ZONE);
}

export function readMail(scanner: Scanner, world: World): void {
  converting(world, () => readMessages(scanner, world));
}

function readMessages(scanner: Scanner, world: World): void {
  const office = postOfficeOf(world);
  const parts = scanner.peek() === '+' ? scanner.integer("the mail file's format") : 0;
  if (parts & Has.aliases) {
    for (let left = scanner.integer('the number of aliases'); left > 0; left--)
      office.aliases.push(readAlias(scanner, world));
    scanner.expect(END_OF_ALIASES);
  }
  for (let left = scanner.integer('the number of messages'); left > 0; left--) {
    const [to, sender] = [scanner.integer("a message's recipient"), scanner.integer("a message's sender")];
    const senderCreated = parts & Has.senderTimes ? scanner.integer("its sender's creation time") : 0;
    const time = readTime(scanner);
    const given = parts & Has.subjects ? scanner.string("a message's subject") : undefined;
    const body = scanner.string("a message's text");
    const bits = scanner.integer("a message's status");
    const [subject, marks, folder] = [
      given ?? body.slice(0, LONGEST_SUBJECT),
      bits & ~FOLDER_BITS,
      (bits & FOLDER_BITS) >> FOLDER_SHIFT,
    ];
    const recipient = world.player(`#${to}`);
    if (recipient) office.add(recipient, { sender, senderCreated, time, subject, body, marks, folder });
    else world.log(`${scanner.file}:${scanner.line}: a message to #${to}, who is not a player, is dropped`);
  }
  scanner.expect(parts & Has.plainEnd ? END_OF_DUMP : '*** END OF DUMP ***');
}

function printEach(out: Printer, ...values: (string | number)[]): void {
  for (const value of values) out.line(typeof value === 'string' ? quoted(value) : value);
}

export function printAliases(out: Printer, world: World): void {
  const { aliases } = postOfficeOf(world);
  out.line(`+${Has.everything}`);
  out.line(aliases.length);
  for (const { owner, name, description, usableBy, listableBy, members } of aliases) {
    printEach(out, owner.id, name, description, usableBy, listableBy, members.length);
    for (const { id } of members) out.line(id);
  }
  out.line(END_OF_ALIASES);
}

export type Boxes = readonly (readonly [player: number, messages: readonly Message[]])[];

export const boxesOf = (world: World): Boxes =>
  postOfficeOf(world)
    .everyBox()
    .map(([{ id }, messages]) => [id, messages]);

export function* messageSteps(out: Printer, boxes: Boxes): Steps {
  out.line(boxes.reduce((sum, [, messages]) => sum + messages.length, 0));
  for (const [id, messages] of boxes) {
    for (const { sender, senderCreated, time, subject, body, marks, folder } of messages) {
      printEach(out, id, sender, senderCreated, showTime(time), subject, body, marks | (folder << FOLDER_SHIFT));
      yield;
    }
  }
  out.line(END_OF_DUMP);
}

export function printMail(out: Printer, world: World): void {
  printAliases(out, world);
  finishSteps(messageSteps(out, boxesOf(world)));
}
