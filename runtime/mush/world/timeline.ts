import type { Config } from './config.ts';
import { now } from './text.ts';

/** The periodic chores, by the names that `uptime()` has for them. */
const INTERVALS = {
  nextsave: 'dump_interval',
  dbck: 'dbck_interval',
  purge: 'purge_interval',
  warnings: 'warn_interval',
} as const;

export type Chore = keyof typeof INTERVALS;

/** When a game was rebooted, and when its chores come next. Times are seconds since the epoch. */
export class Timeline {
  /** The start, until the first reboot. */
  rebootedAt: number;
  reboots = 0;
  private readonly planned = new Map<Chore, number>();

  constructor(
    private readonly config: Config,
    startedAt: number,
  ) {
    this.rebootedAt = startedAt;
  }

  /** In seconds. Zero turns a chore off. */
  intervalOf(chore: Chore): number {
    return this.config[INTERVALS[chore]];
  }

  /** Notes that a chore comes one interval from now, and gives the interval. */
  plan(chore: Chore): number {
    this.planned.set(chore, now() + this.intervalOf(chore));
    return this.intervalOf(chore);
  }

  /** Undefined for a chore that is turned off. */
  next(chore: Chore): number | undefined {
    const interval = this.intervalOf(chore);
    return interval > 0 ? (this.planned.get(chore) ?? this.rebootedAt + interval) : undefined;
  }
}
