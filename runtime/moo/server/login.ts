/** How a connection becomes a player. */
import { isIP } from 'node:net';
import type { Job } from '../tasks/lanes.ts';
import type { TaskResult } from '../tasks/task.ts';
import { isTrue, List, listOf, Obj, toArray } from '../values/index.ts';
import { hasFlag, ObjectFlag } from '../world/record.ts';
import { splitWords } from './commands/parse.ts';
import type { Inbox } from './inbox.ts';
import type { Session } from './session.ts';

export function isPlayer(object: Obj): boolean {
  return hasFlag(object, ObjectFlag.PLAYER);
}

/** As the log has it. */
export function describeObject({ record, id }: Obj): string {
  return record === null ? `#${id}` : `${record.name} (#${id})`;
}

function callHook(inbox: Inbox, name: string, line: string): Job<TaskResult> {
  const { tasks } = inbox.server.world;
  inbox.lastTaskId = tasks.newId();
  const call = { player: inbox.player, target: inbox.handler, name, args: listOf(splitWords(line)), argstr: line };
  return tasks.turns.call(call, inbox.lastTaskId);
}

/** A line from a connection that has not logged in; the server supplies an empty one first. */
export function* handleLoginLine(inbox: Inbox, typed: string): Job {
  const { world } = inbox.server;
  let line = typed;
  if (inbox.session !== null && isTrustedProxy(inbox.session)) {
    if (line === '') {
      const answer = yield* callHook(inbox, 'do_blank_command', line);
      if (answer.kind !== 'returned' || !isTrue(answer.value)) return;
    } else if (line.startsWith('PROXY') && adoptProxiedAddress(inbox.session, line)) line = '';
  }
  const newestBefore = world.maxObject;
  const result = yield* callHook(inbox, 'do_login_command', line);
  if (inbox.session === null || inbox.player.id >= 0 || result.kind !== 'returned') return;
  const player = result.value;
  if (player instanceof Obj && isPlayer(player)) yield* logIn(inbox.session, player, player.id > newestBefore);
}

function isTrustedProxy({ inbox, origin }: Session): boolean {
  const proxies = inbox.server.world.options.get('trusted_proxies', origin.listener);
  return proxies instanceof List && toArray(proxies).includes(origin.remote.address);
}

/** The line is HAProxy's: `PROXY TCP4 client server client-port server-port`. */
function adoptProxiedAddress({ inbox, origin }: Session, line: string): boolean {
  const { world, names } = inbox.server;
  const [, , address, , , port] = line.split(/ +/);
  world.log(`PROXY: Proxy command detected: ${line}`);
  if (port === undefined || !isIP(address) || !/^\d{1,5}$/.test(port)) {
    world.log('*** PROXY: Proxy command parsing failed!');
    return false;
  }
  world.log(`PROXY: connection_name changed from \`${origin.remote.name}\` to \`${address}\``);
  origin.remote.name = origin.remote.address = address;
  origin.local.port = Number(port);
  names.ifWanted(address).then((name) => {
    if (origin.remote.address === address) origin.remote.name = name;
  });
  return true;
}

/** Makes the session the player's, and closes and gives the one that the player had. */
function takeOver(session: Session, player: Obj, announces: boolean): Session | undefined {
  const { server } = session.inbox;
  const previous = server.sessions.get(player);
  if (previous !== undefined) {
    if (announces) previous.announce('redirect_from_msg');
    if (announces) session.announce('redirect_to_msg');
    server.drop(previous);
  }
  server.reassign(session, player);
  return previous;
}

export function* logIn(session: Session, player: Obj, isNew: boolean): Job {
  const { server } = session.inbox;
  const { listener, remote } = session.origin;
  const previous = takeOver(session, player, true);
  if (previous === undefined) {
    server.world.log(`${isNew ? 'CREATED' : 'CONNECTED'}: ${describeObject(player)} on ${session.route}`);
    session.announce(isNew ? 'create_msg' : 'connect_msg');
    return yield* server.report(player, listener, isNew ? 'user_created' : 'user_connected');
  }
  server.world.log(`REDIRECTED: ${describeObject(player)}, was ${previous.origin.remote.name}, now ${remote.name}`);
  if (previous.origin.listener === listener) return yield* server.report(player, listener, 'user_reconnected');
  // The old listener must see the player as gone.
  const { leaving } = session;
  server.setLeaving(session, true);
  yield* server.report(player, previous.origin.listener, 'user_client_disconnected');
  server.setLeaving(session, leaving);
  yield* server.report(player, listener, 'user_connected');
}

/** `switch_player()`. The hooks are called once the running task has ended. Stunt says nothing, and calls none. */
export function switchPlayer(session: Session, player: Obj, silent: boolean): void {
  const { server } = session.inbox;
  const { listener, remote } = session.origin;
  const former = session.player;
  const isStunt = server.world.older === 'stunt';
  const announces = !silent && !isStunt;
  const isRedirected = takeOver(session, player, announces) !== undefined;
  if (!isRedirected && announces) session.announce('connect_msg');
  const event = isRedirected ? 'REDIRECTED' : former.id < 0 ? 'CONNECTED' : 'SWITCHED';
  server.world.log(`${event}: ${describeObject(former)} is now ${describeObject(player)} on ${remote.name}`);
  if (isStunt) return;
  server.world.tasks.later(function* () {
    if (server.activeSession(player) !== session) return;
    if (!isRedirected && isPlayer(former)) yield* server.report(former, listener, 'user_disconnected');
    if (isPlayer(player)) yield* server.report(player, listener, isRedirected ? 'user_reconnected' : 'user_connected');
  });
}
