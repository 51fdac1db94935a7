import { type EagerFunction, group } from '../../eval/declare.ts';
import { define, definePlain } from '../../functions/define.ts';
import { requireCommand } from '../../functions/object-arguments.ts';
import { refuse } from '../../game/replies.ts';
import { showTime } from '../../values/calendar.ts';
import { Errors, fail } from '../../values/errors.ts';
import { delimiterArgument } from '../../values/lists.ts';
import { integerArgument, strictInteger } from '../../values/numbers.ts';
import { notify } from '../../world/notify.ts';
import { dbref, type MushObject } from '../../world/object.ts';
import { controls } from '../../world/permissions.ts';
import { findAlias, listedAliases, seesMembers } from './aliases.ts';
import { currentFolder, inFolder } from './folders.ts';
import { boxOf, type Message, senderOf, tally } from './post-office.ts';
import { statusLetters } from './reading.ts';
import { messageAt, parseSelection, placeOf, select } from './selection.ts';
import { findPlayer, sendMail } from './sending.ts';
import { type Detail, PRIVATE, playerFigures } from './statistics.ts';

const UNSEEN = "I can't see that here.";

function controlled(who: MushObject, player: MushObject): MushObject {
  return controls(who, player) ? player : fail(Errors.permission);
}

function counts(messages: readonly Message[]): string {
  const { read, unread, cleared } = tally(messages);
  return `${read.length} ${unread.length} ${cleared.length}`;
}

/** The arguments are a message of the executor's, or a player and a message. */
function findMessage(who: MushObject, first: string, second: string | undefined): Message | undefined {
  if (second === undefined) return messageAt(who, first) ?? undefined;
  const player = /^(?:[*#]|me$)/i.test(first) ? findPlayer(who, first) : undefined;
  if (!player || !controls(who, player)) return refuse(who, player ? 'Permission denied' : UNSEEN);
  const message = messageAt(player, second);
  return message === null ? refuse(who, 'Invalid message specification') : message;
}

function aboutMessage(summary: string, show: (message: Message, who: MushObject) => string): EagerFunction {
  const declared = definePlain('[player, ]message', summary, ({ executor }, first, second) => {
    const message = findMessage(executor, first, second);
    return message ? show(message, executor) : '#-1';
  });
  return { ...declared, args: [1, 2] };
}

function statistics(detail: Detail, summary: string): EagerFunction {
  return definePlain('player', summary, ({ executor }, name) => {
    const player = name === '' && !executor.wizard ? executor : findPlayer(executor, name);
    if (player && controls(executor, player)) return playerFigures(player, detail).flat().join(' ');
    notify(executor, player ? PRIVATE : `${name}: No such player.`);
    return '';
  });
}

export const mailFunctions = group('Mail', {
  mail: definePlain(
    '[player[, message]]',
    "How many messages you have, a player's read, unread and cleared counts, or the text of a message.",
    ({ executor }, first, second) => {
      if (first === undefined) return boxOf(executor).length;
      const player = second === undefined ? findPlayer(executor, first) : undefined;
      if (player) return counts(boxOf(controlled(executor, player)));
      return findMessage(executor, first, second)?.body ?? '#-1 INVALID MESSAGE OR PLAYER';
    },
  ),
  maillist: definePlain(
    '[[player, ]messages]',
    'The folder:number of each matching message.',
    ({ executor }, first = '', second) => {
      const player =
        second === undefined ? executor : controlled(executor, findPlayer(executor, first) ?? fail(Errors.noMatch));
      return select(player, parseSelection(player, second ?? first) ?? fail(Errors.range))
        .map(placeOf)
        .join(' ');
    },
  ),
  mailfrom: aboutMessage('Who sent a message.', (message, { world }) => dbref(senderOf(world, message))),
  mailstatus: aboutMessage("A message's status, as the five characters that @mail lists.", statusLetters),
  mailsubject: aboutMessage("A message's subject.", ({ subject }) => subject),
  mailtime: aboutMessage('When a message was sent.', ({ time }) => showTime(time)),
  mailsend: define('players, text', 'Sends mail, as @mail/silent does.', (frame, players, text) => {
    const who = requireCommand(frame, '@MAIL');
    if (who.is('GAGGED') || who.owner.is('GAGGED')) return Errors.permission;
    notify(who, sendMail(who, players, text, { silent: true }) ?? '');
    return '';
  }),
  mailstats: statistics('count', 'How many messages a player has sent and received.'),
  maildstats: statistics('status', 'The total, unread and cleared counts of sent, then of received messages.'),
  mailfstats: statistics('size', 'Like maildstats(), with the characters after each three counts.'),
  folderstats: definePlain(
    '[player[, folder]]',
    'The read, unread and cleared counts of a folder.',
    ({ executor }, first, second) => {
      const own =
        first === undefined ? currentFolder(executor) : second === undefined ? strictInteger(first) : undefined;
      if (own !== undefined) return counts(own === -1 ? boxOf(executor) : inFolder(executor, own));
      const player = controlled(
        executor,
        findPlayer(executor, first) ?? refuse(executor, UNSEEN) ?? fail('#-1 NO SUCH PLAYER'),
      );
      const folder =
        second === undefined ? currentFolder(player) : integerArgument(second, '#-1 FOLDER MUST BE INTEGER');
      return counts(folder === -1 ? boxOf(player) : inFolder(player, folder));
    },
  ),
  malias: definePlain(
    '[+alias[, delimiter]]',
    'The members of a mail alias, or the aliases that you may use.',
    ({ executor }, first = '', second) => {
      const alias = findAlias(executor, first);
      if (alias)
        return seesMembers(executor, alias) ? alias.members.join(delimiterArgument(second)) : Errors.permission;
      return first.length > 1
        ? Errors.noMatch
        : listedAliases(executor)
            .map(({ name }) => `+${name}`)
            .join(delimiterArgument(first));
    },
  ),
});
