/** What the game does when a player arrives or leaves. */

import { recordVisit } from '../actions/players.ts';
import { lookOnArrival } from '../actions/sight.ts';
import { zoneObjects } from '../game/fallback.ts';
import { showTime } from '../values/calendar.ts';
import { logConnection } from '../world/logs.ts';
import { credit } from '../world/money.ts';
import { broadcast, notify, notifyPlace, notifyRaw } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { canExamine, isGuest, seesAll } from '../world/permissions.ts';
import type { Session } from '../world/session.ts';
import { now } from '../world/text.ts';

function announce(player: MushObject, text: string): void {
  const { world, location } = player;
  const line = `${player.name} ${text}`;
  if (player.is('SUSPECT')) broadcast(world, `GAME: Suspect ${line}`, ({ wizard }) => wizard);
  broadcast(world, `GAME: ${line}`, (other) => other.is('HEAR_CONNECT') && (other.privileged || !player.is('DARK')));
  if (!world.config.announce_connects) return;
  const isLeaving = text.endsWith('disconnected.');
  if (!isLeaving) world.events.emit('announce', player, text);
  for (const place of [player, player.is('DARK') ? undefined : location])
    if (place) notifyPlace(place, line, { speaker: player, except: [player] });
  if (isLeaving) world.events.emit('announce', player, text);
}

/** The objects whose @aconnect and @adisconnect run for a player. */
function watchers(player: MushObject): MushObject[] {
  const { world, location } = player;
  const room = location && location.type !== 'player' && world.config.room_connects ? [location] : [];
  return [player, ...room, ...zoneObjects(location?.zone), ...zoneObjects(world.object(world.config.master_room))];
}

function recallLastVisit(player: MushObject): void {
  const { config } = player.world;
  const [last, site, failed = ''] = ['LAST', 'LASTSITE', 'LASTFAILED'].map(
    (name) => player.attributes.get(name)?.value,
  );
  if (last === undefined) return;
  if (last.slice(0, 10) !== showTime(now()).slice(0, 10))
    credit(player, isGuest(player) ? config.guest_paycheck : config.paycheck);
  if (isGuest(player)) return;
  if (site !== undefined) notify(player, `Last connect was from ${site} on ${last}.`);
  if (failed.trim() !== '') notify(player, `Last FAILED connect was from ${failed}.`);
}

/** `session.player` is already set. */
export function arrive(session: Session, player: MushObject): void {
  const { world } = player;
  const count = world.sessionsOf(player).length;
  world.orator = player;

  world.update(player, { modified: 0 });
  world.setFlag(player, 'CONNECTED');
  for (const line of [world.motd.connect, ' ', player.privileged ? world.motd.wizard : '']) notifyRaw(player, line);
  announce(player, `has ${session.hidden ? 'HIDDEN-' : ''}${count > 1 ? 're' : ''}connected.`);
  world.engine.event('PLAYER`CONNECT', player, player.objid, String(count), String(session.descriptor));
  for (const watcher of watchers(player)) world.engine.trigger(watcher, 'ACONNECT', player, ['', String(count)]);
  recallLastVisit(player);
  recordVisit(player, session.host, session.address);
  world.events.emit('connect', player, session, count === 1);
  if (player.location) lookOnArrival(player, player.location);
  if (player.is('HAVEN')) notify(player, 'Your HAVEN flag is set. You cannot receive pages.');
  if (player.is('ON-VACATION'))
    notify(player, "Welcome back from vacation! Don't forget to unset your ON-VACATION flag");
}

/** Logs a session out, if it is logged in. */
export function depart(session: Session, reason: string): void {
  const { player, hidden, bytesReceived, bytesSent, commandCount } = session;
  if (!player) return;
  const { world } = player;
  world.seat(session, undefined);
  const left = world.sessionsOf(player).length;
  const details = [
    left,
    Number(hidden),
    reason,
    session.address,
    session.descriptor,
    now() - session.connectedAt,
    now() - session.lastActive,
  ];
  const name = `${player.name}(${player})`;
  logConnection(
    world,
    session,
    reason === 'logout' ? `Logout by ${name} <Connection not dropped>` : `Disconnect by ${name} (${reason})`,
  );
  world.engine.event(
    'PLAYER`DISCONNECT',
    player,
    player.objid,
    ...details.map(String),
    `${bytesReceived}/${bytesSent}/${commandCount}`,
  );
  for (const watcher of watchers(player)) {
    const args = [
      '',
      seesAll(watcher) || canExamine(watcher, player) ? left : '',
      bytesReceived,
      bytesSent,
      commandCount,
      Number(hidden),
    ];
    world.engine.trigger(watcher, 'ADISCONNECT', player, args.map(String));
  }
  announce(player, `has ${left > 0 ? 'partially ' : ''}${hidden ? 'HIDDEN-' : ''}disconnected.`);
  world.events.emit('disconnect', player, session, left === 0);
  if (left > 0) return;
  world.setFlag(player, 'CONNECTED', false);
  world.putAttribute(player, 'LASTLOGOUT', showTime(now()));
}
