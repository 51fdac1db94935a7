/** Who is connected, and their connections. */

import { DOING_WIDTH, headCount, isAskedFor, publicWho, since } from '../actions/who.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import { DENIED } from '../game/replies.ts';
import { fitted } from '../values/display-width.ts';
import { stripMarkup } from '../values/markup.ts';
import type { Reply } from '../values/reply.ts';
import { logWizard } from '../world/logs.ts';
import { Match, matchOrTell } from '../world/match.ts';
import { systemName } from '../world/names.ts';
import { notify } from '../world/notify.ts';
import { dbref, type MushObject, Types } from '../world/object.ts';
import { seesAll, wields } from '../world/permissions.ts';
import type { Session } from '../world/session.ts';
import { isInteger, now } from '../world/text.ts';
import type { World } from '../world/world.ts';

function wizardWho(world: World, pattern: string, traffic: boolean): string[] {
  const rows = world.sessions
    .filter((session) => isAskedFor(session, pattern))
    .map((session) => {
      const { player, connectedAt, lastActive, commandCount, descriptor, host, hidden } = session;
      const mark = player?.is('DARK') ? ' (Dark)' : hidden ? ' (Hide)' : '';
      const counts = [session.bytesReceived, session.bytesSent, 0].map((count) => String(count).padStart(7)).join(' ');
      const start = `${fitted(player?.name ?? 'Connecting...', 16)} ${dbref(player?.location).padStart(6)} ${since(connectedAt, 9)} ${since(lastActive, 5)}`;
      return `${start} ${String(commandCount).padStart(5)} ${String(descriptor).padStart(3)} ${traffic ? ` ${counts}` : host.slice(0, mark ? 20 : 27) + mark}`;
    });
  const heading = `Player Name       Loc #    On For  Idle  Cmds ${traffic ? ' Des    Sent    Recv    Pend' : 'Des  Host'}`;
  return [heading, ...rows, headCount(world.sessions.filter(({ player }) => player).length)];
}

function showWho({ who, left, name }: Call): void {
  const lines =
    name !== 'DOING' && seesAll(who) ? wizardWho(who.world, left, name === 'SESSION') : publicWho(who.world, left, who);
  for (const line of lines) notify(who, line);
}

const sessionAt = (world: World, descriptor: string): Session | undefined =>
  world.sessions.find((session) => session.descriptor === Number(descriptor));

const matchPlayer = (who: MushObject, name: string): MushObject | undefined =>
  matchOrTell(who, name, Match.dbref | Match.barePlayer | Match.me | Match.typeOnly, Types.player);

function hide({ who, left, switches }: Call): Reply {
  if (!wields(who, 'HIDE')) return DENIED;
  const port = isInteger(left) ? sessionAt(who.world, left) : undefined;
  const player = isInteger(left) ? port?.player : left === '' ? who.owner : matchPlayer(who, left);
  if (!player && isInteger(left)) return seesAll(who) ? "Couldn't find that descriptor." : DENIED;
  if (!player) return;
  if (port && player !== who && !who.wizard) return DENIED;
  const sessions = port ? [port] : who.world.sessionsOf(player);
  if (sessions.length === 0) return 'That player is not online.';
  const hidden =
    switches.size > 0 ? !switches.has('off') && !switches.has('no') : sessions.some((session) => !session.hidden);
  for (const session of sessions) session.hidden = hidden;
  if (port) return `Connection ${hidden ? '' : 'un'}hidden.`;
  const state = hidden ? 'no longer' : 'now';
  return `${player === who ? `You ${state} appear` : `${systemName(player)} ${state} appears`} on the WHO list.`;
}

function boot({ who, left, switches, task }: Call): Reply {
  const { world } = who;
  const byPort = switches.has('port');
  if (byPort && !isInteger(left)) return 'Invalid port.';
  const port = byPort ? sessionAt(world, left) : undefined;
  const victim = byPort ? port?.player : switches.has('me') ? who : matchPlayer(who, left);
  if (!byPort && !victim) return 'No such connected player.';
  if (victim?.isGod && !who.isGod) return DENIED;
  if (victim !== who && !wields(who, 'BOOT')) return "You can't boot other people!";
  if (byPort && !port) return 'There is noone connected on that descriptor.';
  if (port && port === task.session) return 'If you want to quit, use QUIT.';
  const sessions = port
    ? [port]
    : world.sessionsOf(victim as MushObject).filter(({ lastActive }) => victim !== who || now() - lastActive > 60);
  if (sessions.length === 0)
    return victim === who
      ? 'None of your connections are idle. If you want to quit, use QUIT.'
      : 'That player is not online.';
  if (victim === who) notify(who, port ? 'You boot a duplicate self.' : 'You boot an idle self.');
  else {
    logWizard(who, '*** BOOT ***', victim);
    notify(who, victim ? `You booted ${systemName(victim)} off!` : `You booted unconnected port ${left}!`);
  }
  for (const session of sessions) {
    if (!switches.has('silent')) session.send('You are politely shown to the door.');
    session.close('boot', who);
  }
}

export const connections = commandGroup('Players', {
  who: { usage: '[pattern]', summary: 'Lists who is connected.', run: showWho },
  doing: { usage: '[pattern]', summary: 'Shows WHO as mortals see it.', run: showWho },
  session: { usage: '[pattern]', summary: "Shows wizards each connection's traffic.", run: showWho },
  '@hide': {
    usage: '[player|descriptor]',
    summary: 'Takes a connection off the WHO list, or puts it back.',
    switches: 'no off yes on',
    run: hide,
  },
  '@boot': { usage: 'player|descriptor', summary: 'Disconnects someone.', switches: 'port me silent', run: boot },
  '@poll': {
    usage: '[heading]',
    summary: "Shows or sets the heading of WHO's last column.",
    switches: 'clear',
    run({ who, left, switches }) {
      const { world } = who;
      if (left === '' && !switches.has('clear')) return `The current poll is: ${world.poll}`;
      if (!wields(who, 'POLL')) return 'Who do you think you are, Gallup?';
      const text = switches.has('clear') ? 'Doing' : stripMarkup(left).replace(/[\0-\x1f]/g, ' ');
      world.poll = text.slice(0, DOING_WIDTH);
      logWizard(who, `Poll Set to '${world.poll}'.`);
      if (switches.has('clear')) return 'Poll reset.';
      return text === world.poll
        ? `Poll set to: ${text}`
        : `Poll set to '${world.poll}'. ${text.length - DOING_WIDTH} characters lost.`;
    },
  },
  '@sockset': {
    usage: '[descriptor][=option,value…]',
    summary: "Shows or sets a connection's options, such as its width and colour style.",
    right: 'list',
    restrict: 'nogagged',
    run({ who, left, rights, hasRight }) {
      const { world } = who;
      const player = left === '' || left === 'me' ? who : world.player(left);
      const session = player ? world.leastIdleSession(player) : sessionAt(world, left);
      if (!session) return left === '' ? 'You are not connected?' : 'Invalid descriptor.';
      if (session.player !== who && !(hasRight ? who.wizard : seesAll(who))) return DENIED;
      if (!hasRight) return session.configure();
      for (let index = 0; index < rights.length; index += 2)
        notify(who, session.configure(rights[index], rights[index + 1]));
      if (rights.length === 0) return 'Set what option?';
    },
  },
});
