/** Reads an object's file. Its lines look like commands, but they only describe: nothing is run. */
import { readScript } from '../../../../compiler/softcode/script/index.ts';
import { collectInputError, InputError } from '../../../host/read-text.ts';
import { isLatin1 } from '../../../host/text/utf8.ts';
import { admitted } from '../../../host/text/world-text.ts';
import { isAttributeName } from '../../world/attribute.ts';
import { parseStoredKey } from '../../world/lock-keys.ts';
import { STANDARD_LOCKS } from '../../world/lock-types.ts';
import { GOD, type ObjectType } from '../../world/object.ts';
import { splitOnce, upper, words } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { type AttributeRecord, blankRecord, type LockRecord, NOTHING, type ReadRecord } from '../flatfile/records.ts';
import {
  evaluateText,
  HEADER,
  LATEST_OBJECT_FORMAT,
  NOTE,
  OBJECT_FORMAT,
  usualAttributeFlags,
  usualLockFlags,
} from './object-format.ts';

const TYPES = ['room', 'thing', 'exit', 'player'];
const COMMAND = /^(\S+)[ \t]+([^\s=/]+)(?:\/([^\s=]+))?[ \t]*=[ \t]*(.*)$/s;
const REFERENCES = new Map<string, 'owner' | 'location' | 'link' | 'parent' | 'zone'>([
  ['@CHOWN', 'owner'],
  ['@TELEPORT', 'location'],
  ['@TEL', 'location'],
  ['@LINK', 'link'],
  ['@PARENT', 'parent'],
  ['@CHZONE', 'zone'],
]);
const LISTS = new Map<string, 'flags' | 'powers' | 'warnings'>([
  ['@SET', 'flags'],
  ['@POWER', 'powers'],
  ['@WARNINGS', 'warnings'],
]);

/** Applies a list such as `visual !safe`. */
function changed(list: string, changes: string): string {
  const names = new Map(words(list).map((name) => [upper(name), name]));
  for (const word of words(changes)) {
    if (word[0] === '!') names.delete(upper(word.slice(1)));
    else names.set(upper(word), word);
  }
  return [...names.values()].join(' ');
}

class ObjectReader {
  line = 0;
  readonly lines = new Map<string, number>();
  readonly attributes = new Map<string, AttributeRecord>();
  readonly locks = new Map<string, LockRecord>();

  constructor(
    private readonly world: World,
    private readonly record: ReadRecord,
  ) {}

  read(text: string): void {
    const [, note, value = ''] = NOTE.exec(text) ?? [];
    // That note has done its work when the file was read.
    if (note === 'utf8') return;
    if (note) this.note(note, value);
    else this.command(text);
  }

  private fail(reason: string): never {
    throw new InputError(this.record.file, this.line, reason);
  }

  private dbref(text: string): number {
    return /^#\d{1,9}$/.test(text) ? Number(text.slice(1)) : this.fail(`expected a dbref such as #12, not "${text}"`);
  }

  private attribute(name: string): AttributeRecord {
    return this.attributes.get(upper(name)) ?? this.fail(`no attribute ${upper(name)} is set above this line`);
  }

  private lock(name: string): LockRecord {
    return this.locks.get(upper(name)) ?? this.fail(`no ${name} lock is set above this line`);
  }

  private setAttribute(given: string, value: string): void {
    const name = upper(given);
    if (!isAttributeName(name)) this.fail(`"${given}" cannot be the name of an attribute`);
    if (this.attributes.has(name)) this.fail(`${name} is set twice`);
    this.attributes.set(name, { name, owner: NOTHING, flags: usualAttributeFlags(this.world, name), value });
  }

  private setLock(type: string, key: string): void {
    const name =
      STANDARD_LOCKS.get(type) ??
      /^USER:(.+)/.exec(type)?.[1] ??
      this.fail(`there is no ${type} lock; a lock of your own is user:${type}`);
    if (!parseStoredKey(key, name)) this.fail('this key cannot be read; name objects by their dbrefs');
    this.locks.set(upper(name), { name, creator: NOTHING, flags: usualLockFlags(name), key });
  }

  private command(text: string): void {
    const { record } = this;
    const [, word, target, part, value] =
      COMMAND.exec(text) ?? this.fail(`expected a line such as "&NAME #${record.id}=text"`);
    if (target !== `#${record.id}`) this.fail(`this file describes #${record.id}, not ${target}`);
    const name = upper(word);
    const [reference, list] = [REFERENCES.get(name), LISTS.get(name)];
    const standard = name[0] === '@' ? this.world.standardAttributes.get(name.slice(1)) : undefined;
    const [attribute, source] = splitOnce(value, ':');
    if (reference || name === '@NAME') this.lines.set(reference ?? 'name', this.line);
    const isList = list !== undefined && part === undefined && source === undefined;
    for (const word of isList ? words(value) : []) this.lines.set(`${list} ${upper(word)}`, this.line);
    if (part !== undefined) this.adjust(name, part, value);
    else if (name[0] === '&') this.setAttribute(name.slice(1), value);
    else if (name === '@SET' && source !== undefined) this.setAttribute(attribute.trim(), evaluateText(source));
    else if (name === '@NAME') record.name = value;
    else if (name === '@LINK' && /^(?:variable|home)$/i.test(value)) record.link = value.length === 4 ? -3 : -2;
    else if (reference) record[reference] = this.dbref(value);
    else if (list) record[list] = changed(record[list], value);
    else if (/^@LOCK(?:\/|$)/.test(name)) this.setLock(name.slice(6) || 'BASIC', value);
    else if (standard) this.setAttribute(standard.name, value);
    else this.fail(`${word} does not describe an object; commands to run belong in a script`);
  }

  private adjust(command: string, name: string, value: string): void {
    if (command === '@ATRCHOWN') this.attribute(name).owner = this.dbref(value);
    else if (command === '@SET' || command === '@LSET') {
      const flagged = command === '@SET' ? this.attribute(name) : this.lock(name);
      flagged.flags = changed(flagged.flags, value);
    } else this.fail('only @set, @atrchown and @lset take object/name');
  }

  /** `shape` is the type of each element. */
  private json(text: string, shape: string): [string, number, string, string] {
    try {
      const values: unknown[] = [JSON.parse(text)].flat();
      if (values.map((each) => typeof each).join(' ') === shape && (this.world.isUnicode || isLatin1(values.join())))
        return values.map((each) => (typeof each === 'string' ? admitted(each) : each)) as [
          string,
          number,
          string,
          string,
        ];
    } catch {
      // Reported below.
    }
    return this.fail(`expected JSON${this.world.isUnicode ? '' : ' of Latin-1 text'}: ${shape}`);
  }

  private note(kind: string, value: string): void {
    const { record } = this;
    if (kind === 'pennies' || kind === 'created' || kind === 'modified') {
      record[kind] = /^-?\d{1,15}$/.test(value) ? Number(value) : this.fail(`.${kind} takes a number`);
    } else if (kind === 'contents' || kind === 'exits') record[kind] = words(value).map((word) => this.dbref(word));
    else if (kind === 'name') [record.name] = this.json(value, 'string');
    else if (kind === 'locker') this.lock(words(value)[0] ?? '').creator = this.dbref(words(value)[1] ?? '');
    else if (kind === 'attribute' || kind === 'lock') {
      const [name, owner, flags, text] = this.json(value, 'string number string string');
      if (kind === 'lock') this.locks.set(upper(name), { name, creator: owner, flags, key: text });
      else this.attributes.set(upper(name), { name: upper(name), owner, flags, value: text });
    } else this.fail(`.${kind} is not something that objects have`);
  }
}

/** The commands and the notes, in order. */
function statementsOf(source: string): { line: number; text: string }[] {
  const { lines, commands } = readScript(source);
  const notes = lines
    .filter(({ kind, text }) => kind === 'comment' && NOTE.test(text.trimEnd()))
    .map(({ number, text }) => ({ line: number, text: text.trimEnd() }));
  return [...commands, ...notes].sort((a, b) => a.line - b.line);
}

/**
 * Undefined for a script. `world` has the table of standard attributes. With `errors`, a faulty line is added to them
 * and passed over.
 */
export function parseObjectFile(
  world: World,
  file: string,
  text: string,
  errors?: InputError[],
): ReadRecord | undefined {
  const [, format, type, id] = HEADER.exec(text) ?? [];
  if (!format && /^\s*@@ stampede \d/.test(text))
    throw new InputError(file, 1, `expected a first line such as "@@ stampede ${OBJECT_FORMAT} thing #12"`);
  if (!format) return undefined;
  if (Number(format) > LATEST_OBJECT_FORMAT)
    throw new InputError(
      file,
      1,
      `format ${format} is from a newer Stampede; this one reads up to ${LATEST_OBJECT_FORMAT}`,
    );
  if (!TYPES.includes(type)) throw new InputError(file, 1, `an object is a room, thing, exit or player, not a ${type}`);
  const record = { ...blankRecord(Number(id), file, 1), type: type as ObjectType };
  const reader = new ObjectReader(world, record);
  for (const statement of statementsOf(text)) {
    reader.line = statement.line;
    if (errors) collectInputError(errors, () => reader.read(statement.text));
    else reader.read(statement.text);
  }
  if (record.name === '') throw new InputError(file, 1, `#${id} has no @name`);
  if (record.owner === NOTHING) record.owner = type === 'player' ? record.id : GOD;
  record.attributes = [...reader.attributes.values()].map((each) =>
    each.owner === NOTHING ? { ...each, owner: record.owner } : each,
  );
  record.locks = [...reader.locks.values()].map((each) =>
    each.creator === NOTHING ? { ...each, creator: record.owner } : each,
  );
  return { ...record, lines: reader.lines };
}
