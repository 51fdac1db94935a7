/** The tables at the head of a flatfile: flags, powers and standard attributes. */
import { Attr, attributeFlagNames } from '../../world/attribute.ts';
import { type Flag, type FlagTable, permissionNames, typeNames } from '../../world/flag-table.ts';
import { Types } from '../../world/object.ts';
import type { StandardAttribute, StandardAttributes } from '../../world/standard-attributes.ts';
import { upper, words } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import type { Printer } from './printer.ts';
import { keepUnknownFlags, readAttributeFlags, readBits, withUnknownFlags } from './records.ts';
import type { Scanner } from './scanner.ts';

function clear(table: FlagTable | StandardAttributes): void {
  for (const name of table.names()) table.delete(name);
  if ('all' in table && Array.isArray(table.all)) table.all = [];
}

function addAlias<Entry>(
  table: { get(name: string): Entry | undefined; set(name: string, entry: Entry): void },
  name: string,
  alias: string,
): void {
  const entry = table.get(upper(name));
  if (entry && !table.get(upper(alias))) table.set(upper(alias), entry);
}

/** Aliases that are not all capitals, such as `@wall`, are matched without regard to case. */
function readAliases(scanner: Scanner, countLabel: string, add: (name: string, alias: string) => void): void {
  scanner.numberField(countLabel);
  while (scanner.continuesWith('name')) add(scanner.field('name'), scanner.field('alias'));
}

const typesOf = (bits: number): number => (bits === 0 || (bits & 15) === 15 ? Types.any : bits & Types.any);

export function readFlagTable(scanner: Scanner, table: FlagTable): void {
  clear(table);
  scanner.numberField('flagcount');
  while (scanner.continuesWith('name')) {
    const [name, letter] = [scanner.field('name'), scanner.field('letter').slice(0, 1)];
    const [types] = readBits(typeNames, scanner.field('type'));
    const [setBy, unknown] = readBits(permissionNames, scanner.field('perms'));
    const [clearBy] = readBits(permissionNames, scanner.field('negate_perms'));
    keepUnknownFlags(table.define({ name, letter, types: typesOf(types), setBy, clearBy }), unknown);
  }
  readAliases(scanner, 'flagaliascount', (name, alias) => addAlias(table, name, alias));
}

/** Before 1.8.0 permissions were numbers, with the same bits as ours five places up. */
export function readUnlabelledFlagTable(scanner: Scanner, table: FlagTable): void {
  clear(table);
  for (let name = scanner.string('a flag'); name !== 'FLAG ALIASES'; name = scanner.string('a flag')) {
    const letter = scanner.string("a flag's letter").slice(0, 1);
    const [types, setBy, clearBy] = [0, 1, 2].map(() => scanner.integer("a flag's types or permissions"));
    table.define({ name, letter, types: typesOf(types), setBy: (setBy >> 5) & 0xfff, clearBy: (clearBy >> 5) & 0xfff });
  }
  for (let name = scanner.string('a flag'); name !== 'END OF FLAGS'; name = scanner.string('a flag')) {
    addAlias(table, name, scanner.string("a flag's alias"));
  }
}

export function readAttributeTable(scanner: Scanner, table: StandardAttributes): void {
  const unsaved = new Set(table.all().flatMap(({ name, flags }) => (flags & Attr.noDump ? name : [])));
  clear(table);
  scanner.numberField('attrcount');
  while (scanner.continuesWith('name')) {
    const name = upper(scanner.field('name'));
    const [flags, others] = readAttributeFlags(scanner.field('flags'));
    const entry: StandardAttribute = {
      name,
      flags: flags | (unsaved.has(name) ? Attr.noDump : 0),
      creator: scanner.numberField('creator'),
    };
    const data = scanner.field('data');
    if (data !== '' && words(others).includes('enum')) entry.choices = data;
    else if (data !== '' && words(others).includes('limit')) entry.limit = data;
    keepUnknownFlags(entry, others.replace(/\b(?:enum|limit|none)\b/g, '').trim());
    table.set(name, entry);
  }
  readAliases(scanner, 'attraliascount', (name, alias) => addAlias(table, name, alias));
}

/** Gives an older database the flags, powers and attributes that have been added since. */
export function completeTables(world: World, standard: World): void {
  for (const kind of ['flags', 'powers'] as const) {
    const table = world[kind];
    for (const flag of standard[kind].all.filter(({ key }) => !table.get(key))) {
      const letter = table.findLetter(flag.letter, flag.types) ? '' : flag.letter;
      table.define({ ...flag, letter });
      for (const alias of standard[kind].aliasesOf(flag)) addAlias(table, flag.key, alias);
    }
  }
  for (const entry of standard.standardAttributes.all()) {
    if (!world.standardAttributes.get(entry.name)) world.standardAttributes.set(entry.name, entry);
  }
}

function printAliases(out: Printer, countLabel: string, table: FlagTable | StandardAttributes): void {
  const nameOf = (alias: string): string => table.get(alias)?.name ?? '';
  const aliases = table.names().filter((alias) => upper(nameOf(alias)) !== alias);
  out.field(countLabel, aliases.length);
  for (const alias of aliases) {
    out.field(' name', nameOf(alias));
    out.field('  alias', alias);
  }
}

function printFlag(out: Printer, flag: Flag): void {
  out.field(' name', flag.name);
  out.field('  letter', flag.letter);
  out.field('  type', upper(typeNames.names(flag.types)));
  out.field('  perms', withUnknownFlags(flag, permissionNames.names(flag.setBy)));
  out.field('  negate_perms', permissionNames.names(flag.clearBy));
}

export function printTables(out: Printer, world: World): void {
  for (const [heading, table] of [
    ['+FLAGS LIST', world.flags],
    ['+POWER LIST', world.powers],
  ] as const) {
    out.line(heading);
    out.field('flagcount', table.all.length);
    for (const flag of table.all) printFlag(out, flag);
    printAliases(out, 'flagaliascount', table);
  }
  const attributes = world.standardAttributes.all();
  out.line('+ATTRIBUTES LIST');
  out.field('attrcount', attributes.length);
  for (const entry of attributes) {
    const restriction = entry.choices ? 'enum' : entry.limit ? 'limit' : '';
    out.field(' name', entry.name);
    out.field('  flags', withUnknownFlags(entry, `${attributeFlagNames.names(entry.flags)} ${restriction}`.trim()));
    out.dbref('  creator', entry.creator);
    out.field('  data', entry.choices ?? entry.limit ?? '');
  }
  printAliases(out, 'attraliascount', world.standardAttributes);
}
