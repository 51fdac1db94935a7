/** The commands of the login screen. */

import { changeFlag } from '../actions/flags.ts';
import { newPlayer } from '../actions/players.ts';
import { publicWho } from '../actions/who.ts';
import { showTime } from '../values/calendar.ts';
import { logConnection } from '../world/logs.ts';
import type { MushObject } from '../world/object.ts';
import { checkPassword } from '../world/passwords.ts';
import { isGuest, wields } from '../world/permissions.ts';
import type { Session } from '../world/session.ts';
import { abbreviates, now } from '../world/text.ts';
import type { World } from '../world/world.ts';
import type { PlayerSession } from './player-session.ts';
import { arrive } from './presence.ts';
import { screenText, showScreen } from './screens.ts';

const LOGIN = /^\s*(\S*)\s*(?:"\s*([^"]*)"?|(\S*))\s*(\S*)/;
const FAILURE_MEMORY_SECONDS = 600;
const MOST_FAILURES_KEPT = 1000;

const NO_MATCH = 'Either that player does not exist, or has a different password.';

const CREATION_FAILURES = {
  'bad name': 'That name is not allowed.',
  'name in use': 'There is already a player with that name.',
  'bad password': 'The password is invalid (or missing).',
};

function noteFailedLogin({ host }: Session, player: MushObject): void {
  player.world.putAttribute(player, 'LASTFAILED', `${host} on ${showTime(now())}`);
}

export class Lobby {
  private failures: { address: string; time: number }[] = [];

  constructor(private readonly world: World) {}

  handle(session: PlayerSession, line: string): void {
    const { world } = this;
    const pattern = /^(?:WHO|DOING|SESSION) *(.*)/.exec(line)?.[1];
    const [, command = '', quoted, bare = '', password = ''] = LOGIN.exec(line) ?? [];
    const name = quoted?.trim().replace(/\s+/g, ' ') ?? bare;
    const limit = world.config.connect_fail_limit;
    if (command === '') return;
    if (pattern !== undefined)
      session.sendFramed(screenText(world, session, 'who', pattern) ?? publicWho(world, pattern).join('\n'));
    else if (limit > 0 && this.failuresFrom(session) >= limit)
      session.send('This IP address has failed too many times. Please try again in 10 minutes.');
    else if (abbreviates(command, 'connect') || /^c[dhv]$/i.test(command))
      this.connect(session, name, password, command.toLowerCase());
    else if (abbreviates(command, 'create')) this.create(session, name, password);
    else if (abbreviates(command, 'register')) this.refuseRegistration(session, name);
    else showScreen(world, session, 'connect');
  }

  private failuresFrom(session: Session): number {
    const since = now() - FAILURE_MEMORY_SECONDS;
    return this.failures.filter(({ address, time }) => address === session.address && time >= since).length;
  }

  /** Counts towards the lockout. Being turned away for reasons that are not the visitor's doing does not. */
  private countFailure({ address }: Session): void {
    this.failures = [...this.failures.slice(1 - MOST_FAILURES_KEPT), { address, time: now() }];
  }

  private announceFailure(session: Session, event: 'LOGINFAIL' | 'CREATEFAIL', ...details: string[]): void {
    const { descriptor, address } = session;
    const count = String(this.failuresFrom(session));
    this.world.engine.event(`SOCKET\`${event}`, undefined, String(descriptor), address, count, ...details);
  }

  /** A guest who is free: the one asked for, or another. */
  private pickGuest(asked: MushObject): MushObject | undefined {
    const { objects, sessions, config } = this.world;
    if (config.max_guests > 0 && sessions.filter(({ player }) => player && isGuest(player)).length >= config.max_guests)
      return undefined;
    const free = [asked, ...objects].find(
      (other) => other.type === 'player' && isGuest(other) && !other.is('CONNECTED'),
    );
    return free ?? (config.max_guests < 0 ? undefined : asked);
  }

  private identify(session: Session, name: string, password: string): MushObject | undefined {
    const { world } = this;
    const player = world.player(name);
    const refuse = (reply: string, why: string, counts = true): undefined => {
      if (counts) this.countFailure(session);
      session.send(reply);
      this.announceFailure(session, 'LOGINFAIL', why, ...(player ? [String(player)] : ['#-1', name]));
      logConnection(world, session, `Failed connect to '${name}'.`);
    };
    if (name === '') return refuse(NO_MATCH, 'missing player name', false);
    if (!player) return refuse('There is no player with that name.', 'invalid player');
    if (player.is('GOING')) return refuse('You cannot connect to that player at this time.', 'player is going', false);
    if (!world.siteRules.admits(session, player)) {
      if (!world.siteRules.marks(session, 'deny_silent', player))
        return refuse(`${isGuest(player) ? 'Guest' : 'Player'} connections not allowed.`, 'failed sitelock');
      session.send(NO_MATCH);
      return undefined;
    }
    if (isGuest(player))
      return this.pickGuest(player) ?? refuse('Too many guests are connected now.', 'too many guests', false);
    if (checkPassword(player, password)) return player;
    world.update(player, { modified: player.modified + 1 });
    noteFailedLogin(session, player);
    return refuse('That is not the correct password.', 'invalid password');
  }

  /** Whether the game is closed or too full for a visitor, who is then shown why. */
  private turnedAway(session: Session, player?: MushObject): boolean {
    const { config, sessions, motd } = this.world;
    const closed = !config.logins || (player !== undefined && isGuest(player) && !config.guests);
    const full = config.max_logins > 0 && sessions.filter((other) => other.player).length >= config.max_logins;
    if (!closed && !full) return false;
    if (!config.logins || full) {
      showScreen(this.world, session, config.logins ? 'full' : 'down');
      session.send(config.logins ? motd.full : motd.down);
    }
    return !player || !wields(player, 'LOGIN');
  }

  /** `cd` connects dark, `ch` hidden and `cv` not dark. */
  private connect(session: PlayerSession, name: string, password: string, command: string): void {
    const player = this.identify(session, name, password);
    if (player) this.enter(session, player, command);
  }

  /** Logs in a player who has been identified. */
  enter(session: PlayerSession, player: MushObject, command = 'connect'): void {
    const manner = command === 'cd' ? ' dark' : command === 'ch' ? ' hidden' : '';
    const place = player.location ?? player;
    logConnection(this.world, session, `Connected${manner} to ${player.name}(${player}) in ${place.name}(${place})`);
    if (this.turnedAway(session, player)) {
      noteFailedLogin(session, player);
      session.close('sitelocked');
      return;
    }
    session.hidden = (command === 'cd' || command === 'ch') && wields(player, 'HIDE');
    if (command === 'cd' || command === 'cv') changeFlag(player, player, 'DARK', command === 'cd');
    player.world.seat(session, player);
    this.admit(session, player);
  }

  private create(session: PlayerSession, name: string, password: string): void {
    const { world } = this;
    const isLocked = world.siteRules.marks(session, '!create');
    const refuse = (why: string): void => {
      if (isLocked) logConnection(world, session, `Refused create for '${name}'.`);
      else world.log(`REFUSED CREATION for ${name} from ${session.host} on descriptor ${session.descriptor}.`, 'conn');
      this.announceFailure(session, 'CREATEFAIL', `create: ${why}`, name);
    };
    if (isLocked || (world.config.logins && !world.config.player_creation)) {
      showScreen(world, session, 'register_create');
      if (!isLocked) refuse('creation not allowed');
      else if (!world.siteRules.marks(session, 'deny_silent')) refuse('sitelocked !create');
      session.close('sitelocked');
      return;
    }
    if (this.turnedAway(session)) {
      refuse(world.config.logins ? 'max login count reached' : 'creation not allowed');
      session.close('sitelocked');
      return;
    }
    const player = newPlayer(world, name, password);
    if (typeof player === 'string') {
      const why = player === 'bad password' ? player : 'bad name';
      this.countFailure(session);
      session.send(CREATION_FAILURES[player]);
      this.announceFailure(session, 'CREATEFAIL', `create: ${why}`, name);
      logConnection(world, session, `Failed create for '${name}' (${why}).`);
      return;
    }
    logConnection(world, session, `Created ${player.name}(${player})`);
    world.engine.event('PLAYER`CREATE', undefined, player.objid, name, 'create', String(session.descriptor));
    world.putAttribute(player, 'LASTSITE', session.host);
    player.world.seat(session, player);
    showScreen(world, session, 'newuser');
    this.admit(session, player, true);
  }

  /** No e-mail is sent, so the visitor is shown how to ask for a character. */
  private refuseRegistration(session: Session, name: string): void {
    showScreen(this.world, session, 'register_create');
    this.announceFailure(session, 'CREATEFAIL', 'register: registration disabled', name);
    logConnection(this.world, session, `Refused registration for '${name}', since no e-mail is sent.`);
    session.close('sitelocked');
  }

  private admit(session: PlayerSession, player: MushObject, isNew = false): void {
    const { world } = this;
    session.connectedAt = now();
    if (world.siteRules.marks(session, 'suspect', player)) world.setFlag(player, 'SUSPECT');
    if (!player.is('CONNECTED')) showScreen(world, session, 'motd');
    if (!player.is('CONNECTED') && player.privileged) showScreen(world, session, 'wizmotd');
    if (isGuest(player)) showScreen(world, session, 'guest');
    arrive(session, player, isNew);
  }
}
