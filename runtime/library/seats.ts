/** How each kind of world takes in a connection of the library's, and when it has acted on that one's lines. */
import type { Connection } from '../host/net/connection.ts';
import type { Scheduler } from '../host/scheduler.ts';
import { logIn } from '../moo/server/login.ts';
import type { Server } from '../moo/server/server.ts';
import type { Obj } from '../moo/values/index.ts';
import { settle } from '../mush/server/console.ts';
import type { MushServer } from '../mush/server/index.ts';
import type { MushObject } from '../mush/world/object.ts';
import type { Seat } from './player.ts';

const nextTurn = (scheduler: Scheduler): Promise<void> => new Promise((resolve) => scheduler.defer(resolve));

/** With a `player`, the connection is logged in at once, and `do_login_command` is not asked. */
export function seatInMoo(server: Server, connection: Connection, player: Obj | undefined): Seat {
  const { tasks, system } = server.world;
  const place = () => ({ name: 'localhost', ...connection.remote });
  const origin = { listener: system, printsMessages: true, outbound: false, local: place(), remote: place() };
  const session = server.sessions.get(server.admit(connection, origin, player === undefined));
  if (session === undefined) throw new Error('the world takes no more connections');
  if (player !== undefined) tasks.later(() => logIn(session, player, false));
  const { inbox } = session;
  return {
    async settled() {
      while (!connection.closed) {
        await nextTurn(tasks.scheduler);
        // A chore runs only when no task holds the world still.
        await new Promise<void>((resolve) => tasks.later(() => void resolve()));
        if (connection.expectsMore() || session.leaving) continue;
        const waiting = tasks.find(inbox.lastTaskId);
        // The command's task goes on by itself if it has only given others a turn, or waits for a builtin.
        if (waiting?.state === 'external') await new Promise((resolve) => setTimeout(resolve, 1));
        else if (waiting?.state !== 'suspended' || waiting.due > Date.now()) return;
      }
    },
  };
}

export function seatInMush(server: MushServer, connection: Connection, player: MushObject | undefined): Seat {
  const { game } = server;
  if (server.admitTrusted(connection, player) === undefined)
    throw new Error('the game refused the connection; the log has the cause');
  return {
    async settled() {
      do await nextTurn(game.scheduler);
      while (connection.expectsMore());
      await new Promise<void>((resolve) => game.scheduler.defer(() => resolve(settle(game))));
    },
  };
}
