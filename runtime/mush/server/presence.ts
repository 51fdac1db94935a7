/** What the game does when a player arrives or leaves. */

import { recordVisit } from '../actions/players.ts';
import { lookOnArrival } from '../actions/sight.ts';
import { zoneObjects } from '../game/fallback.ts';
import { showTime } from '../values/calendar.ts';
import { logConnection } from '../world/logs.ts';
import { credit } from '../world/money.ts';
import { styledName } from '../world/names.ts';
import { broadcast, notify, notifyPlace, notifyRaw } from '../world/notify.ts';
import type { MushObject } from '../world/object.ts';
import { canExamine, isGuest, seesAll } from '../world/permissions.ts';
import type { Session } from '../world/session.ts';
import { now } from '../world/text.ts';
import type { PlayerSession } from './player-session.ts';
import { showScreen } from './screens.ts';

const MOTD_DIVIDER = '*'.repeat(70);

/** Tells those who watch the whole game's comings and goings. */
function tellMonitors(player: MushObject, text: string): void {
  const { world } = player;
  const line = `${styledName(player, 'announcements')} ${text}`;
  if (player.is('SUSPECT')) broadcast(world, `GAME: Suspect ${line}`, ({ wizard }) => wizard);
  broadcast(world, `GAME: ${line}`, (other) => other.is('HEAR_CONNECT') && (other.privileged || !player.is('DARK')));
}

function tellChannels(player: MushObject, text: string): void {
  if (player.world.config.announce_connects) player.world.events.emit('announce', player, text);
}

function tellNeighbours(player: MushObject, text: string): void {
  if (!player.world.config.announce_connects) return;
  const line = `${styledName(player, 'announcements')} ${text}`;
  for (const place of [player, player.is('DARK') ? undefined : player.location])
    if (place) notifyPlace(place, line, { speaker: player, except: [player] });
}

function showMotd(player: MushObject): void {
  const { connect, wizard } = player.world.motd;
  const forWizards = player.privileged && wizard !== '' ? [connect && MOTD_DIVIDER, wizard] : [];
  for (const line of [connect, ' ', ...forWizards]) notifyRaw(player, line);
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
export function arrive(session: PlayerSession, player: MushObject, isNew: boolean): void {
  const { world } = player;
  const count = world.sessionsOf(player).length;
  world.orator = player;

  // A player's time of modification counts failed logins. Only one who is already connected is told.
  if (count > 1 && player.modified > 0) notify(player, `${player.modified} failed connections since last login.`);
  world.update(player, { modified: 0 });
  world.setFlag(player, 'CONNECTED');
  const news = `has ${session.hidden ? 'HIDDEN-' : ''}${count > 1 ? 're' : ''}connected.`;
  if (isNew) tellMonitors(player, 'created.');
  tellMonitors(player, news);
  tellChannels(player, news);
  showMotd(player);
  tellNeighbours(player, news);
  world.engine.event('PLAYER`CONNECT', player, player.objid, String(count), String(session.descriptor));
  for (const watcher of watchers(player)) world.engine.trigger(watcher, 'ACONNECT', player, ['', String(count)]);
  recallLastVisit(player);
  recordVisit(player, session.host, session.address);
  session.skipLine();
  world.events.emit('connect', player, session, count === 1);
  if (player.location) lookOnArrival(player, player.location);
  if (player.is('HAVEN')) notify(player, 'Your HAVEN flag is set. You cannot receive pages.');
  if (player.is('ON-VACATION'))
    notify(player, "Welcome back from vacation! Don't forget to unset your ON-VACATION flag");
}

/** Tells softcode and other players of a departure. `left` counts the player's other connections. */
function announceDeparture(session: Session, player: MushObject, left: number, why: Departure): void {
  const { world } = player;
  const { hidden, bytesReceived, bytesSent, commandCount, address, descriptor } = session;
  const times = [now() - session.connectedAt, now() - session.lastActive];
  const traffic = `${bytesReceived}/${bytesSent}/${commandCount}`;
  const details = [left, Number(hidden), why.reason, address, descriptor, ...times, traffic];
  world.engine.event('PLAYER`DISCONNECT', why.cause, player.objid, ...details.map(String));
  for (const watcher of watchers(player)) {
    const shown = seesAll(watcher) || canExamine(watcher, player) ? left : '';
    const args = ['', shown, bytesReceived, bytesSent, commandCount, Number(hidden)];
    world.engine.trigger(watcher, 'ADISCONNECT', player, args.map(String));
  }
  const news = `has ${left > 0 ? 'partially ' : ''}${hidden ? 'HIDDEN-' : ''}disconnected.`;
  tellNeighbours(player, news);
  tellChannels(player, news);
  tellMonitors(player, news);
}

interface Departure {
  readonly reason: string;
  /** Whoever ended the session, unless the game did. */
  readonly cause: MushObject | undefined;
}

/** Logs a session out, if it is logged in. It hears the news of its own departure. */
export function depart(session: Session, reason: string, cause: MushObject | undefined): void {
  const { player } = session;
  if (!player) return;
  const { world } = player;
  const left = world.sessionsOf(player).length - 1;
  const name = `${player.name}(${player})`;
  logConnection(
    world,
    session,
    reason === 'logout' ? `Logout by ${name} <Connection not dropped>` : `Disconnect by ${name} (${reason})`,
  );
  // An @adisconnect that was queued at a shutdown would be saved, and run at the next start.
  if (reason !== 'shutdown') {
    showScreen(world, session, 'quit');
    announceDeparture(session, player, left, { reason, cause });
  }
  // What is said from here on is heard only by a player who stays connected.
  if (left === 0) world.seat(session, undefined);
  world.events.emit('disconnect', player, session, left === 0);
  world.seat(session, undefined);
  if (left > 0) return;
  world.setFlag(player, 'CONNECTED', false);
  world.putAttribute(player, 'LASTLOGOUT', showTime(now()));
}
