/**
 * V8 compiles each function when it is first called, and optimises it only after many calls. Left alone, it would
 * do that during players' first commands. So the server plays a small game of its own first, which no one sees.
 */
import { Connection } from '../../../host/net/connection.ts';
import { endpoint, type Transport } from '../../../host/net/transport.ts';
import type { Game } from '../../game/game.ts';
import { settle } from '../console.ts';
import { createGame, MushServer } from '../index.ts';
import { PlayerSession } from '../player-session.ts';
import { SETTING, sceneOf } from './rehearsal-script.ts';

/** About a second of processor time. More make little difference. */
const SCENES = 80;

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

/** Plays one line each time that it is resumed, and gives the game that it plays in. */
export function* rehearse(scenes = SCENES): Generator<Game> {
  const game = createGame();
  const { world, scheduler } = game;
  scheduler.stop();
  const server = new MushServer(game);
  const session = new PlayerSession(game, new Connection(NO_PEER), 1, server);
  world.sessions = [session];
  world.seat(session, world.god);
  world.setFlag(world.god, 'CONNECTED');
  for (let scene = 0; scene < scenes; scene++) {
    for (const line of [...(scene === 0 ? SETTING : []), ...sceneOf(scene)]) {
      server.line(session, line);
      settle(game);
      yield game;
    }
  }
}
