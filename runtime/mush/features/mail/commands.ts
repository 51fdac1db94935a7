/** @mail, and what the mail system does when players come, go and are destroyed. */

import type { Call, CommandGroup } from '../../game/declare.ts';
import type { Reply } from '../../values/reply.ts';
import { systemName } from '../../world/names.ts';
import { notify } from '../../world/notify.ts';
import type { MushObject } from '../../world/object.ts';
import type { World } from '../../world/world.ts';
import { forgetInAliases } from './aliases.ts';
import { currentFolder, manageFolder, setCurrentFolder, summarize, unnameFolder } from './folders.ts';
import { fileMail, markMail, purgeMail } from './marking.ts';
import { Mark, postOfficeOf } from './post-office.ts';
import { listMail, readMail, retract, review } from './reading.ts';
import { findPlayer, forwardMail, sendMail } from './sending.ts';
import { describeStatistics } from './statistics.ts';

type Action = (who: MushObject, left: string, right: string, switches: ReadonlySet<string>) => Reply;

const unlessGagged =
  (action: Action): Action =>
  (who, ...rest) =>
    who.is('GAGGED') || who.owner.is('GAGGED') ? 'You cannot do that while gagged.' : action(who, ...rest);

const send = unlessGagged((who, left, right, switches) =>
  sendMail(who, left, right, {
    marks: switches.has('urgent') ? Mark.urgent : 0,
    silent: switches.has('silent'),
    unsigned: switches.has('nosig'),
  }),
);

const marking =
  (status: string): Action =>
  (who, list) =>
    markMail(who, list, status);

/** Mail is kept only for players, so there is never anything to mend. */
function debug(who: MushObject, action: string, name: string): string {
  if (!who.wizard) return 'Go get some bugspray.';
  const wanted = action.toLowerCase();
  if (wanted === 'sanity' || wanted === 'fix') return `Mail sanity ${wanted === 'fix' ? 'fix' : 'check'} completed.`;
  if (wanted !== 'clear') return 'That is not a debugging option.';
  const player = findPlayer(who, name);
  if (!player) return `${name}: No such player.`;
  notify(player, markMail(player, 'all', 'cleared') ?? '');
  notify(player, purgeMail(player));
  return `Mail cleared for ${systemName(player)}(${player}).`;
}

function nuke(who: MushObject): string {
  if (!who.isGod) return 'The postal service issues a warrant for your arrest.';
  const office = postOfficeOf(who.world);
  for (const [player] of office.everyBox()) office.discard(player);
  who.world.log(`All mail was destroyed by ${who.name}(${who})`);
  return 'You annihilate the post office. All messages cleared.';
}

/** Of several switches, the first here counts. */
const ACTIONS = Object.entries<Action>({
  stats: (who, name) => describeStatistics(who, name, 'count'),
  dstats: (who, name) => describeStatistics(who, name, 'status'),
  fstats: (who, name) => describeStatistics(who, name, 'size'),
  cstats: summarize,
  debug,
  nuke,
  folders: manageFolder,
  unfolder: unnameFolder,
  list: listMail,
  read: readMail,
  unread: marking('unread'),
  review,
  retract,
  status: markMail,
  clear: marking('cleared'),
  unclear: marking('uncleared'),
  purge: purgeMail,
  file: fileMail,
  tag: marking('tagged'),
  untag: marking('untagged'),
  fwd: unlessGagged(forwardMail),
  forward: unlessGagged(forwardMail),
  send,
  silent: send,
  urgent: send,
  nosig: send,
});

/** Without a switch, an object reads its owner's mail, and sends its own. */
function guess({ who, left, right, switches }: Call): void {
  const { owner } = who;
  const word = left.toLowerCase();
  const tell = (text: Reply, whom = owner): void => notify(whom, text ?? '');
  if (word === 'purge') tell(purgeMail(owner));
  else if (word === 'clear' || word === 'unclear') tell(markMail(owner, right, `${word}ed`));
  else if (right !== '' && left === '') tell('MAIL: Invalid mail command.');
  else if (right !== '') tell(send(who, left, right, switches), who);
  else if (/^\d[^-]*$/.test(left) && !left.endsWith(':')) readMail(owner, left);
  else listMail(owner, left);
}

/** Who inherits the aliases and channels of a destroyed player. */
export function heirOf(player: MushObject): MushObject {
  const judge = player.world.object(player.world.config.probate_judge);
  return judge?.type === 'player' && judge !== player ? judge : player.world.god;
}

export function watchPlayers(world: World): void {
  const hasMail = (player: MushObject): boolean => world.engine.mayUse(player, '@MAIL');
  world.events.on('connect', (player) => {
    if (hasMail(player)) notify(player, summarize(player));
    if (currentFolder(player) !== 0) setCurrentFolder(player, 0);
  });
  world.events.on('disconnect', (player) => {
    if (hasMail(player)) notify(player, purgeMail(player));
  });
  world.events.on('destroy', (object) => {
    if (object.type !== 'player') return;
    postOfficeOf(world).discard(object);
    forgetInAliases(object, heirOf(object));
  });
}

export const mailCommands: CommandGroup = {
  title: 'Mail',
  commands: {
    '@mail': {
      usage: '[messages], or players=[subject/]text',
      summary: 'Lists, reads, sends and files mail.',
      switches: `noeval ${ACTIONS.map(([name]) => name).join(' ')}`,
      right: 'text',
      run(call) {
        const { who, left, right, switches } = call;
        const action = switches.size > 0 && ACTIONS.find((entry) => switches.has(entry[0]))?.[1];
        return action ? action(who, left, right, switches) : guess(call);
      },
    },
  },
};
