/** An object as a `.mush` file: the commands that would make it so, and comments for what no command sets. */

import { decompose } from '../../values/decompose.ts';
import { isAttributeName } from '../../world/attribute.ts';
import { STANDARD_LOCKS } from '../../world/lock-types.ts';
import { upper, words } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { type AttributeRecord, type LockRecord, NOTHING, type ObjectRecord } from '../flatfile/records.ts';
import { evaluateText, OBJECT_FORMAT, usualAttributeFlags, usualLockFlags } from './object-format.ts';
import { asWritten } from './utf8-lines.ts';

/** Whether text can stand as it is at the end of a line, whatever an editor does to blanks. */
function isPlain(text: string): boolean {
  const written = asWritten(text);
  return written === written.trim() && !/[\0-\x1f\x7f-\x9f]/.test(written);
}

/** `branch` follows from the names. */
function changes(usual: string, actual: string): string {
  const [before, after] = [words(usual), words(actual)];
  const added = after.filter((word) => word !== 'branch' && !before.includes(word));
  return [
    ...added,
    ...before.filter((word) => word !== 'branch' && !after.includes(word)).map((word) => `!${word}`),
  ].join(' ');
}

type Lines = (string | false)[];

function attributeLines(world: World, { id, owner }: ObjectRecord, attribute: AttributeRecord): Lines {
  const { name, value } = attribute;
  const escaped = isPlain(value) ? undefined : decompose(value);
  const fits = escaped === undefined || (isPlain(escaped) && evaluateText(escaped) === value);
  if (!fits || !isAttributeName(name) || name.includes('='))
    return [`@@ .attribute ${JSON.stringify([name, attribute.owner, attribute.flags, value])}`];
  const flags = changes(usualAttributeFlags(world, name), attribute.flags);
  return [
    escaped === undefined ? `&${name} #${id}=${value}` : `@set #${id}=${name}:${escaped}`,
    flags !== '' && `@set #${id}/${name}=${flags}`,
    attribute.owner !== owner && `@atrchown #${id}/${name}=#${attribute.owner}`,
  ];
}

function lockLines({ id, owner }: ObjectRecord, { name, creator, flags, key }: LockRecord): Lines {
  const spelled = STANDARD_LOCKS.get(upper(name)) ?? upper(name);
  if (spelled !== name || !/^[\w-]+$/.test(name) || !isPlain(key))
    return [`@@ .lock ${JSON.stringify([name, creator, flags, key])}`];
  const changed = changes(usualLockFlags(name), flags);
  return [
    `@lock/${STANDARD_LOCKS.has(upper(name)) ? '' : 'user:'}${name} #${id}=${key}`,
    changed !== '' && `@lset #${id}/${name}=${changed}`,
    creator !== owner && `@@ .locker ${name} #${creator}`,
  ];
}

export function printObjectFile(world: World, record: ObjectRecord): string {
  const { id, name } = record;
  const reference = (command: string, target: number) =>
    target !== NOTHING && `${command} #${id}=${['', '', 'variable', 'home'][-target] || `#${target}`}`;
  const list = (command: string, text: string) => text !== '' && `${command} #${id}=${text.trim()}`;
  const lines: Lines = [
    `@@ stampede ${OBJECT_FORMAT} ${record.type} #${id}`,
    isPlain(name) ? `@name #${id}=${name}` : `@@ .name ${JSON.stringify(name)}`,
    reference('@chown', record.owner),
    reference('@teleport', record.location),
    reference('@link', record.link),
    reference('@parent', record.parent),
    reference('@chzone', record.zone),
    list('@set', record.flags),
    list('@power', record.powers),
    list('@warnings', record.warnings),
    ...record.locks.flatMap((lock) => lockLines(record, lock)),
    ...(['pennies', 'created', 'modified'] as const).map(
      (field) => record[field] !== 0 && `@@ .${field} ${record[field]}`,
    ),
    ...(['contents', 'exits'] as const).map(
      (field) => record[field].length > 1 && `@@ .${field} #${record[field].join(' #')}`,
    ),
    record.attributes.length > 0 && '',
    ...record.attributes.flatMap((attribute) => attributeLines(world, record, attribute)),
  ];
  return `${lines.filter((line) => line !== false).join('\n')}\n`;
}
