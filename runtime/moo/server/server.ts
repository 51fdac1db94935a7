import { nowInSeconds } from '../../host/clocks.ts';
import type { Connection } from '../../host/net/connection.ts';
import { gathering } from '../../host/net/gathering.ts';
import { perWorld } from '../../host/per-world.ts';
import type { Job } from '../tasks/lanes.ts';
import { isInt, type List, listOf, NOTHING, type Obj } from '../values/index.ts';
import type { World } from '../world/world.ts';
import { Inbox } from './inbox.ts';
import { Lifecycle } from './lifecycle.ts';
import { Listeners } from './listeners.ts';
import { describeObject } from './login.ts';
import { HostNames } from './names.ts';
import { describePlace, type MessageName, type Origin, Session } from './session.ts';

/** What listeners use unless `listen()` says otherwise. */
export interface NetworkDefaults {
  ipv4: string;
  ipv6: string;
  /** Paths of PEM files. */
  certificate: string;
  key: string;
}

const MOST_CONNECTIONS = 10_000;
const MOST_ORPHANED_INBOXES = 256;
const CONNECT_TIMEOUT_SECONDS = 300;

/** The connections of one world. Every world has one; it opens no port until its `lifecycle` is started. */
export class Server {
  readonly network: NetworkDefaults = {
    ipv4: '127.0.0.1',
    ipv6: '::1',
    certificate: '/etc/letsencrypt/live/fullchain.pem',
    key: '/etc/letsencrypt/live/privkey.pem',
  };
  readonly sessions = new Map<Obj, Session>();
  readonly inboxes = new Map<Obj, Inbox>();
  readonly listeners: Listeners = new Listeners(this);
  readonly names: HostNames;
  readonly lifecycle: Lifecycle;
  /** Gets the lines sent to players who are not connected, as in emergency mode. */
  onUndelivered: ((player: Obj, line: string) => void) | null = null;
  /** Serves `read_stdin()`; null at the end of the input. */
  readStandardInput: (() => Promise<string | null>) | null = null;
  /** Oldest first. */
  private readonly open = new Set<Session>();
  private lastStranger = -1;
  private roster: List | null = null;
  private sweeping = false;

  constructor(readonly world: World) {
    this.names = new HostNames(world);
    this.lifecycle = new Lifecycle(this);
    world.tasks.turns.tell = (player, line) => this.notify(player, line);
    world.tasks.scheduler.afterTurn(() => this.dropRecycled());
    world.tasks.scheduler.afterTurn(gathering.reviewSoon);
  }

  /** Newest first. */
  allSessions(): Session[] {
    return [...this.open].reverse();
  }

  /** `connected_players()`. Cores ask for it with every line that they send, so it is kept. */
  loggedIn(): List {
    this.roster ??= listOf(
      this.allSessions()
        .filter(({ leaving, loginTime }) => !leaving && loginTime !== 0)
        .map(({ player }) => player),
    );
    return this.roster;
  }

  setLeaving(session: Session, leaving: boolean): void {
    session.leaving = leaving;
    this.roster = null;
  }

  /** A session that has not been booted. */
  activeSession(player: Obj): Session | undefined {
    const session = this.sessions.get(player);
    return session?.leaving ? undefined : session;
  }

  notify(player: Obj, line: string): void {
    const session = this.activeSession(player);
    if (session === undefined) this.onUndelivered?.(player, line);
    else session.writeText(`${line}\r\n`);
  }

  /** Closes the player's connection once the running task has ended. */
  boot(player: Obj): void {
    const session = this.activeSession(player);
    if (session === undefined) return;
    this.setLeaving(session, true);
    this.world.tasks.later(() => this.expel(session, 'DISCONNECTED', 'boot_msg'));
  }

  /** Takes over a paused connection and gives its number. With `greets`, `do_login_command` is called at once. */
  admit(connection: Connection, origin: Origin, greets: boolean): Obj {
    const { world } = this;
    const player = world.obj(--this.lastStranger);
    const inbox = new Inbox(this, player, origin.listener);
    const session = new Session(connection, inbox, origin);
    if (this.open.size >= MOST_CONNECTIONS || this.lifecycle.isStopping) {
      session.announce('server_full_msg');
      world.log(`*** SERVER FULL: refusing connection on ${session.route}`);
      connection.close();
      return NOTHING;
    }
    world.log(
      origin.outbound
        ? `CONNECT: #${player.id} to ${describePlace(origin.remote)}`
        : `ACCEPT: #${player.id} on ${session.route}`,
    );
    inbox.session = session;
    this.open.add(session);
    this.place(session);
    if (greets) {
      // Input waits for this line, whose task may make the connection binary.
      inbox.add('', 'plain', false);
      inbox.pause();
    }
    session.startReceiving();
    this.sweepSoon();
    return player;
  }

  /** Makes one if need be, for `force_input()`. */
  inboxOf(player: Obj): Inbox {
    const inbox = this.inboxes.get(player) ?? new Inbox(this, player, this.world.system);
    this.inboxes.set(player, inbox);
    this.world.tasks.attach(player, inbox);
    return inbox;
  }

  get hasManyOrphans(): boolean {
    return this.inboxes.size - this.sessions.size > MOST_ORPHANED_INBOXES;
  }

  removeInbox({ player }: Inbox): void {
    this.inboxes.delete(player);
    this.world.tasks.attach(player, null);
  }

  /** Moves a session, with its pending input, to a player who has none. */
  reassign(session: Session, player: Obj): void {
    const { inbox } = session;
    this.sessions.delete(inbox.player);
    this.removeInbox(inbox);
    inbox.player = player;
    session.loginTime = nowInSeconds();
    this.roster = null;
    if (inbox.reader !== null) inbox.reader.owner = player;
    this.place(session);
    inbox.wake();
  }

  /** Hangs up, without a word to the peer or the database. */
  drop(session: Session): void {
    if (!this.open.delete(session)) return;
    this.roster = null;
    this.sessions.delete(session.player);
    session.connection.close();
    session.inbox.session = null;
    session.inbox.wake();
  }

  /** Calls a hook such as `user_connected`. */
  *report(player: Obj, listener: Obj, name: string): Job {
    yield* this.world.tasks.turns.call({ player, target: listener, name, args: listOf([player]) });
  }

  *clientLeft(session: Session): Job {
    this.world.log(`CLIENT DISCONNECTED: ${describeObject(session.player)} on ${session.origin.remote.name}`);
    this.setLeaving(session, true);
    yield* this.report(session.player, session.origin.listener, 'user_client_disconnected');
    this.drop(session);
  }

  private place(session: Session): void {
    const { player, inbox } = session;
    this.inboxes.get(player)?.abandon();
    this.sessions.set(player, session);
    this.inboxes.set(player, inbox);
    this.world.tasks.attach(player, inbox);
  }

  private *expel(session: Session, event: string, message: MessageName): Job {
    if (!this.open.has(session)) return;
    const { player, origin } = session;
    const isRecycled = session.loginTime !== 0 && player.record === null;
    if (!isRecycled) yield* this.report(player, origin.listener, 'user_disconnected');
    this.world.log(`${isRecycled ? 'RECYCLED' : event}: ${describeObject(player)} on ${origin.remote.name}`);
    session.announce(isRecycled ? 'recycle_msg' : message);
    this.drop(session);
  }

  private dropRecycled(): void {
    for (const session of this.open)
      if (session.player.record === null && session.loginTime !== 0) this.boot(session.player);
  }

  private sweepSoon(): void {
    if (this.sweeping || this.open.size === 0) return;
    this.sweeping = true;
    this.world.tasks.scheduler.schedule((nowInSeconds() + 1) * 1000, () => {
      this.sweeping = false;
      for (const session of this.open) {
        if (this.hasTimedOut(session)) this.world.tasks.later(() => this.expel(session, 'TIMEOUT', 'timeout_msg'));
      }
      this.sweepSoon();
    });
  }

  private hasTimedOut({ origin, loginTime, lastActivity }: Session): boolean {
    if (origin.outbound || loginTime !== 0) return false;
    const seconds = this.world.options.get('connect_timeout', origin.listener) ?? CONNECT_TIMEOUT_SECONDS;
    return isInt(seconds) && seconds > 0 && nowInSeconds() - lastActivity > seconds;
  }
}

export const serverOf: (world: World) => Server = perWorld((world: World) => new Server(world));
