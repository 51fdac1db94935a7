/** Reads PennMUSH's database. */
import { World } from '../../world/world.ts';
import { converting } from '../converted.ts';
import { assemble } from './assemble.ts';
import { readChat } from './chat-file.ts';
import { CURRENT_VERSION, Feature, featuresOf } from './format.ts';
import { readMail } from './mail-file.ts';
import { readQueue } from './queue-file.ts';
import { type ChainedRecord, readLabelledObject, readUnlabelledObject, unchain } from './read-objects.ts';
import type { ReadRecord } from './records.ts';
import { END_OF_DUMP, Scanner } from './scanner.ts';
import { completeTables, readAttributeTable, readFlagTable, readUnlabelledFlagTable } from './tables.ts';

function readHeader(scanner: Scanner): { features: number; version: number } {
  const [, header] =
    /^\+V(-?\d{1,10})$/.exec(scanner.text('+V')) ?? scanner.fail('a flatfile starts with +V and a number');
  const features = featuresOf(Number(header));
  if (Number(header) >= 0 && Number(header) < 256) scanner.fail('this is a chat file, not the database');
  if (!(features & Feature.namedFlags && features & Feature.namedPowers))
    scanner.fail('this database holds its flags or powers as numbers; have PennMUSH 1.8 open and save it once');
  const version = features & Feature.versioned ? scanner.numberField('dbversion') : 0;
  if (version > CURRENT_VERSION)
    scanner.fail(`dbversion ${version} is newer than ${CURRENT_VERSION}, the last that can be read`);
  if (features & Feature.labels) scanner.field('savedtime');
  return { features, version };
}

/** Reads up to the end of the objects. The tables go straight into `world`. */
export function readDatabase(scanner: Scanner, world: World): { records: ReadRecord[]; features: number } {
  const { features, version } = readHeader(scanner);
  const labelled = (features & Feature.labels) !== 0;
  const readFlags = labelled ? readFlagTable : readUnlabelledFlagTable;
  const objects: ChainedRecord[] = [];
  for (let line = scanner.text(END_OF_DUMP); line !== END_OF_DUMP; line = scanner.text(END_OF_DUMP)) {
    if (line[0] === '!') {
      const id = scanner.toInteger(line.slice(1), "an object's number");
      objects.push(labelled ? readLabelledObject(scanner, id) : readUnlabelledObject(scanner, id, features));
    } else if (line.startsWith('+F')) readFlags(scanner, world.flags);
    else if (line.startsWith('+P')) readFlags(scanner, world.powers);
    else if (line.startsWith('+A')) readAttributeTable(scanner, world.standardAttributes);
    else if (line[0] !== '~') scanner.fail(`expected a table, an object or ${END_OF_DUMP}`);
  }
  if (version < CURRENT_VERSION) completeTables(world, new World());
  const records = unchain(objects);
  for (const record of features & Feature.hearConnect ? [] : records) {
    if (record.type === 'player') record.flags = record.flags.replace(/\bMONITOR\b/, 'HEAR_CONNECT');
  }
  return { records, features };
}

/** Fills an empty world. The result says whether the file held the mail and the channels too. */
export function readFlatfile(bytes: Buffer, file: string, world: World): boolean {
  return converting(world, () => readSections(new Scanner(bytes, file), file, world));
}

function readSections(scanner: Scanner, file: string, world: World): boolean {
  const { records, features } = readDatabase(scanner, world);
  assemble(world, records, file);
  if (!(features & Feature.withMailAndChat) || scanner.peek() === '') return false;
  readMail(scanner, world);
  readChat(scanner, world);
  readQueue(scanner, world);
  return true;
}
