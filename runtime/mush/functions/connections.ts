import { doingOf } from '../actions/who.ts';
import { type EagerFunction, group, type Result } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { Errors, fail } from '../values/errors.ts';
import { strictInteger } from '../values/numbers.ts';
import { failLock } from '../world/deeds.ts';
import { findLock, passesLock } from '../world/locks.ts';
import { Match, matchOne } from '../world/match.ts';

import { dbref, type MushObject, Types } from '../world/object.ts';
import { isHidden, sameOwner, seesAll, wields } from '../world/permissions.ts';
import type { Session } from '../world/session.ts';
import { nameList, now } from '../world/text.ts';
import { define, definePlain } from './define.ts';
import { tidyJsonPrefix } from './json/tree.ts';
import { findObject, objectArgument, rangeArguments, refuse } from './object-arguments.ts';

const NOT_CONNECTED = '#-1 NOT CONNECTED';
const NEEDS_ARGUMENT = '#-1 FUNCTION REQUIRES ONE ARGUMENT';

const findPlayer = ({ executor, world }: Frame, name: string): MushObject | undefined =>
  world.player(name) ?? matchOne(executor, name, Match.dbref | Match.player | Match.me | Match.typeOnly, Types.player);

const isPrivy = ({ executor }: Frame, session: Session): boolean => session.player === executor || seesAll(executor);

/** The connection with a descriptor, or a player's least idle one, if the executor can see it. */
function findSession(frame: Frame, name: string): Session | undefined {
  const descriptor = strictInteger(name);
  if (descriptor !== undefined)
    return frame.world.sessions.find((each) => each.descriptor === descriptor && isPrivy(frame, each));
  const player = findPlayer(frame, name);
  const visible = player
    ? frame.world.sessionsOf(player).filter(({ hidden }) => !hidden || seesAll(frame.executor))
    : [];
  return visible.sort((a, b) => b.lastActive - a.lastActive)[0];
}

const ofSession = (summary: string, missing: string, read: (session: Session, frame: Frame) => Result): EagerFunction =>
  definePlain('player or descriptor', summary, (frame, name) => {
    const session = findSession(frame, name);
    return session ? read(session, frame) : missing;
  });

/** For what only the player and those who see all may know. */
const ofOwnSession = (summary: string, missing: string, read: (session: Session) => Result): EagerFunction =>
  ofSession(summary, missing, (session, frame) => (isPrivy(frame, session) ? read(session) : missing));

const screenSize = (dimension: 'width' | 'height', usual: string): EagerFunction =>
  definePlain(
    'player or descriptor[, default]',
    `The ${dimension} of a player's screen.`,
    (frame, name, otherwise = usual) =>
      name === '' ? NEEDS_ARGUMENT : findSession(frame, name)?.[dimension] || otherwise,
  );

function terminalInfo(session: Session, privy: boolean): string {
  const { promptNewlines, stripAccents } = session.options;
  const { telnet, gmcp, secure: ssl, webSocket: websocket } = session;
  const abilities = Object.entries({ telnet, gmcp, prompt_newlines: promptNewlines, ssl, websocket });
  const own = privy ? abilities.map(([name, has]) => has && name) : [];
  const features = [...own, (stripAccents || session.player?.is('NOACCENTS')) && 'stripaccents'];
  return [(privy && session.terminal) || 'unknown', ...features.filter(Boolean), session.colorStyle].join(' ');
}

/** Whether hidden connections are to be listed, as the executor or else `viewerName` would see them. */
function seesHidden(frame: Frame, viewerName: string | undefined): boolean {
  const viewer = viewerName ? objectArgument(frame, viewerName) : frame.executor;
  if (viewer !== frame.executor && !seesAll(frame.executor)) fail(Errors.permission);
  return seesAll(viewer);
}

/** `status` is `online` (logged in), `offline` or `all`. */
function sessionsSeen({ world }: Frame, withHidden: boolean, status = ''): Session[] {
  const wanted = status.toLowerCase() || 'online';
  if (!/^(?:online|offline|all)$/.test(wanted)) fail('#-1 INVALID SECOND ARGUMENT');
  if (wanted !== 'online' && !withHidden) fail(Errors.permission);
  return world.sessions.filter(({ player, hidden }) =>
    player ? wanted !== 'offline' && (withHidden || !hidden) : wanted !== 'online',
  );
}

/** `lwho`, `mwho`, `xwho` and `xmwho`, giving dbrefs or objids. */
function whoLists(suffix: '' | 'id'): Record<string, EagerFunction> {
  const print = (sessions: Session[]) =>
    sessions.map(({ player }) => (suffix && player ? player.objid : dbref(player))).join(' ');
  const form = suffix ? ', as objids' : '';
  return {
    [`lwho${suffix}`]: definePlain(
      suffix ? '[viewer]' : '[viewer[, status]]',
      `The connected players${form}.`,
      (frame, viewer, status) => print(sessionsSeen(frame, seesHidden(frame, viewer), status)),
    ),
    [`mwho${suffix}`]: define('', `The connected players who are not hidden${form}.`, (frame) =>
      print(sessionsSeen(frame, false)),
    ),
    [`xwho${suffix}`]: definePlain(
      'start, count[, count]',
      `Part of \`lwho${suffix}\`; with three arguments the first is a viewer.`,
      (frame, ...rest) => {
        const withHidden = seesHidden(frame, rest.length > 2 ? rest.shift() : undefined);
        return print(sessionsSeen(frame, withHidden).slice(...rangeArguments(rest[0], rest[1])));
      },
    ),
    [`xmwho${suffix}`]: definePlain('start, count', `Part of \`mwho${suffix}\`.`, (frame, start, count) =>
      print(sessionsSeen(frame, false).slice(...rangeArguments(start, count))),
    ),
  };
}

function zoneWho(frame: Frame, zone: MushObject | undefined, viewer: MushObject, withHidden: boolean): string {
  if (!zone) return Errors.permission;
  if (!seesAll(frame.executor) && !passesLock(viewer, zone, 'Zone')) {
    failLock(viewer, zone, 'Zone', '');
    return Errors.permission;
  }
  if (!findLock(zone, 'Zone') || (zone.type === 'player' && !zone.is('SHARED'))) return '#-1 INVALID ZONE';
  return sessionsSeen(frame, withHidden)
    .flatMap(({ player }) => (player?.location?.zone === zone ? [player] : []))
    .join(' ');
}

const descriptors = (sessions: readonly Session[]): string => sessions.map(({ descriptor }) => descriptor).join(' ');

export const connections = group('Connections', {
  ...whoLists(''),
  ...whoLists('id'),
  nwho: definePlain(
    '[viewer]',
    'The number of connected players.',
    (frame, viewer) => sessionsSeen(frame, seesHidden(frame, viewer)).length,
  ),
  nmwho: define(
    '',
    'The number of connected players who are not hidden.',
    (frame) => sessionsSeen(frame, false).length,
  ),
  zwho: definePlain('zone[, viewer]', "The connected players in a zone's rooms.", (frame, name, viewerName) => {
    const zone = findObject(frame, name);
    if (viewerName !== undefined && !seesAll(frame.executor)) return Errors.permission;
    const viewer = viewerName === undefined ? frame.executor : findObject(frame, viewerName);
    return zoneWho(frame, zone, viewer ?? frame.executor, viewer !== undefined && seesAll(viewer));
  }),
  zmwho: definePlain('zone', 'Like `zwho`, without hidden players.', (frame, name) =>
    zoneWho(frame, findObject(frame, name), frame.executor, false),
  ),
  lports: definePlain('[viewer[, status]]', 'The descriptors of all connections.', (frame, viewer, status) =>
    seesAll(frame.executor) ? descriptors(sessionsSeen(frame, seesHidden(frame, viewer), status)) : Errors.permission,
  ),
  ports: definePlain('player', "The descriptors of a player's connections.", (frame, name) => {
    const player = findPlayer(frame, name);
    if (player !== frame.executor && !seesAll(frame.executor)) return refuse(frame, 'Permission denied.', '');
    return player ? descriptors(frame.world.sessionsOf(player)) : '';
  }),
  hidden: definePlain('player or descriptor', 'Whether a player is hidden from WHO.', (frame, name) => {
    if (!seesAll(frame.executor)) return refuse(frame, 'Permission denied.');
    if (strictInteger(name) !== undefined)
      return findSession(frame, name)?.hidden ?? refuse(frame, "Couldn't find that descriptor.");
    const player = findObject(frame, name);
    return player?.type === 'player' ? isHidden(player) : refuse(frame, "Couldn't find that player.");
  }),
  player: ofSession('The player on a connection.', '#-1', ({ player }) => dbref(player)),
  conn: ofSession('The seconds that a player has been connected.', '-1', ({ connectedAt }) => now() - connectedAt),
  idle: {
    ...ofSession('The seconds that a player has been idle.', '-1', ({ lastActive }) => now() - lastActive),
    aliases: ['idlesecs'],
  },
  doing: ofSession("A player's @doing.", '', ({ player }, frame) => (player ? doingOf(player, frame.enactor) : '')),
  host: { ...ofOwnSession('The host that a player connects from.', '#-1', ({ host }) => host), aliases: ['hostname'] },
  ipaddr: ofOwnSession('The address that a player connects from.', '#-1', ({ address }) => address),
  cmds: ofOwnSession('The number of commands that a connection has sent.', '-1', ({ commandCount }) => commandCount),
  sent: ofOwnSession('The number of bytes that a connection has sent.', '-1', ({ bytesReceived }) => bytesReceived),
  recv: ofOwnSession('The number of bytes that a connection has received.', '-1', ({ bytesSent }) => bytesSent),
  ssl: ofSession('Whether a connection is encrypted.', NOT_CONNECTED, (session, frame) =>
    isPrivy(frame, session) ? session.secure : Errors.permission,
  ),
  pueblo: ofSession('Whether a connection is in Pueblo mode, which none is here.', NOT_CONNECTED, () => false),
  terminfo: definePlain('player or descriptor', "A connection's client and what it can show.", (frame, name) => {
    const session = findSession(frame, name);
    return session ? terminalInfo(session, isPrivy(frame, session)) : name === '' ? NEEDS_ARGUMENT : NOT_CONNECTED;
  }),
  oob: definePlain(
    'players, package[, json]',
    'Sends data to clients by GMCP or on a WebSocket, and gives the number of connections reached.',
    ({ executor, world }, names, name, source) => {
      const json = source ? tidyJsonPrefix(source) : undefined;
      if (source && json === undefined) return '#-1 INVALID JSON';
      const players = nameList(names).map((each) => world.player(each));
      const reachable = players.flatMap((player) =>
        player && (sameOwner(player, executor) || wields(executor, 'SEND_OOB')) ? [player] : [],
      );
      const sessions = reachable.flatMap((player) => world.sessionsOf(player));
      const reached = sessions.filter((session) => session.sendOutOfBand?.(name, json)).length;
      return reached === 0 && (names === '' || reachable.length < players.length) ? '#-1 NO VALID PLAYERS' : reached;
    },
  ),
  width: screenSize('width', '78'),
  height: screenSize('height', '24'),
});
