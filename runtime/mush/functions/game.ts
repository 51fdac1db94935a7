import { VERSION } from '../../host/version.ts';
import { flagListing } from '../actions/flag-listing.ts';
import { listNames, seesOption, visibleOptions } from '../actions/listings.ts';
import { secondsLeft } from '../actions/processes.ts';
import { group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { gameOf } from '../game/game.ts';
import type { Job } from '../game/queue/queue.ts';
import { showTime } from '../values/calendar.ts';
import { Errors, fail } from '../values/errors.ts';
import { joinList } from '../values/lists.ts';
import { exactUnsigned } from '../values/text-operations.ts';
import { Attr } from '../world/attribute.ts';
import { OPTIONS, showOption } from '../world/config.ts';
import { STANDARD_LOCKS } from '../world/lock-types.ts';
import { dbref, type MushObject } from '../world/object.ts';
import { controls, sameOwner, wields } from '../world/permissions.ts';
import { abbreviates, splitOnce, upper, words } from '../world/text.ts';
import type { World } from '../world/world.ts';
import { define, definePlain } from './define.ts';
import { objectArgument } from './object-arguments.ts';

function list({ executor, world }: Frame, topic: string, origin = 'all'): string {
  const game = gameOf(world);
  if (!/^(?:all|builtin|local)$/.test(origin)) return '#-1';
  const { connect, wizard, down, full } = world.motd;
  const motds = new Map(
    Object.entries(executor.privileged ? { wizmotd: wizard, downmotd: down, fullmotd: full } : {}),
  ).set('motd', connect);
  const listings = Object.entries({
    functions: () => listNames(game, 'functions', origin),
    '@functions': () => listNames(game, 'functions', 'local'),
    commands: () => listNames(game, 'commands', origin),
    attribs: () => world.standardAttributes.all().flatMap(({ name, flags }) => (flags & Attr.internal ? [] : name)),
    locks: () => [...STANDARD_LOCKS.keys()].sort(),
    flags: () => [flagListing(executor, 'flags', '')],
    powers: () => [flagListing(executor, 'powers', '')],
  });
  return (
    motds.get(topic) ??
    listings
      .find(([name]) => abbreviates(topic, name))?.[1]()
      .join(' ') ??
    '#-1'
  );
}

function uptime(world: World, event: string): number | string {
  const { timeline } = world;
  if (event === 'nextsave' || event === 'dbck' || event === 'purge' || event === 'warnings')
    return timeline.next(event) ?? -1;
  if (event === 'save') return gameOf(world).lastSave ?? -1;
  return event === 'upsince' ? world.startedAt : event === 'reboot' ? timeline.rebootedAt : '#-1';
}

/** Whether this is the executor's to see, as a process or a semaphore. */
const oversees = ({ executor }: Frame, object: MushObject): boolean =>
  wields(executor, 'SEE_QUEUE') || controls(executor, object);

const pids = (jobs: Job[]): string => jobs.map(({ pid }) => pid).join(' ');

function listProcesses(frame: Frame, name = '', options = ''): string {
  const { executor, world } = frame;
  const named = /^(?:all)?$/i.test(name) ? undefined : objectArgument(frame, name);
  if (named && !oversees(frame, named) && !sameOwner(executor, named)) return Errors.permission;
  const whose = named ?? (wields(executor, 'SEE_QUEUE') ? undefined : executor);
  const kinds = words(options.toLowerCase());
  if (!kinds.every((kind) => /^(?:wait|semaphore|independent)$/.test(kind))) return '#-1 INVALID ARGUMENT';
  const { timed, semaphore } = gameOf(world).queue.lists();
  const jobs =
    kinds.includes('wait') === kinds.includes('semaphore')
      ? [...timed, ...semaphore]
      : kinds.includes('wait')
        ? timed
        : semaphore;
  return pids(
    jobs.filter(
      ({ entry }) =>
        !whose || (kinds.includes('independent') ? entry.executor === whose : sameOwner(entry.executor, whose)),
    ),
  );
}

function describeProcess(frame: Frame, pid: string, wanted?: string, separator?: string): string {
  const job = gameOf(frame.world).queue.jobs.get(exactUnsigned(pid)) ?? fail('#-1 INVALID PID');
  if (!oversees(frame, job.entry.executor)) return Errors.permission;
  const fields = Object.entries({
    queue: job.semaphore ? 'semaphore' : 'wait',
    player: dbref(job.entry.executor),
    executor: dbref(job.entry.executor),
    time: secondsLeft(job) ?? -1,
    object: dbref(job.semaphore?.object),
    attribute: job.semaphore?.name ?? '#-1',
    command: job.entry.actions,
  });
  const names = words(wanted || 'queue player time object attribute command');
  return joinList(
    names.flatMap((start) => fields.find(([name]) => abbreviates(start, name))?.[1] ?? []),
    separator,
  );
}

export const game = group('The game', {
  mudname: define('', "The game's name.", ({ world }) => world.config.mud_name),
  mudurl: define('', "The game's web address.", ({ world }) => world.config.mud_url),
  version: define(
    '',
    'The PennMUSH version that this server stands in for, and its own.',
    () => `PennMUSH version 1.8.8 patchlevel 0 [Stampede ${VERSION}]`,
  ),
  numversion: define('', 'The PennMUSH version that this server stands in for, as a number.', () => 1008008000),
  starttime: define('', 'When the game started.', ({ world }) => showTime(world.startedAt)),
  restarttime: define('', 'When the game was last rebooted, or else started.', ({ world }) =>
    showTime(world.timeline.rebootedAt),
  ),
  restarts: define('', 'The number of reboots since the game started.', ({ world }) => world.timeline.reboots),
  uptime: definePlain(
    '[event]',
    'The time of `upsince`, `reboot`, `save`, `nextsave`, `dbck`, `purge` or `warnings`, in seconds since 1970.',
    ({ world }, event) => uptime(world, event?.toLowerCase() || 'upsince'),
  ),
  poll: define('', 'The heading of the last column of WHO.', ({ world }) => world.poll),
  config: definePlain(
    'option',
    "An option's value; with an empty name, the names of the options.",
    ({ executor, world }, name) => {
      if (name === '')
        return visibleOptions(executor)
          .map((option) => option.name)
          .join(' ');
      const option = OPTIONS.get(name.toLowerCase());
      return option && seesOption(executor, option) ? showOption(world.config, option) : '#-1 NO SUCH CONFIG OPTION';
    },
  ),
  list: definePlain(
    'topic[, origin]',
    'Lists `functions`, `commands`, `attribs`, `locks`, `flags` or `powers`, or gives a `motd`.',
    (frame, topic, origin) => list(frame, topic.toLowerCase(), origin?.toLowerCase()),
  ),
  lpids: definePlain(
    '[object[, queues]]',
    'The ids of the processes that wait for a time or a semaphore.',
    listProcesses,
  ),
  getpids: definePlain('object/attribute', 'The ids of the processes that wait on a semaphore.', (frame, path) => {
    const [name, attribute] = splitOnce(path, '/');
    const object = objectArgument(frame, name);
    if (!oversees(frame, object)) return Errors.permission;
    const waiting = gameOf(frame.world).queue.lists().semaphore;
    return pids(
      waiting.filter(
        ({ semaphore }) => semaphore?.object === object && (!attribute || semaphore.name === upper(attribute)),
      ),
    );
  }),
  pidinfo: definePlain(
    'pid[, fields[, separator]]',
    "A process's `queue`, `player`, `time`, `object`, `attribute` and `command`.",
    describeProcess,
  ),
});
