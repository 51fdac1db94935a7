/** @attribute: the table of standard attributes. */

import { type Call, commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import { compileRegex } from '../values/regex.ts';
import { matchesWildcard } from '../values/wildcard.ts';
import { Attr, attributeFlagNames, isAttributeName } from '../world/attribute.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import type { StandardAttribute } from '../world/standard-attributes.ts';
import { upper, words } from '../world/text.ts';

const UNKNOWN = "That attribute isn't in the attribute table";

function describe({ name, limit, choices, flags, creator }: StandardAttribute): string {
  const rows = {
    Attribute: name,
    Limit: limit,
    Enum: choices?.slice(1, -1),
    Flags: attributeFlagNames.names(flags),
    Creator: `#${creator}`,
  };
  return Object.entries(rows)
    .flatMap(([label, value]) => (value === undefined ? [] : `${label.padStart(9)}: ${value}`))
    .join('\n');
}

export function setAccess(who: MushObject, name: string, list: string, retroactive = false): string {
  const { world } = who;
  const named = words(list).reduce((sum, word) => sum | attributeFlagNames.find(word), 0);
  const flags = named & ~(Attr.branch | Attr.internal);
  if (flags === 0 && upper(list) !== 'NONE') return "I don't understand those permissions.";
  const present = world.standardAttributes.get(name);
  if (present && present.flags & Attr.internal) return "That attribute's permissions can not be changed.";
  if (!isAttributeName(name)) return 'Invalid attribute name.';
  const granted = upper(list) === 'NONE' ? 0 : flags;
  world.standardAttributes.set(name, Object.assign(present ?? { name }, { flags: granted, creator: who.id }));
  for (const object of retroactive ? world.objects : []) {
    const attribute = object.attributes.get(present?.name ?? name);
    if (attribute) world.updateAttribute(object, attribute, granted, who.owner);
  }
  return `${name} -- Attribute permissions now: ${attributeFlagNames.names(granted)}`;
}

function constrain({ who, left, right }: Call, kind: 'limit' | 'enum'): string {
  const form = kind === 'enum' && right !== '' ? /^(?:(.*?) )?@?(.*)$/s : /^( )?@?(.*)$/s;
  const [, delimiter = ' ', given] = form.exec(left) ?? [];
  if (delimiter.length !== 1) return 'Delimiter must be one character.';
  if (kind === 'limit' && typeof compileRegex(right, true) === 'string') return 'Invalid Regular Expression.';
  const name = upper(given);
  const standard = who.world.standardAttributes.get(name);
  if (!standard) return "I don't know that attribute. Please use @attribute/access to create it, first.";
  if (standard.flags & Attr.internal) return "That attribute's permissions cannot be changed.";
  const had = standard.limit ?? standard.choices;
  const value = kind === 'limit' ? right : right.split(delimiter).filter(Boolean).join(delimiter);
  standard.limit = kind === 'limit' && value ? value : undefined;
  standard.choices = kind === 'enum' && value ? delimiter + value + delimiter : undefined;
  return `${name} -- Attribute ${value ? `${kind} set to: ${value}` : `limit or enum ${had ? '' : 'already '}unset.`}`;
}

function changeTable(call: Call): string {
  const { who, switches } = call;
  const table = who.world.standardAttributes;
  const [name, newName] = [upper(call.left), upper(call.right)];
  if (switches.has('access')) return setAccess(who, name, call.right, switches.has('retroactive'));
  if (!switches.has('delete') && !switches.has('rename'))
    return constrain(call, switches.has('limit') ? 'limit' : 'enum');
  if (!switches.has('delete') && !isAttributeName(newName))
    return newName ? 'Invalid attribute name.' : 'Which attributes do you mean?';
  const standard = table.get(name);
  if (!standard) return UNKNOWN;
  if (standard.flags & Attr.internal) return "That attribute's permissions can not be changed.";
  if (switches.has('delete')) {
    const aliases = table.namesOf(standard).length - 1;
    notify(who, describe(standard));
    table.remove(standard);
    return `Removed ${name}${aliases > 0 ? ` and ${aliases} alias(es)` : ''} from attribute table.`;
  }
  if (table.get(newName)) return `The name ${newName} is already used in the attribute table.`;
  table.delete(standard.name);
  table.set(newName, Object.assign(standard, { name: newName }));
  return `Renamed ${name} to ${newName} in attribute table.`;
}

function decompile({ who, left, switches }: Call): void {
  notify(who, '@@ Standard Attributes:');
  for (const { name, flags, limit, choices } of who.world.standardAttributes.all()) {
    if (flags & Attr.internal || (left !== '' && !matchesWildcard(left, name))) continue;
    notify(
      who,
      `@attribute/access${switches.has('retroactive') ? '/retroactive' : ''} ${name}=${attributeFlagNames.names(flags) || 'none'}`,
    );
    if (limit) notify(who, `@attribute/limit ${name}=${limit}`);
    if (choices)
      notify(who, `@attribute/enum ${choices[0] === ' ' ? '' : `${choices[0]} `}${name}=${choices.slice(1, -1)}`);
  }
}

export const attributeAdministration = commandGroup('Extending the game', {
  '@attribute': {
    usage: 'attribute[=flags]',
    summary: 'Describes, adds or changes a standard attribute.',
    switches: 'access delete rename retroactive limit enum decompile',
    right: 'text',
    run(call) {
      const { who, left, switches } = call;
      const { world } = who;
      if (switches.has('decompile') && !switches.has('access')) return decompile(call);
      const changing = ['access', 'delete', 'rename', 'limit', 'enum'].some((each) => switches.has(each));
      if (changing && !who.wizard) return DENIED;
      if (left === '') return 'Which attribute do you mean?';
      const standard = world.standardAttributes.resolve(upper(left.replace(/^@/, '')));
      if (!changing) return standard ? describe(standard) : UNKNOWN;
      const reply = changeTable(call);
      world.attributeEpoch++;
      world.events.emit('tables');
      return reply;
    },
  },
});
