/** What happens to a connection before its first line is read: its host is named, and a banned site is turned away. */
import type { Game } from '../game/game.ts';
import { logConnection } from '../world/logs.ts';
import type { Site } from '../world/site-rules.ts';
import { HostNames } from './host-names.ts';
import type { PlayerSession } from './player-session.ts';
import { showScreen } from './screens.ts';

/** How long a newcomer waits for the name of their host. Nobody else waits at all. */
const PATIENCE_MS = 2000;

export class Gate {
  private readonly hostNames: HostNames;
  private readonly welcomed = new WeakSet<PlayerSession>();

  constructor(private readonly game: Game) {
    this.hostNames = new HostNames(game.world);
  }

  /** Whether nobody at all may come from a site. The refusal is logged. */
  bars(site: Site, descriptor: number): boolean {
    const { world } = this.game;
    if (!world.siteRules.shutsOut(site)) return false;
    if (!world.siteRules.marks(site, 'deny_silent'))
      logConnection(world, { host: site.host, address: site.address, descriptor }, 'Refused connection.');
    return true;
  }

  /** Shows the login screen and lets the session's lines run, as soon as its host has a name. */
  receive(session: PlayerSession): void {
    const { scheduler, world } = this.game;
    const { keepalive_timeout } = world.config;
    if (keepalive_timeout > 0) session.connection.socket?.setKeepAlive(true, keepalive_timeout * 1000);
    const name = this.hostNames.of(session.address);
    if (typeof name === 'string') {
      scheduler.defer(() => this.named(session, name));
      return;
    }
    const timer = scheduler.schedule(Date.now() + PATIENCE_MS, () => this.welcome(session));
    name.then((host) => {
      scheduler.cancel(timer);
      scheduler.defer(() => this.named(session, host));
    });
  }

  /** Tells softcode and the log that a session has ended, if they were told that it began. */
  seeOut(session: PlayerSession, reason: string, hadPlayer: boolean): void {
    if (!this.welcomed.has(session)) return;
    const { world } = this.game;
    const { descriptor, address, bytesReceived, bytesSent, commandCount } = session;
    if (!hadPlayer) logConnection(world, session, `Connection closed, never connected (${reason}).`);
    const traffic = `${bytesReceived}/${bytesSent}/${commandCount}`;
    world.engine.event('SOCKET`DISCONNECT', undefined, String(descriptor), address, reason, traffic);
    world.events.emit('closed', session, reason);
  }

  close(): void {
    this.hostNames.close();
  }

  /** A name that comes after the player has logged in still counts. */
  private named(session: PlayerSession, host: string): void {
    const { world } = this.game;
    const { player } = session;
    if (session.isClosed) return;
    session.host = host;
    if (this.bars(session, session.descriptor) || (player && !world.siteRules.admits(session, player)))
      session.close('sitelocked');
    else if (!player) this.welcome(session);
    else {
      world.putAttribute(player, 'LASTSITE', host);
      if (world.siteRules.marks(session, 'suspect', player)) world.setFlag(player, 'SUSPECT');
    }
  }

  private welcome(session: PlayerSession): void {
    if (session.isClosed || this.welcomed.has(session)) return;
    const { world } = this.game;
    this.welcomed.add(session);
    logConnection(world, session, `Connection opened from ${session.secure ? 'OpenSSL' : 'normal'} port.`);
    world.events.emit('opened', session);
    showScreen(world, session, 'connect');
    world.engine.event('SOCKET`CONNECT', undefined, String(session.descriptor), session.address);
    session.begin();
  }
}
