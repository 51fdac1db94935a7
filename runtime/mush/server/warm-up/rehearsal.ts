/**
 * V8 compiles each function when it is first called, and optimises it only after many calls. Left alone, it would
 * do that during players' first commands. So the server plays a small game of its own first, which no one sees.
 */

import { Connection } from '../../../host/net/connection.ts';
import { endpoint, type Transport } from '../../../host/net/transport.ts';
import type { MushObject } from '../../world/object.ts';
import { settle } from '../console.ts';
import { createGame, MushServer } from '../index.ts';
import { PlayerSession } from '../player-session.ts';
import { SETTING, sceneOf } from './rehearsal-script.ts';

const nothing = (): void => {};

const NO_PEER: Transport = {
  kind: 'memory',
  local: endpoint(),
  remote: endpoint(),
  socket: null,
  unsentBytes: 0,
  start: nothing,
  send: nothing,
  pause: nothing,
  resume: nothing,
  end: nothing,
  destroy: nothing,
};

/** The mortal never runs out of money for building and queueing. */
const PURSE = 10_000;

/** A game of the server's own, with no port, no file and no link to any other. */
export class Rehearsal {
  readonly game = createGame();
  /** How many scenes have been played to their end. */
  scenes = 0;
  private readonly server = new MushServer(this.game);
  private readonly director: PlayerSession;
  private readonly understudy: PlayerSession;
  private actor: PlayerSession;
  /** What is left of the scene, with the next line last. */
  private lines = SETTING.toReversed();

  constructor() {
    const { world, scheduler } = this.game;
    scheduler.stop();
    for (const name of ['Understudy', 'Absentee']) this.game.type(world.god, `@pcreate ${name}=unused`);
    this.director = this.seat(world.god);
    this.understudy = this.seat(world.player('Understudy') as MushObject);
    this.actor = this.director;
  }

  /** Plays one line, and all that it queues. */
  step(): void {
    if (this.lines.length === 0) this.beginScene();
    const line = this.lines.pop() as string;
    if (this.lines.length === 0) this.scenes++;
    this.server.line(this.actor, line);
    settle(this.game);
  }

  private beginScene(): void {
    this.actor = this.scenes % 3 === 2 ? this.understudy : this.director;
    const player = this.actor.player as MushObject;
    this.game.world.update(player, { pennies: PURSE });
    this.lines = sceneOf(this.scenes, player.name).reverse();
  }

  private seat(player: MushObject): PlayerSession {
    const { game } = this;
    const { world } = game;
    const session = new PlayerSession(game, new Connection(NO_PEER), world.sessions.length + 1, this.server);
    world.sessions = [session, ...world.sessions];
    world.seat(session, player);
    world.setFlag(player, 'CONNECTED');
    return session;
  }
}
