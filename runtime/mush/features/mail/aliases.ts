/** @malias: names for lists of recipients. */
import { type Call, commandGroup } from '../../game/declare.ts';
import { refuse } from '../../game/replies.ts';
import { fitted } from '../../values/display-width.ts';
import { BitNames } from '../../world/bit-names.ts';
import { showObject, systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import { nameList, sameText } from '../../world/text.ts';
import { type Alias, postOfficeOf } from './post-office.ts';

const Audience = { members: 1, admin: 2, owner: 4 } as const;
const AUDIENCES = [
  [Audience.admin, 'A', 'admin'],
  [Audience.members, 'M', 'members'],
  [Audience.owner, 'O', 'owner'],
] as const;
const audienceNames = new BitNames(AUDIENCES);

const MOST_AT_ONCE = 100;
const MOST_PER_OWNER = 1000;
const END = '*****  End of Mail Aliases *****';
const DENIED = 'MAIL: Permission denied.';
const NO_RECIPIENTS = 'MAIL: No valid recipients for alias-list!';

const isAmong = (who: MushObject, alias: Alias, audience: number): boolean =>
  who === alias.owner || audience === 0 || ((audience & Audience.members) !== 0 && alias.members.includes(who));

export const seesMembers = (who: MushObject, alias: Alias): boolean =>
  who.privileged || isAmong(who, alias, alias.listableBy);

/** The alias that `+name` means, if `who` may use it. */
export const findAlias = (who: MushObject, name: string): Alias | undefined =>
  postOfficeOf(who.world).aliases.find(
    (alias) => sameText(`+${alias.name}`, name) && (who.privileged || isAmong(who, alias, alias.usableBy)),
  );

export const listedAliases = (who: MushObject): Alias[] =>
  postOfficeOf(who.world).aliases.filter(
    (alias) => isAmong(who, alias, alias.usableBy) || (who.privileged && alias.usableBy & Audience.admin),
  );

const column = (text: string, width: number): string => fitted(text, width, width);

function audienceLetters(audience: number): string {
  const letters = (audience & Audience.members ? 'M' : '-') + (audience & Audience.admin ? 'A' : '-');
  return audience === 0 ? 'E-' : letters === '--' ? '-O' : letters;
}

function list({ who }: Call): string {
  const rows = listedAliases(who).map(
    ({ name, description, usableBy, listableBy, owner }) =>
      `+${column(name, 12)} ${column(description, 35)} ${audienceLetters(usableBy)}  ${audienceLetters(listableBy)}  ${column(owner.name, 15)}`,
  );
  const heading = `${column('Name', 13)} ${column('Alias Description', 35)} Use See ${column('Owner', 15)}`;
  return [...(rows.length > 0 ? [heading] : []), ...rows, END].join('\n');
}

function listAll(call: Call): string {
  if (!call.who.privileged) return list(call);
  const rows = postOfficeOf(call.who.world).aliases.map(
    ({ name, description, owner, members }, index) =>
      `#${String(index).padEnd(4)} +${column(name, 10)} ${column(description, 40)} ${column(owner.name, 11)} (${String(members.length).padStart(3)})`,
  );
  return [
    `Num   Name       ${column('Description', 41)}Owner       Count`,
    ...rows,
    '***** End of Mail Aliases *****',
  ].join('\n');
}

/** The players named on the right. `objection` may turn one down; `verb` is what happens to the others. */
function gather(
  { who, left, right }: Call,
  verb: string,
  objection?: (player: MushObject, name: string) => string | false,
): MushObject[] {
  const names = nameList(right);
  const players = names.slice(0, MOST_AT_ONCE).flatMap((name) => {
    const player = sameText(name, 'me') ? who : who.world.player(name);
    const problem = player?.type === 'player' ? objection?.(player, name) : `MAIL: No such player '${name}'.`;
    notify(who, problem || `MAIL: ${showObject(who, player)} ${verb} alias ${left}`);
    return player && !problem ? player : [];
  });
  if (names.length > MOST_AT_ONCE) notify(who, `MAIL: Alias list is restricted to maximal ${MOST_AT_ONCE} entries!`);
  return players;
}

function create(call: Call): string {
  const { who, left, right } = call;
  const { aliases } = postOfficeOf(who.world);
  if (who.type !== 'player') return 'MAIL: Only players may create mail aliases.';
  if (left === '' || right === '') return 'MAIL: What alias do you want to create?';
  if (left[0] !== '+') return "MAIL: All Mail aliases must begin with '+'.";
  if (!/^\+[\w`$.'\xc0-\uffff-]*$/.test(left)) return 'MAIL: Invalid character in mail alias.';
  if (findAlias(who.world.god, left)) return `MAIL: Mail Alias '${left}' already exists.`;
  if (aliases.filter(({ owner }) => owner === who).length >= MOST_PER_OWNER)
    return 'MAIL: You have too many mail aliases.';
  const members = gather(call, 'added to');
  if (members.length === 0) return NO_RECIPIENTS;
  const name = left.slice(1);
  aliases.push({
    name,
    description: name,
    owner: who,
    members,
    usableBy: Audience.owner | Audience.members,
    listableBy: Audience.owner,
  });
  return `MAIL: Alias set '${left}' defined.`;
}

function members({ who, left }: Call): string {
  const alias = findAlias(who, left);
  if (!alias) return `MAIL: Alias '${left}' not found.`;
  return seesMembers(who, alias) ? `MAIL: Alias +${alias.name}: ${alias.members.map(systemName).join(', ')}` : DENIED;
}

type Action = (call: Call) => string | undefined;

/** A change that only the alias's owner or a wizard may make. `%s` in `missing` is the name given. */
function edit(missing: string, denied: string, change: (alias: Alias, call: Call) => string): Action {
  return (call) => {
    const alias =
      findAlias(call.who, call.left) ??
      refuse(
        call.who,
        missing.replace('%s', () => call.left),
      );
    return alias && (call.who.wizard || call.who === alias.owner ? change(alias, call) : denied);
  };
}

const NOT_VALID = 'MAIL: Not a valid alias. Remember to prefix the alias name with +.';
const NOT_FOUND = 'MAIL: I cannot find that alias!';

const setAudience = (field: 'usableBy' | 'listableBy'): Action =>
  edit(NOT_FOUND, DENIED, (alias, { left, right }) => {
    alias[field] = audienceNames.parse(right);
    return `MAIL: Permission to see/use alias '${left}' changed to ${audienceNames.names(alias[field]).replace(/\b\w/g, (first) => first.toUpperCase())}`;
  });

/** The last takes the place of the one removed, which players see in listings. */
function removeUnordered<Item>(items: Item[], item: Item): void {
  const at = items.indexOf(item);
  if (at >= 0) items.copyWithin(at, -1).pop();
}

const ACTIONS = new Map<string, Action>(
  Object.entries({
    list,
    all: listAll,
    members,
    who: members,
    create,
    set: edit(NOT_VALID, 'MAIL: Permission denied!', (alias, call) => {
      const players = gather(call, 'added to');
      if (players.length === 0)
        return call.right === '' ? 'MAIL: You must set the alias to a non-empty list.' : NO_RECIPIENTS;
      alias.members = players;
      return 'MAIL: Alias list set.';
    }),
    destroy: edit(NOT_VALID, 'MAIL: Permission denied!', (alias, { who }) => {
      removeUnordered(postOfficeOf(who.world).aliases, alias);
      return 'MAIL: Alias Destroyed.';
    }),
    add: edit("MAIL: Mail Alias '%s' not found.", 'Permission denied.', (alias, call) => {
      const players = gather(
        call,
        'added to',
        (player, name) =>
          alias.members.includes(player) && `MAIL: player '${name}' exists already in alias ${call.left}.`,
      );
      alias.members.push(...new Set(players));
      return players.length > 0 ? `MAIL: Alias set '${call.left}' redefined.` : NO_RECIPIENTS;
    }),
    remove: edit("MAIL: Mail Alias '%s' not found.", 'Permission denied.', (alias, call) => {
      const players = gather(
        call,
        'removed from',
        (player, name) => !alias.members.includes(player) && `MAIL: player '${name}' is not in alias ${call.left}.`,
      );
      for (const player of players) removeUnordered(alias.members, player);
      return `MAIL: Alias set '${call.left}' redefined.`;
    }),
    describe: edit('MAIL: Alias %s not found.', DENIED, (alias, { right }) => {
      alias.description = right;
      return 'MAIL: Description changed.';
    }),
    rename: edit(NOT_FOUND, DENIED, (alias, { who, right }) => {
      if (right[0] !== '+') return "MAIL: Bad alias. Aliases must start with '+'.";
      if (findAlias(who.world.god, right)) return 'MAIL: That name already exists!';
      alias.name = right.slice(1);
      return 'MAIL: Mail Alias renamed.';
    }),
    stats: ({ who }) =>
      who.privileged ? `MAIL: Number of mail aliases defined: ${postOfficeOf(who.world).aliases.length}` : DENIED,
    chown: edit('MAIL: Alias %s not found.', 'MAIL: You cannot do that!', (alias, { who, right }) => {
      const owner = who.world.player(right);
      if (!who.wizard || !owner) return who.wizard ? 'MAIL: I cannot find that player.' : 'MAIL: You cannot do that!';
      alias.owner = owner;
      return 'MAIL: Owner changed for alias.';
    }),
    useflag: setAudience('usableBy'),
    seeflag: setAudience('listableBy'),
    nuke({ who }) {
      if (!who.isGod) return 'MAIL: Only god can do that!';
      postOfficeOf(who.world).aliases = [];
      return 'MAIL: All mail aliases destroyed!';
    },
  } satisfies Record<string, Action>),
);

/** Takes a destroyed player out of every alias, and passes on theirs. */
export function forgetInAliases(player: MushObject, heir: MushObject): void {
  for (const alias of postOfficeOf(player.world).aliases) {
    if (alias.owner === player) alias.owner = heir;
    alias.members = alias.members.filter((member) => member !== player);
  }
}

export const aliasCommands = commandGroup('Mail', {
  '@malias': {
    usage: '[+alias[=players]]',
    summary: 'Lists, makes and changes names for lists of recipients.',
    switches: [...ACTIONS.keys()].join(' '),
    right: 'text',
    restrict: 'nogagged',
    run(call) {
      const { left, right, switches } = call;
      const action = [...ACTIONS].find(([name]) => switches.has(name))?.[1];
      if (action) return action(call);
      if (left === '') return right === '' ? list(call) : 'MAIL: Invalid malias command.';
      return right === '' ? members(call) : create(call);
    },
  },
});
