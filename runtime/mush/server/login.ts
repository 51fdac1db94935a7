/** The commands of the login screen. */
import { changeFlag } from '../actions/flags.ts';
import { newPlayer } from '../actions/players.ts';
import { publicWho } from '../actions/who.ts';
import { showTime } from '../values/calendar.ts';
import type { MushObject } from '../world/object.ts';
import { checkPassword } from '../world/passwords.ts';
import { isGuest, wields } from '../world/permissions.ts';
import type { Session } from '../world/session.ts';
import { abbreviates, now } from '../world/text.ts';
import type { World } from '../world/world.ts';
import { arrive } from './presence.ts';
import { showScreen } from './screens.ts';

const LOGIN = /^\s*(\S*)\s*(?:"\s*([^"]*)"?|(\S*))\s*(\S*)/;
const FAILURE_MEMORY_SECONDS = 600;
const MOST_FAILURES_KEPT = 1000;

const CREATION_FAILURES = {
  'bad name': 'That name is not allowed.',
  'name in use': 'There is already a player with that name.',
  'bad password': 'The password is invalid (or missing).',
};

export class Lobby {
  private failures: { address: string; time: number }[] = [];

  constructor(private readonly world: World) {}

  handle(session: Session, line: string): void {
    const { world } = this;
    const pattern = /^(?:WHO|DOING|SESSION) *(.*)/.exec(line)?.[1];
    const [, command = '', quoted, bare = '', password = ''] = LOGIN.exec(line) ?? [];
    const name = quoted?.trim().replace(/\s+/g, ' ') ?? bare;
    const limit = world.config.connect_fail_limit;
    if (pattern !== undefined) session.send(publicWho(world, pattern).join('\n'));
    else if (limit > 0 && this.failuresFrom(session) >= limit)
      session.send('This IP address has failed too many times. Please try again in 10 minutes.');
    else if (abbreviates(command, 'connect') || /^c[dhv]$/i.test(command))
      this.connect(session, name, password, command.toLowerCase());
    else if (abbreviates(command, 'create')) this.create(session, name, password);
    else showScreen(world, session, 'connect');
  }

  private failuresFrom(session: Session): number {
    const since = now() - FAILURE_MEMORY_SECONDS;
    return this.failures.filter(({ address, time }) => address === session.address && time >= since).length;
  }

  private fail(session: Session, reply: string, event: string, ...details: string[]): undefined {
    this.failures = [...this.failures.slice(1 - MOST_FAILURES_KEPT), { address: session.address, time: now() }];
    session.send(reply);
    this.world.engine.event(
      event,
      undefined,
      String(session.descriptor),
      session.address,
      String(this.failuresFrom(session)),
      ...details,
    );
    return undefined;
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
    const refuse = (reply: string, why: string): undefined =>
      this.fail(session, reply, 'SOCKET`LOGINFAIL', why, String(player ?? '#-1'), name);
    if (name === '')
      return refuse('Either that player does not exist, or has a different password.', 'missing player name');
    if (!player) return refuse('There is no player with that name.', 'invalid player');
    if (player.is('GOING')) return refuse('You cannot connect to that player at this time.', 'player is going');
    if (!world.siteRules.admits(session.address, player))
      return refuse(`${isGuest(player) ? 'Guest' : 'Player'} connections not allowed.`, 'failed sitelock');
    if (isGuest(player))
      return this.pickGuest(player) ?? refuse('Too many guests are connected now.', 'too many guests');
    if (checkPassword(player, password)) return player;
    world.update(player, { modified: player.modified + 1 });
    world.putAttribute(player, 'LASTFAILED', `${session.host} on ${showTime(now())}`);
    world.log(`Failed login as ${player.name}(${player}) from ${session.address}`);
    return refuse('That is not the correct password.', 'invalid password');
  }

  /** Says so and hangs up if the game is closed or full. */
  private turnedAway(session: Session, player?: MushObject): boolean {
    const { config, sessions, motd } = this.world;
    const closed = !config.logins || (player !== undefined && isGuest(player) && !config.guests);
    const full = config.max_logins > 0 && sessions.filter((other) => other.player).length >= config.max_logins;
    if (!closed && !full) return false;
    showScreen(this.world, session, closed ? 'down' : 'full');
    session.send(closed ? motd.down : motd.full);
    if (player && wields(player, 'LOGIN')) return false;
    session.close('refused');
    return true;
  }

  /** `cd` connects dark, `ch` hidden and `cv` not dark. */
  private connect(session: Session, name: string, password: string, command: string): void {
    const player = this.identify(session, name, password);
    if (!player || this.turnedAway(session, player)) return;
    session.hidden = (command === 'cd' || command === 'ch') && wields(player, 'HIDE');
    player.world.seat(session, player);
    if (command === 'cd' || command === 'cv') changeFlag(player, player, 'DARK', command === 'cd');
    this.admit(session, player);
  }

  private create(session: Session, name: string, password: string): void {
    const { world } = this;
    if (this.turnedAway(session)) return;
    if (!world.config.player_creation || world.siteRules.forbids(session.address, 'create')) {
      showScreen(world, session, 'register_create');
      session.close('refused');
      return;
    }
    const player = newPlayer(world, name, password);
    if (typeof player === 'string') {
      this.fail(session, CREATION_FAILURES[player], 'SOCKET`CREATEFAIL', `create: ${player}`, name);
      return;
    }
    world.engine.event('PLAYER`CREATE', undefined, player.objid, name, 'create', String(session.descriptor));
    world.putAttribute(player, 'LASTSITE', session.host);
    player.world.seat(session, player);
    showScreen(world, session, 'newuser');
    this.admit(session, player);
  }

  private admit(session: Session, player: MushObject): void {
    const { world } = this;
    session.connectedAt = now();
    if (world.siteRules.ruleFor(session.address, player)?.options.includes('suspect')) world.setFlag(player, 'SUSPECT');
    world.log(`${player.name}(${player}) connected from ${session.address}`);
    if (!player.is('CONNECTED')) showScreen(world, session, 'motd');
    if (!player.is('CONNECTED') && player.privileged) showScreen(world, session, 'wizmotd');
    if (isGuest(player)) showScreen(world, session, 'guest');
    arrive(session, player);
  }
}
