/** Commands that delay, list and stop queued action lists. */

import { runStartups, secondsLeft } from '../actions/processes.ts';
import { isRegisterName } from '../eval/registers.ts';
import { innerEntry } from '../game/control.ts';
import { type Call, commandGroup } from '../game/declare.ts';
import type { Game } from '../game/game.ts';
import type { Job } from '../game/queue/queue.ts';
import { adjust, isUsable, type Semaphore } from '../game/queue/semaphores.ts';
import { DENIED, refuse, single } from '../game/replies.ts';
import { leadingInteger } from '../values/numbers.ts';
import type { Reply } from '../values/reply.ts';
import { Match, match, matchOrTell } from '../world/match.ts';
import { showObject, systemName } from '../world/names.ts';
import { notify, notifyUnlessQuiet } from '../world/notify.ts';
import { type MushObject, Types } from '../world/object.ts';
import { controls, sameOwner, wields } from '../world/permissions.ts';
import { isInteger, splitOnce, upper } from '../world/text.ts';

const COUNT = /^\s*\+?\d+$/;

function findJob({ game, who }: Call, pid: string, allowed: (executor: MushObject) => boolean): Job | undefined {
  const job = COUNT.test(pid) ? game.queue.jobs.get(Number(pid)) : undefined;
  if (!job) return refuse(who, 'That is not a valid pid!');
  return allowed(job.entry.executor) ? job : refuse(who, DENIED);
}

const mayStop = (who: MushObject) => (executor: MushObject) => controls(who, executor) || wields(who, 'HALT');

function findSemaphore(who: MushObject, objectName: string, name = 'SEMAPHORE'): Semaphore | undefined {
  const object = matchOrTell(who, objectName);
  const semaphore = object && { object, name: upper(name) };
  return (
    semaphore &&
    ((controls(who, object) || object.is('LINK_OK')) && isUsable(semaphore) ? semaphore : refuse(who, DENIED))
  );
}

function delayJob(call: Call): Reply {
  const { who, left, right, switches, game } = call;
  const job = findJob(call, left, mayStop(who));
  if (!job) return undefined;
  if (job.semaphore && job.due === undefined) return 'You cannot adjust the timeout of an indefinite semaphore.';
  if (!isInteger(right)) return 'That is not a valid timestamp.';
  if (job.due !== undefined)
    game.queue.reschedule(
      job,
      Number(right) * 1000 + (switches.has('until') ? 0 : /^[-+]/.test(right) ? job.due : Date.now()),
    );
  return `Queue entry with pid ${job.pid} updated.`;
}

function wait(call: Call): void {
  const { game, task, who, left, right, rightCode, switches } = call;
  const dueIn = (seconds: number): number => seconds * 1000 + (switches.has('until') ? 0 : Date.now());
  if (isInteger(left)) {
    game.queue.add(innerEntry(task, right, rightCode, true), Number(left) > 0 ? dueIn(Number(left)) : undefined);
    return;
  }
  const [objectName, second, third] = left.split('/', 3);
  const [name, timeout = ''] = third === undefined && isInteger(second ?? '') ? [undefined, second] : [second, third];
  const semaphore = findSemaphore(who, objectName, name);
  const seconds = timeout === '' ? -1 : leadingInteger(timeout);
  if (semaphore)
    game.queue.add(
      innerEntry(task, right, rightCode, true),
      seconds > 0 ? dueIn(seconds) : undefined,
      seconds === 0 ? undefined : semaphore,
    );
}

function notifyWithRegisters({ game, who, rights }: Call, job: Job | undefined): Reply {
  if (!job) return 'No such semaphore entry to notify.';
  for (let index = 0; index < rights.length; index += 2) {
    if (isRegisterName(rights[index])) job.entry.scope.registers?.set(rights[index], rights[index + 1] ?? '');
  }
  game.queue.release(job);
  return notifyUnlessQuiet(who, 'Notified.');
}

/** @notify and @drain. */
function signal(call: Call, draining: boolean): Reply {
  const { game, who, left, switches } = call;
  if (left === '') return 'You must specify an object to use for the semaphore.';
  const [objectName, name] = splitOnce(left, '/');
  const any = switches.has('any');
  if (any && name !== undefined) return 'You may not specify a semaphore attribute with the ANY switch.';
  const semaphore = findSemaphore(who, objectName, name);
  if (!semaphore) return undefined;
  const { object } = semaphore;
  const waiting = game.queue.waitingOn(object, any ? undefined : semaphore.name);
  if (switches.has('setq')) return notifyWithRegisters(call, waiting.next().value);
  const [count = ''] = call.rights;
  if (count !== '' && switches.has('all')) return 'You may not specify a semaphore count with the ALL switch.';
  if (count !== '' && !(COUNT.test(count) && isInteger(count))) return 'The semaphore count must be an integer.';
  const all = count === '' && (draining || switches.has('all'));
  let remaining = all ? Number.POSITIVE_INFINITY : Number(count || 1);
  for (const job of waiting) {
    if (remaining === 0) break;
    remaining--;
    game.queue[draining ? 'cancel' : 'release'](job);
  }
  if (draining && all) {
    const names = any ? [...object.attributes.keys()] : [semaphore.name];
    for (const each of names.filter((name) => isUsable({ object, name }))) object.world.removeAttribute(object, each);
  } else if (!draining && !all && !any && remaining > 0) adjust(semaphore, -remaining);
  return notifyUnlessQuiet(who, draining ? 'Drained.' : 'Notified.');
}

function describeJob(who: MushObject, job: Job): string {
  const { pid, semaphore, entry } = job;
  const condition = [semaphore?.object, semaphore?.name, secondsLeft(job)]
    .filter((part) => part !== undefined)
    .join('/');
  return `(Pid: ${pid}) ${condition && `[${condition}]`}${showObject(who, entry.executor)}: ${entry.actions}`;
}

function describeScope({ entry: { executor, enactor, caller = enactor, scope } }: Job): string[] {
  const lines = [`Environment:\n %#: ${String(enactor).padEnd(9)} %!: ${String(executor).padEnd(9)} %@: ${caller}`];
  for (let level = 0, loop = scope.loop; loop; loop = loop.outer)
    lines.push(` %i${level++} (Position ${loop.position}) : ${loop.item}`);
  for (let level = 0, outer = scope.switched; outer; outer = outer.outer)
    lines.push(` %$${level++} : ${outer.subject}`);
  if (scope.args?.length) lines.push('Arguments: ', ...scope.args.map((value, index) => ` %${index} : ${value}`));
  const registers = (scope.registers?.entries() ?? [])
    .sort()
    .map(([name, value]) => ` ${(name.length > 1 ? `%q<${name}>` : `%q${name}`).padEnd(22)} : ${value}`);
  return registers.length > 0 ? [...lines, 'Registers:', ...registers] : lines;
}

function listJobs({ game, who, left, switches }: Call): void {
  const sees = wields(who, 'SEE_QUEUE');
  const brief = switches.has('summary') || switches.has('count') || switches.has('quick');
  const everyone = switches.has('all') || switches.has('summary') || switches.has('count');
  const named =
    everyone || !sees || left === ''
      ? who
      : match(who, left, Match.player | Match.dbref | Match.me | Match.typeOnly, Types.player);
  const subject = single(who, named, "I couldn't find that player.", "I don't know who you mean!");
  if (!subject) return;
  const { ready, timed, semaphore } = game.queue.lists();
  const lines = [`Queue for : ${everyone ? 'all' : subject.name}`];
  const [now, later, blocked] = Object.entries({ Command: ready, Wait: timed, Semaphore: semaphore }).map(
    ([title, jobs]) => {
      const shown = jobs.filter(({ entry }) => (everyone && sees) || sameOwner(entry.executor, subject));
      if (!brief) lines.push(`${title} Queue:`, ...shown.map((job) => describeJob(who, job)));
      return `${shown.length}/${jobs.length}`;
    },
  );
  for (const line of brief ? [] : [...lines, '------------  Queue Done  ------------']) notify(who, line);
  notify(who, `Totals: Player...${now}[0del]  Wait...${later}[0del]  Semaphore...${blocked}`);
  notify(
    who,
    `Load average (1/5/15 minutes): ${[60, 300, 900].map((seconds) => game.queue.load(seconds).toFixed(2)).join(' ')}`,
  );
}

const players = (game: Game): MushObject[] => game.world.objects.filter(({ type }) => type === 'player');

function haltEverything({ game, who }: Call): Reply {
  if (!wields(who, 'HALT')) return 'You do not have the power to bring the world to a halt.';
  for (const player of players(game)) {
    notify(player, `Your objects have been globally halted by ${systemName(who)}`);
    game.halt(player);
  }
  return undefined;
}

/** Tells those concerned that `who` is acting on someone else's object. */
function report(who: MushObject, thing: MushObject, heading: string): void {
  notify(who, `${heading}: ${systemName(thing.owner)}'s ${systemName(thing)}(${thing})`);
  notify(thing.owner, `${heading}: ${systemName(thing)}(${thing}), by ${systemName(who)}`);
}

function halt({ game, who, left, right }: Call): Reply {
  if (left === '') return game.halt(who);
  const victim = matchOrTell(who, left, Match.objects | Match.here);
  if (!victim) return undefined;
  if (!sameOwner(who, victim) && !wields(who, 'HALT')) return DENIED;
  if (right !== '' && !controls(who, victim)) return 'You may not use @halt obj=command on this object.';
  game.halt(victim);
  if (right !== '') game.enqueue(victim, victim, right);
  if (victim.type !== 'player') {
    if (victim.owner !== who) report(who, victim, 'Halted');
    if (right === '') who.world.setFlag(victim, 'HALT');
    return;
  }
  if (victim === who) return 'All of your objects have been halted.';
  notify(who, `All objects for ${systemName(victim)} have been halted.`);
  return notify(victim, `All of your objects have been halted by ${systemName(who)}.`);
}

function restart({ game, who, left }: Call): Reply {
  const victim = left === '' ? who : matchOrTell(who, left, Match.objects);
  if (!victim) return undefined;
  if (!sameOwner(who, victim) && !wields(who, 'HALT')) return DENIED;
  if (victim.owner === who)
    notify(
      who,
      left === ''
        ? ''
        : victim === who
          ? 'All of your objects are being restarted.'
          : `Restarting: ${systemName(victim)}(${victim})`,
    );
  else if (victim.type === 'player') {
    notify(who, `All objects for ${systemName(victim)} are being restarted.`);
    notify(victim, `All of your objects are being restarted by ${systemName(who)}.`);
  } else if (left !== '') report(who, victim, 'Restarting');
  game.halt(victim);
  for (const object of game.world.objects) if (object === victim || object.owner === victim) game.startUp(object);
  return undefined;
}

export const processes = commandGroup('The queue', {
  '@wait': {
    usage: 'seconds|object[/attribute][/seconds]=actions',
    summary: 'Queues actions to run after a time, or when a semaphore is notified.',
    switches: 'pid until',
    right: 'action',
    control: 'wait',
    run: (call) => (call.switches.has('pid') ? delayJob(call) : wait(call)),
  },
  '@notify': {
    usage: 'object[/attribute][=count]',
    summary: 'Releases actions that wait on a semaphore.',
    switches: 'all any setq',
    right: 'list',
    run: (call) => signal(call, false),
  },
  '@drain': {
    usage: 'object[/attribute][=count]',
    summary: 'Discards actions that wait on a semaphore.',
    switches: 'all any',
    right: 'list',
    run: (call) => signal(call, true),
  },
  '@ps': {
    usage: '[player|pid]',
    summary: 'Lists queued actions.',
    switches: 'all summary count quick debug',
    run(call) {
      const { who, left, switches } = call;
      if (!COUNT.test(left) || (switches.size > 0 && !switches.has('debug'))) return listJobs(call);
      const job = findJob(call, left, (executor) => wields(who, 'SEE_QUEUE') || sameOwner(who, executor));
      return job && [describeJob(who, job), ...(switches.has('debug') ? describeScope(job) : [])].join('\n');
    },
  },
  '@halt': {
    usage: '[object[=actions]]',
    summary: "Drops an object's queued actions and sets it HALT.",
    switches: 'all noeval pid',
    right: 'text or action',
    run(call) {
      if (call.switches.has('all')) return haltEverything(call);
      if (!call.switches.has('pid')) return halt(call);
      const job = findJob(call, call.left, mayStop(call.who));
      if (job) call.game.queue.cancel(job);
      return job && `Queue entry with pid ${job.pid} halted.`;
    },
  },
  '@allhalt': { usage: '', summary: 'Empties the queue.', restrict: 'wizard halt', run: haltEverything },
  '@restart': {
    usage: '[object]',
    summary: "Halts an object, or all of a player's, and runs their @startup.",
    switches: 'all',
    restrict: 'nogagged',
    run(call) {
      const { game, who, switches } = call;
      if (!switches.has('all')) return restart(call);
      if (!wields(who, 'HALT')) return 'You do not have the power to restart the world.';
      haltEverything(call);
      for (const player of players(game))
        notify(player, `Your objects are being globally restarted by ${systemName(who)}`);
      return game.scheduler.defer(() => runStartups(game));
    },
  },
  '@kick': {
    usage: 'count',
    summary: 'Runs that many queued action lists at once.',
    restrict: 'wizard',
    run({ game, task, left }) {
      if (left === '') return 'How many commands do you want to execute?';
      if (leadingInteger(left) <= 0) return 'Number out of range.';
      // From the queue, kicks could nest without end.
      return `${task.session ? game.queue.hurry(Math.min(leadingInteger(left), 100_000)) : 0} commands executed.`;
    },
  },
});
