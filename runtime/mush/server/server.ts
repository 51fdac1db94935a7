import type { Connection } from '../../host/net/connection.ts';
import { gathering } from '../../host/net/gathering.ts';
import { type Listener, listen, type TlsIdentity } from '../../host/net/listener.ts';
import type { WebOptions } from '../../host/net/web-server.ts';
import { features } from '../features/index.ts';
import type { Game } from '../game/game.ts';
import { logConnection } from '../world/logs.ts';
import type { MushObject } from '../world/object.ts';
import { checkPassword } from '../world/passwords.ts';
import { now, splitOnce } from '../world/text.ts';
import { Chores } from './chores.ts';
import { infoReply, msspFacts, msspReply } from './crawlers.ts';
import { Entrance } from './entrance.ts';
import { Gate } from './gate.ts';
import { Lobby } from './login.ts';
import { keepLogs } from './logs/keeper.ts';
import { PlayerSession, type SessionHandler } from './player-session.ts';
import { depart } from './presence.ts';
import { reboot, startQueue } from './restarting.ts';
import { showScreen } from './screens.ts';

const MOST_CONNECTIONS = 10_000;
const LOOPBACK = /^(?:127(?:\.\d+){3}|::1|localhost)$/;
const FIRST_DESCRIPTOR = 10;

/** Commands that belong to the connection. They work before login too, and only in capitals. */
const CONNECTION_COMMAND =
  /^(?:(QUIT|LOGOUT|INFO|MSSP-REQUEST)$|(OUTPUTPREFIX|OUTPUTSUFFIX|SCREENWIDTH|SCREENHEIGHT|PROMPT_NEWLINES|SOCKSET)\s*(.*))/;

/** A game on the network, with its periodic chores. */
export class MushServer implements SessionHandler {
  private readonly listeners: Listener[] = [];
  private readonly sessions = new Set<PlayerSession>();
  private readonly lobby: Lobby;
  private readonly entrance: Entrance;
  private readonly gate: Gate;
  private readonly chores: Chores;
  /** The reboot that has been asked for, and by whom unless by a signal. */
  private pendingReboot: { who?: MushObject } | undefined = undefined;
  private tlsPort = 0;
  private started = false;
  private isClosed = false;

  constructor(readonly game: Game) {
    this.lobby = new Lobby(game.world);
    this.gate = new Gate(game);
    this.chores = new Chores(game, this.sessions);
    this.entrance = new Entrance(game.world, (connection) => this.accept(connection));
  }

  /** Why the game must not listen on an address, if it must not. */
  refusalOf(address: string): string | undefined {
    if (LOOPBACK.test(address) || !checkPassword(this.game.world.god, '')) return undefined;
    return `God has no password, so the game will not listen on ${address}. Serve it on loopback and set one with @password first.`;
  }

  /** Accepts connections, and gives the port. The first call also starts the game. */
  async listen(port: number, address = '127.0.0.1', tls?: TlsIdentity, web?: WebOptions): Promise<number> {
    const { world } = this.game;
    const refusal = this.refusalOf(address);
    if (refusal) throw new Error(refusal);
    const { screen } = this.entrance;
    const listener = await listen({ address, port, tls, web, screen }, (connection) => this.accept(connection));
    if (tls && !web) this.tlsPort ||= listener.port;
    if (this.listeners.push(listener) === 1) {
      world.config.port = listener.port;
      this.start();
    }
    return listener.port;
  }

  /** Has the TLS ports show this certificate to those who connect from now on. */
  renewCertificate(identity: TlsIdentity): void {
    for (const listener of this.listeners) listener.renewCertificate(identity);
  }

  /** Reboots the game as soon as the running command ends. */
  reboot(who?: MushObject): void {
    this.pendingReboot = { who };
    this.game.scheduler.defer(() => this.rebootNow());
  }

  /** Disconnects everyone and stops the queue. Does not save. */
  close(): void {
    for (const listener of this.listeners) listener.close();
    this.entrance.close();
    this.gate.close();
    this.isClosed = true;
    for (const session of this.sessions) {
      session.send('Going down - Bye');
      session.close('shutdown');
    }
    this.game.scheduler.stop();
    for (const feature of features) feature.close?.(this.game);
    this.game.world.events.emit('stopped');
  }

  line(session: PlayerSession, line: string): void {
    if (line.startsWith('IDLE')) {
      session.send(line.replace(/^IDLE ?/, ''));
      return;
    }
    session.lastActive = now();
    session.commandCount++;
    const command = CONNECTION_COMMAND.exec(line);
    if (command) this.manageConnection(session, command);
    else if (!session.player) this.lobby.handle(session, line);
    else {
      if (session.options.prefix !== '') session.send(session.options.prefix);
      this.game.type(session.player, line, session);
      if (session.options.suffix !== '') session.send(session.options.suffix);
      if (this.pendingReboot) this.rebootNow();
    }
  }

  closing(session: PlayerSession, reason: string, cause: MushObject | undefined): void {
    const { world } = this.game;
    const hadPlayer = session.player !== undefined;
    depart(session, reason, cause);
    this.sessions.delete(session);
    world.sessions = world.sessions.filter((other) => other !== session);
    this.gate.seeOut(session, reason, hadPlayer);
  }

  describeGame(): [string, string][] {
    return msspFacts(this.game.world, this.tlsPort);
  }

  private manageConnection(session: PlayerSession, [, bare, setting, value]: RegExpExecArray): void {
    if (bare) this.obey(session, bare);
    else if (setting !== 'SOCKSET') session.configure(setting.replace('SCREEN', ''), value);
    else if (value === '') session.send(session.configure());
    else if (value.includes('=')) session.send(session.configure(...splitOnce(value, '=')));
    else session.send('You must give an option and a value.');
  }

  private obey(session: PlayerSession, command: string): void {
    const { world } = this.game;
    if (command === 'QUIT') session.close('quit', session.player);
    else if (command === 'LOGOUT') this.logOut(session);
    else session.sendFramed(command === 'INFO' ? infoReply(world) : msspReply(this.describeGame()));
  }

  /** The next player on this connection inherits only what describes the client. */
  private logOut(session: PlayerSession): void {
    const { world } = this.game;
    if (!session.player) logConnection(world, session, 'Logout, never connected. <Connection not dropped>');
    depart(session, 'logout', session.player);
    session.hidden = false;
    session.commandCount = 0;
    session.options.prefix = session.options.suffix = '';
    showScreen(world, session, 'connect');
  }

  /** Takes in a connection of the embedding program's, and logs it in without a password if `player` is given. */
  admitTrusted(connection: Connection, player: MushObject | undefined): PlayerSession | undefined {
    const session = this.accept(connection);
    if (session === undefined || player === undefined) return session;
    this.game.scheduler.defer(() => {
      if (session.isClosed) return;
      session.begin();
      this.lobby.enter(session, player);
    });
    return session;
  }

  private accept(connection: Connection): PlayerSession | undefined {
    const { world } = this.game;
    if (this.sessions.size >= MOST_CONNECTIONS || this.isClosed) {
      connection.write('Sorry, the game cannot take any more connections.\r\n');
      connection.close();
      return undefined;
    }
    const used = new Set(world.sessions.map(({ descriptor }) => descriptor));
    let descriptor = FIRST_DESCRIPTOR;
    while (used.has(descriptor)) descriptor++;
    const { address } = connection.remote;
    if (this.gate.bars({ host: address, address }, descriptor)) {
      connection.close();
      return undefined;
    }
    const session = new PlayerSession(this.game, connection, descriptor, this);
    this.sessions.add(session);
    world.sessions = [session, ...world.sessions];
    this.gate.receive(session);
    return session;
  }

  /** Queues the @startups and the saved jobs, and begins the chores, once. */
  start(): void {
    if (this.started) return;
    this.started = true;
    const { game } = this;
    const { world } = game;
    for (const object of world.objects) if (object.is('CONNECTED')) world.setFlag(object, 'CONNECTED', false);
    game.keeper.reboot = (who) => this.reboot(who);
    // Output may be waiting for jobs that turn out to print nothing.
    game.scheduler.afterTurn(gathering.reviewSoon);
    keepLogs(world);
    game.scheduler.defer(() => startQueue(game));
    this.chores.start();
  }

  private rebootNow(): void {
    const request = this.pendingReboot;
    this.pendingReboot = undefined;
    if (request && reboot(this.game, request.who)) this.chores.start();
  }
}
