/** @warnings and @wcheck: hints about unfinished building. */

import { commandGroup } from '../game/declare.ts';
import { DENIED, single } from '../game/replies.ts';
import { findAttribute } from '../world/attributes.ts';
import type { Key } from '../world/lock-types.ts';
import { canReadLock, findLock, sortedLocks } from '../world/locks.ts';
import { match } from '../world/match.ts';
import { showObject } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { controls, sameOwner, seesAll } from '../world/permissions.ts';
import { upper, words } from '../world/text.ts';
import { BITS, CHECKS, showWarnings } from '../world/warnings.ts';
import type { World } from '../world/world.ts';

type Finding = readonly [check: keyof typeof CHECKS, applies: boolean, text: string];

function findings(who: MushObject, thing: MushObject): Finding[] {
  const { type, link, location, world } = thing;
  const lacks = (...names: string[]): boolean => names.some((name) => !findAttribute(thing, name));
  const bare = lacks('DESCRIBE');
  if (type === 'room') return [['room-desc', bare, 'room has no description']];
  if (type === 'player') return [['my-desc', bare, 'player is missing description']];
  const unexplained = findLock(thing, 'Basic') !== undefined && lacks('FAILURE');
  const silent = lacks('SUCCESS', 'OSUCCESS', 'ODROP');
  if (type === 'thing') {
    return location === who
      ? []
      : [
          ['thing-desc', bare, 'thing is missing description'],
          ['thing-msgs', silent || lacks('DROP'), 'possibly unlocked thing missing succ/osucc/drop/odrop'],
          ['thing-msgs', unexplained, 'possibly locked thing missing fail'],
        ];
  }
  const shown = !thing.is('DARK');
  const leadsAway = typeof link === 'object' && link !== location;
  const back = (room?: MushObject): number =>
    leadsAway ? (room?.exits.filter((exit) => exit.link === location).length ?? 0) : 0;
  const global = back(world.object(world.config.master_room));
  const returns = global + (leadsAway ? back(link) : 0);
  return [
    ['exit-unlinked', !link, 'exit is unlinked; anyone can steal it'],
    [
      'exit-unlinked',
      link === 'variable' && lacks('DESTINATION') && lacks('EXITTO'),
      'Variable exit has no DESTINATION attribute',
    ],
    ['exit-msgs', shown && silent, 'possibly unlocked exit missing succ/osucc/odrop'],
    ['exit-msgs', shown && unexplained, 'possibly locked exit missing fail'],
    ['exit-desc', shown && bare, 'exit is missing description'],
    [
      'exit-oneway',
      leadsAway && returns === global && returns < 2,
      global ? 'exit only has a global return exit' : 'exit has no return exit',
    ],
    [
      'exit-multiple',
      returns > 1,
      `exit has multiple (${returns}) return exits${global ? ' including global exits' : ''}`,
    ],
  ];
}

function faultsOf(who: MushObject, thing: MushObject, key: Key): string[] {
  if ('parts' in key) return key.parts.flatMap((part) => faultsOf(who, thing, part));
  if (key.kind === 'not') return faultsOf(who, thing, key.key);
  if (key.kind === 'evaluation' && !findAttribute(thing, upper(key.name)))
    return [`has eval-lock that uses a nonexistant attribute '${upper(key.name)}'.`];
  if (!('id' in key)) return [];
  const other = thing.world.object(key.id);
  if (!other) return ['refers to garbage object'];
  if (key.kind !== 'indirect' || (findLock(other, key.lock) && canReadLock(thing, other, key.lock))) return [];
  return [`has indirect lock to ${showObject(who, other)}/${key.lock} that it can't read`];
}

const lockFindings = (who: MushObject, thing: MushObject): Finding[] =>
  sortedLocks(thing).flatMap(({ name, key }) =>
    faultsOf(who, thing, key).map((fault): Finding => ['lock-checks', true, `${name} lock ${fault}`]),
  );

function check(who: MushObject, thing: MushObject): void {
  if (thing.type === 'garbage' || thing.is('GOING') || thing.is('NO_WARN')) return;
  const wanted = (sameOwner(who, thing) && thing.warnings) || who.warnings;
  for (const [name, applies, text] of [...lockFindings(who, thing), ...findings(who, thing)]) {
    if (applies && wanted & CHECKS[name]) notify(who, `Warning '${name}' for ${showObject(who, thing)}:\n${text}`);
  }
}

/** Tells each connected builder what they have asked to be warned of. */
export function checkAllBuilding({ objects }: World): void {
  for (const object of objects)
    if (object.owner.is('CONNECTED') && !object.owner.is('NO_WARN')) check(object.owner, object);
}

const find = (who: MushObject, name: string): MushObject | undefined =>
  single(who, match(who, name), "I don't see that object.", "I don't know which one you mean.");

export const warnings = commandGroup('Building', {
  '@warnings': {
    usage: 'object=checks',
    summary: 'Chooses what @wcheck looks for.',
    right: 'text',
    run({ who, left, right }) {
      const thing = find(who, left);
      if (!thing || !controls(who, thing)) return thing && DENIED;
      const chosen = { on: 0, off: 0 };
      for (const word of words(right.toLowerCase())) {
        const bits = BITS.get(word.replace(/^!/, ''));
        if (bits === undefined) return `Unknown warning: ${word}`;
        chosen[word[0] === '!' ? 'off' : 'on'] |= bits;
      }
      const bits = chosen.on & ~chosen.off;
      if (bits === thing.warnings) return '@warnings not changed.';
      who.world.update(thing, { warnings: bits });
      return bits ? `@warnings set to: ${showWarnings(bits)}` : '@warnings cleared.';
    },
  },
  '@wcheck': {
    usage: 'object',
    summary: 'Looks for missing descriptions, messages and return exits, and for locks that cannot work.',
    switches: 'all me',
    run({ who, left, switches }) {
      const { objects } = who.world;
      if (switches.has('all')) {
        if (!who.wizard) return "You'd better check your wizbit first.";
        notify(who, 'Running database topology warning checks');
        checkAllBuilding(who.world);
        return 'Warning checks complete.';
      }
      const thing = switches.has('me') ? who : find(who, left);
      if (!thing || !(seesAll(who) || sameOwner(who, thing))) return thing && DENIED;
      for (const object of switches.has('me') ? objects.filter(({ owner }) => owner === who) : [thing])
        check(who, object);
      return '@wcheck complete.';
    },
  },
});
