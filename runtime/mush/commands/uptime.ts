/** @uptime. */
import { hostname, loadavg } from 'node:os';
import { formatDate } from '../functions/time/date-formats.ts';
import { commandGroup } from '../game/declare.ts';
import type { Game } from '../game/game.ts';
import { LOCAL_ZONE, timeOfDay, wallClock } from '../values/calendar.ts';
import { now } from '../world/text.ts';

const CHORES = [
  ['nextsave', 'database save'],
  ['dbck', 'dbck check'],
  ['purge', 'purge'],
  ['warnings', '@warnings'],
] as const;

const date = (instant: number): string => formatDate('$a $b $d $X $Z $Y', instant, LOCAL_ZONE);

function times({ world: { startedAt, timeline }, lastSave }: Game): string[] {
  const chores = CHORES.flatMap(([chore, title]) => {
    const due = timeline.next(chore);
    if (due === undefined) return [];
    const left = Math.max(0, due - now());
    const wait = `${Math.floor(left / 60)} minutes ${left % 60} seconds`;
    return `${`Time until next ${title}`.padStart(29)}: ${wait}, at ${timeOfDay(wallClock(due, LOCAL_ZONE))}.`;
  });
  const up = now() - startedAt;
  const [days, hours, minutes] = [up / 86400, (up / 3600) % 24, (up / 60) % 60].map(Math.floor);
  return [
    `     Up since: ${date(startedAt)}`,
    `  Last reboot: ${date(timeline.rebootedAt)}`,
    `Total reboots: ${timeline.reboots}`,
    `     Time now: ${date(now())}`,
    ...(lastSave ? [`   Time of last database save: ${date(lastSave)}`] : []),
    ...chores,
    `PennMUSH Uptime: ${days} days ${hours} hours ${minutes} minutes ${up % 60} seconds`,
  ];
}

function usage({ world }: Game): string[] {
  const { user, system } = process.cpuUsage();
  const { rss, heapUsed } = process.memoryUsage();
  const seconds = (microseconds: number): string => (microseconds / 1e6).toFixed(2);
  const megabytes = (bytes: number): number => Math.round(bytes / 2 ** 20);
  return [
    `Server: ${hostname()}`,
    `Load average: ${loadavg()
      .map((load) => load.toFixed(2))
      .join(', ')}`,
    `Process ID: ${process.pid}`,
    `Time used: ${seconds(user)} user, ${seconds(system)} system`,
    `Memory: ${megabytes(rss)} MB resident, ${megabytes(heapUsed)} MB of heap in use`,
    `The head of the object free list is #${world.nextId < world.objects.length ? world.nextId : -1}.`,
  ];
}

export const uptime = commandGroup('Running the game', {
  '@uptime': {
    usage: '',
    summary: 'Says when the game started and when its chores come next; wizards also see what the process uses.',
    switches: 'mortal',
    run: ({ game, who, switches }) =>
      [...times(game), ...(who.wizard && !switches.has('mortal') ? usage(game) : [])].join('\n'),
  },
});
