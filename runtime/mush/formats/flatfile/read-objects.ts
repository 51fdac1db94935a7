/** Objects as flatfiles hold them, with labels (1.8.0 and later) or without (1.7.7). */

import { type ObjectType, Types } from '../../world/object.ts';
import { showWarnings } from '../../world/warnings.ts';
import { Feature } from './format.ts';
import { blankRecord, NOTHING, type ReadRecord } from './records.ts';
import type { Scanner } from './scanner.ts';

/** In the file, lists are chains through `next`, and two fields mean something else for each type. */
export interface ChainedRecord {
  readonly record: ReadRecord;
  readonly chain: Record<'location' | 'contents' | 'exits' | 'next', number>;
}

const TYPES = new Map(Object.entries(Types).map(([name, bit]) => [bit as number, name as ObjectType]));

function typeOf(scanner: Scanner, bits: number): ObjectType {
  const type = (bits & Types.any) === Types.any ? undefined : TYPES.get(bits & Types.any);
  return type ?? scanner.fail(`${bits} is not a type of object`);
}

function begin(scanner: Scanner, id: number): ChainedRecord {
  const chain = { location: NOTHING, contents: NOTHING, exits: NOTHING, next: NOTHING };
  return { record: blankRecord(id, scanner.file, scanner.line), chain };
}

function readLocks(scanner: Scanner, { locks }: ReadRecord): void {
  while (scanner.continuesWith('type')) {
    const [name, creator, flags] = [scanner.field('type'), scanner.numberField('creator'), scanner.field('flags')];
    if (scanner.continuesWith('derefs')) scanner.field('derefs');
    const named = /^\d+$/.test(flags) ? namesOfBits(Number(flags), OLD_LOCK_FLAGS) : flags;
    locks.push({ name, creator, flags: named, key: scanner.field('key') });
  }
}

function readAttributes(scanner: Scanner, { attributes }: ReadRecord): void {
  while (scanner.continuesWith('name')) {
    const [name, owner, flags] = [scanner.field('name'), scanner.numberField('owner'), scanner.field('flags')];
    scanner.field('derefs');
    attributes.push({ name, owner, flags, value: scanner.field('value') });
  }
}

export function readLabelledObject(scanner: Scanner, id: number): ChainedRecord {
  const { record, chain } = begin(scanner, id);
  let typed = false;
  while (scanner.peek() !== '!' && scanner.peek() !== '*') {
    const label = scanner.label(`the rest of #${id}`);
    const value = scanner.value();
    switch (label) {
      case 'name':
      case 'flags':
      case 'powers':
      case 'warnings':
        record[label] = value;
        break;
      case 'location':
      case 'contents':
      case 'exits':
      case 'next':
        chain[label] = scanner.toInteger(value, label);
        break;
      case 'parent':
      case 'owner':
      case 'zone':
      case 'pennies':
      case 'created':
      case 'modified':
        record[label] = scanner.toInteger(value, label);
        break;
      case 'type':
        record.type = typeOf(scanner, scanner.toInteger(value, label));
        typed = true;
        break;
      case 'lockcount':
        readLocks(scanner, record);
        break;
      case 'attrcount':
        readAttributes(scanner, record);
        break;
      default:
        scanner.fail(`#${id} has a field called ${JSON.stringify(label.slice(0, 40))}, which objects do not have`);
    }
  }
  if (!typed) scanner.fail(`#${id} has no type`, record.line);
  return { record, chain };
}

/** From the lowest bit up; a dash is a bit that no longer means anything. */
const OLD_LOCK_FLAGS = 'visual no_inherit wizard locked no_clone'.split(' ');
const OLD_ATTRIBUTE_FLAGS =
  `- internal wizard - locked no_command mortal_dark no_inherit no_clone visual regexp case safe
  - - - - - - - - prefixmatch veiled debug nearby public - noname nospace amhear aahear`.split(/\s+/);

const namesOfBits = (bits: number, names: readonly string[]): string =>
  names.filter((name, place) => name !== '-' && bits & (1 << place)).join(' ');

export function readUnlabelledObject(scanner: Scanner, id: number, features: number): ChainedRecord {
  const { record, chain } = begin(scanner, id);
  const number = (name: string): number => scanner.integer(`the ${name} of #${id}`);
  record.name = scanner.string(`the name of #${id}`);
  for (const name of ['location', 'contents', 'exits', 'next'] as const) chain[name] = number(name);
  record.parent = number('parent');
  scanner.numberField('lockcount');
  readLocks(scanner, record);
  for (const name of ['owner', 'zone', 'pennies'] as const) record[name] = number(name);
  record.type = typeOf(scanner, number('type'));
  for (const name of ['flags', 'powers'] as const) record[name] = scanner.string(`the ${name} of #${id}`);
  if (!(features & Feature.noChannelBits)) number('channels');
  if (features & Feature.warnings) record.warnings = showWarnings(number('warnings'));
  if (features & Feature.times)
    [record.created, record.modified] = [number('creation time'), number('modification time')];
  while (scanner.peek() === ']') {
    const [, name, owner, flags] =
      /^\]([^^]+)\^(-?\d+)\^(\d+)/.exec(scanner.text('an attribute')) ?? scanner.fail('expected ]NAME^owner^flags');
    record.attributes.push({
      name,
      owner: Number(owner),
      flags: namesOfBits(Number(flags), OLD_ATTRIBUTE_FLAGS),
      value: scanner.string(`the value of ${name}`),
    });
  }
  scanner.expect('<');
  return { record, chain };
}

export function unchain(objects: readonly ChainedRecord[]): ReadRecord[] {
  const next = new Map(objects.map(({ record, chain }) => [record.id, chain.next]));
  // Each link is followed once, so that a damaged chain cannot loop.
  const follow = (first: number): number[] => {
    const members = [];
    for (let id = first; next.has(id); ) {
      members.push(id);
      const after = next.get(id) as number;
      next.delete(id);
      id = after;
    }
    return members;
  };
  return objects.map(({ record, chain }) => {
    const { type } = record;
    record.contents = follow(chain.contents);
    if (type === 'room') record.exits = follow(chain.exits);
    else record.location = type === 'exit' ? chain.exits : chain.location;
    record.link = type === 'room' || type === 'exit' ? chain.location : chain.exits;
    return record;
  });
}
