/** Runs one workload file on every server, by turns, and keeps the times of the runs whose results agree. */
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Contestant } from './contestants.ts';
import { BenchFailure, shortened } from './failure.ts';
import { Heat, type Run } from './heat.ts';
import { checkAgreement, IDLE_AT_START_MS, PASSES, Player, phaseOf } from './play.ts';
import { Racer } from './racer.ts';
import {
  type CodeWorkload,
  type CrowdWorkload,
  isPlay,
  type PlayWorkload,
  type Suite,
  type Workload,
} from './suite.ts';

export interface RaceSettings {
  readonly launches: number;
  /** Runs between the first and the warm ones, which are checked but not counted. */
  readonly warmUps: number;
  readonly runs: number;
  readonly patienceMs: number;
  readonly core?: number;
  readonly firstPort?: number;
  readonly onProgress: (what: string) => void;
}

/** What one server made of one workload. */
export interface Laps {
  readonly first: Run[];
  /** Only for varied play. */
  readonly early?: Run[];
  readonly warm: Run[];
  unsupported?: true;
  failure?: string;
}

/** What one server made of the file. */
export interface Entry {
  readonly contestant: Contestant;
  readonly startUps: NonNullable<Racer['startUp']>[];
  readonly peaksMb: number[];
  readonly laps: Map<Workload, Laps>;
}

interface Lane {
  readonly entry: Entry;
  readonly racer: Racer;
}

/** Each goes first in turn, so that none always follows the same other. */
const rotated = <Item>(items: readonly Item[], by: number): Item[] =>
  items.map((_, index) => items[(index + by) % items.length]);

/** Says which server a failure that ends the race is about. */
export async function blaming<Outcome>(name: string, work: () => Promise<Outcome>): Promise<Outcome> {
  try {
    return await work();
  } catch (error) {
    throw error instanceof BenchFailure ? new BenchFailure(`${name}: ${error.message}`) : error;
  }
}

export async function prepare(racer: Racer, suite: Suite): Promise<void> {
  for (const code of suite.prepare) {
    const { result } = await racer.run(code);
    if (racer.dialect.isFailure(result)) throw new BenchFailure(`"prepare" failed: ${shortened(code)} gave ${result}`);
  }
}

function difference(ours: string, theirs: string): string {
  const [mine, other] = [ours.split('\n'), theirs.split('\n')];
  const index = mine.findIndex((line, at) => line !== other[at]);
  const [said, wanted] = [other, mine].map((lines) => shortened(lines[index < 0 ? mine.length : index] ?? 'nothing'));
  return `it gave ${said} where Stampede gave ${wanted}`;
}

async function racePlay(workload: PlayWorkload, lanes: Lane[], launchedAt: number): Promise<void> {
  const seats = lanes.map(({ entry, racer }) => ({
    name: entry.contestant.name,
    laps: entry.laps.get(workload) as Laps,
    player: new Player(racer, workload),
  }));
  await sleep(launchedAt + IDLE_AT_START_MS - performance.now());
  for (const { name, player } of seats) await blaming(name, () => player.open());
  for (let pass = 0; pass < PASSES; pass++) {
    const runs: Run[] = [];
    for (const [position, { name, player }] of [...seats.entries()].reverse())
      runs[position] = await blaming(name, () => player.play(pass));
    const phase = phaseOf(pass);
    for (const [position, { name, laps }] of seats.entries()) {
      await blaming(name, async () => checkAgreement(pass, runs[0], runs[position]));
      if (phase !== undefined) laps[phase]?.push(runs[position]);
    }
  }
}

async function raceWorkload(
  workload: CodeWorkload | CrowdWorkload,
  lanes: Lane[],
  { warmUps, runs }: RaceSettings,
): Promise<void> {
  const heats = lanes.map((lane) => ({
    ...lane,
    heat: new Heat(lane.racer, workload),
    laps: lane.entry.laps.get(workload) as Laps,
  }));
  type Each = (typeof heats)[number];
  const attempt = async ({ laps, heat }: Each, work: () => Promise<unknown>): Promise<void> => {
    if (laps.failure !== undefined || laps.unsupported) return;
    await work().catch((error: unknown) => {
      if (!(error instanceof BenchFailure)) throw error;
      laps.failure = error.message + (heat.setupFailure === undefined ? '' : `; in its setup, ${heat.setupFailure}`);
    });
  };
  for (const each of heats) {
    await attempt(each, async () => {
      if (await each.heat.isSupported()) await each.heat.setUp();
      else each.laps.unsupported = true;
    });
  }
  for (let turn = 0; turn <= warmUps + runs; turn++) {
    const results = new Map<Each, Run>();
    for (const each of rotated(heats, turn)) await attempt(each, async () => results.set(each, await each.heat.run()));
    const ours = results.get(heats[0])?.result;
    for (const [{ laps }, run] of results) {
      if (ours !== undefined && run.result !== ours) laps.failure = difference(ours, run.result);
      else if (turn > warmUps) laps.warm.push(run);
      else if (turn === 0) laps.first.push(run);
    }
  }
  for (const { heat } of heats) heat.end();
}

/** Stampede comes first in `contestants`. `worldOf` gives the form of the world that each can read. */
export async function race(
  suite: Suite,
  contestants: readonly Contestant[],
  worldOf: (contestant: Contestant) => string | undefined,
  scratch: string,
  settings: RaceSettings,
): Promise<Entry[]> {
  const { launches, core, patienceMs, firstPort, onProgress } = settings;
  const entries = contestants.map((contestant): Entry => {
    const laps = new Map(
      suite.workloads.map((workload): [Workload, Laps] => [workload, { first: [], early: [], warm: [] }]),
    );
    return { contestant, startUps: [], peaksMb: [], laps };
  });
  for (let launch = 0; launch < launches; launch++) {
    const lanes = entries.map((entry, index): Lane => {
      const { contestant } = entry;
      const dir = join(scratch, `${launch}-${index}`);
      const track = { dir, world: worldOf(contestant), port: firstPort && firstPort + index, core, patienceMs };
      return { entry, racer: new Racer(contestant, suite, track) };
    });
    let launchedAt = 0;
    try {
      for (const { entry, racer } of rotated(lanes, launch)) {
        if (entry === entries[0]) launchedAt = performance.now();
        await blaming(entry.contestant.name, async () => {
          await racer.start();
          await prepare(racer, suite);
        });
        if (racer.startUp) entry.startUps.push(racer.startUp);
      }
      for (const workload of suite.workloads) {
        onProgress(`${suite.name}, launch ${launch + 1} of ${launches}: ${workload.name}`);
        await (isPlay(workload) ? racePlay(workload, lanes, launchedAt) : raceWorkload(workload, lanes, settings));
      }
      for (const { entry, racer } of lanes) {
        const peak = racer.peakMemoryMb();
        if (peak !== undefined) entry.peaksMb.push(peak);
      }
    } finally {
      await Promise.all(lanes.map(({ racer }) => racer.stop()));
    }
  }
  return entries;
}
