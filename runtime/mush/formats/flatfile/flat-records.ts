/** An object's record as one list of items, for a `Shelf`. */
import type { AttributeRecord, ObjectRecord } from './records.ts';

const FIELDS = [
  'id',
  'name',
  'type',
  'owner',
  'location',
  'link',
  'parent',
  'zone',
  'pennies',
  'created',
  'modified',
  'warnings',
  'flags',
  'powers',
  'contents',
  'exits',
  'locks',
] as const satisfies readonly (keyof ObjectRecord)[];

/** Most objects have no contents, exits or locks, and so leave nothing of their own behind. */
const NONE: readonly never[] = [];

const BLANK = Object.fromEntries([...FIELDS, 'attributes'].map((field) => [field, undefined]));

export function flattened(record: ObjectRecord): unknown[] {
  const items: unknown[] = [];
  for (const field of FIELDS) {
    const item = record[field];
    items.push(Array.isArray(item) && item.length === 0 ? NONE : item);
  }
  for (const { name, owner, flags, value } of record.attributes) items.push(name, owner, flags, value);
  return items;
}

export function unflattened(items: unknown[]): ObjectRecord {
  const attributes: AttributeRecord[] = [];
  for (let at = FIELDS.length; at < items.length; at += 4)
    attributes.push({
      name: items[at],
      owner: items[at + 1],
      flags: items[at + 2],
      value: items[at + 3],
    } as AttributeRecord);
  const record: Partial<Record<keyof ObjectRecord, unknown>> = { ...BLANK, attributes };
  for (let at = 0; at < FIELDS.length; at++) record[FIELDS[at]] = items[at];
  return record as ObjectRecord;
}
