import { commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import { decompose } from '../values/decompose.ts';
import { Attr, type Attribute, attributeFlagNames } from '../world/attribute.ts';
import { searchAttributes } from '../world/attribute-search.ts';
import { Perm } from '../world/flag-table.ts';
import { type FlagKind, visibleFlags } from '../world/flags.ts';
import { showKey } from '../world/lock-keys.ts';
import { LockFlag, lockFlagNames, STANDARD_LOCKS } from '../world/lock-types.ts';
import { sortedLocks } from '../world/locks.ts';
import { matchOrTell } from '../world/match.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { canExamine } from '../world/permissions.ts';
import { splitOnce, upper, words } from '../world/text.ts';

/** Which flags of attributes and locks are written out. */
type Detail = 'all' | 'unusual' | 'none';

function attributeCommands(
  thing: MushObject,
  label: string,
  { name, value, flags }: Attribute,
  detail: Detail,
): string[] {
  if (flags & Attr.noDump) return [];
  const needsEscapes = /[\n\t\x02]|^ | $/.test(value);
  const standard = thing.world.standardAttributes.flagsFor(name);
  const own = flags & ~Attr.branch;
  const flagged =
    own !== 0 &&
    (detail === 'all' || (detail === 'unusual' && own !== standard && own !== (standard & ~Attr.prefixMatch)));
  const setting =
    name === 'MONIKER'
      ? `@MONIKER ${label}=${decompose(value)}`
      : needsEscapes
        ? `@set ${label}=${name}:${decompose(value)}`
        : `&${name} ${label}=${value}`;
  return flagged ? [setting, `@set ${label}/${name}=${attributeFlagNames.names(own)}`] : [setting];
}

function lockCommands(who: MushObject, thing: MushObject, label: string, detail: Detail): string[] {
  return sortedLocks(thing).flatMap(({ name, key, flags }) => {
    const standard = STANDARD_LOCKS.has(upper(name));
    const usual = standard && detail !== 'all' && flags === LockFlag.noInherit;
    return [
      `@lock/${standard ? '' : 'user:'}${name} ${label}=${decompose(showKey(key, (id) => (id === who.id ? 'me' : `#${id}`)))}`,
      flags && !usual ? `@lset ${label}/${name}=${lockFlagNames.names(flags)}` : '',
      standard && !(flags & LockFlag.noInherit) ? `@lset ${label}/${name}=!no_inherit` : '',
    ];
  });
}

function objectCommands(who: MushObject, thing: MushObject, label: string, detail: Detail): string[] {
  const { type, location, zone, parent } = thing;
  const link = thing.home ?? thing.link;
  const settings = (command: string, kind: FlagKind): string[] =>
    visibleFlags(who, thing, kind).flatMap(({ name, setBy }) =>
      setBy & Perm.internal ? [] : `${command} ${label} = ${name}`,
    );
  return [
    `@@ ${thing.shortName} (${thing})${type === 'exit' && location ? `, in ${location.name} (${location})` : ''}`,
    type === 'player'
      ? ''
      : `${type === 'room' ? '@dig/teleport' : type === 'exit' ? '@open' : '@create'} ${thing.name}`,
    link ? `@link ${label} = ${upper(String(link))}` : '',
    zone ? `@chzone ${label} = ${zone}` : '',
    parent ? `@parent ${label}=${parent}` : '',
    ...lockCommands(who, thing, label, detail),
    ...settings('@set', 'flags'),
    ...settings('@power', 'powers'),
  ].filter((line) => line !== '');
}

export const decompiling = commandGroup('Looking', {
  '@decompile': {
    usage: 'object[/patterns][=prefix]',
    summary: 'Prints the commands that would build an object again.',
    switches: 'db name prefix tf flags attribs skipdefaults',
    right: 'text',
    run({ who, left, right, switches }) {
      if (left === '') return 'What do you want to @decompile?';
      const [name, patterns = ''] = splitOnce(left, '/');
      const thing = matchOrTell(who, name);
      if (!thing) return undefined;
      const forEditor = switches.has('tf');
      const prefix = forEditor ? who.attributes.get('TFPREFIX')?.value || 'FugueEdit > ' : right;
      const detail = forEditor ? 'none' : switches.has('skipdefaults') ? 'unusual' : 'all';
      const named =
        thing.type === 'room'
          ? 'here'
          : thing.type !== 'player'
            ? thing.shortName
            : upper(name) === 'ME'
              ? 'me'
              : `*${thing.name}`;
      const label = (forEditor || switches.has('db')) && !switches.has('name') ? String(thing) : named;
      const wants = (part: string): boolean =>
        switches.has(part) || !(switches.has('flags') || switches.has('attribs'));
      if (patterns === '' && wants('flags')) {
        if (!canExamine(who, thing)) return DENIED;
        for (const line of objectCommands(who, thing, label, detail)) notify(who, prefix + line);
      }
      for (const pattern of patterns !== '' ? words(patterns) : wants('attribs') ? ['**'] : []) {
        const lines = searchAttributes(who, thing, pattern).flatMap(({ attribute }) =>
          attributeCommands(thing, label, attribute, detail),
        );
        for (const line of lines) notify(who, prefix + line);
        if (lines.length === 0) notify(who, `@@ No attributes match '${pattern}'. @@`);
      }
      return undefined;
    },
  },
});
