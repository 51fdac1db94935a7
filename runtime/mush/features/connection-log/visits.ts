/** The record of past connections, and the form of it that lives in memory. */
import type { Site } from '../../world/site-rules.ts';

/** The end of a connection that is still open. It is PennMUSH's value, which its files hold. */
export const STILL_OPEN = 2 ** 31 - 1;

/** One connection. Times are seconds since the epoch. */
export interface Visit extends Site {
  id: number;
  /** The dbref of the last player to log in on it, or -1. */
  player: number;
  name: string | null;
  readonly start: number;
  end: number;
  reason: string | null;
  readonly secure: boolean;
  readonly webSocket: boolean;
}

/** The connections of the players numbered `players[0]` to `players[1]` that were open at some time in `times`. */
export interface Range {
  readonly players: readonly [number, number];
  readonly times: readonly [number, number];
}

export interface Visits {
  /** Gives the visit its id. */
  add(visit: Visit): void;
  /** Notes a login or a disconnection. */
  update(visit: Visit): void;
  get(id: number): Visit | undefined;
  /** Oldest first. */
  within(range: Range): Iterable<Visit>;
  /** Each address once, with its latest name. */
  sites(): Iterable<Site>;
  close?(): void;
}

const MOST_REMEMBERED = 10_000;

export class RememberedVisits implements Visits {
  private readonly visits = new Map<number, Visit>();
  private lastId = 0;

  add(visit: Visit): void {
    visit.id = ++this.lastId;
    this.visits.set(visit.id, visit);
    this.visits.delete(visit.id - MOST_REMEMBERED);
  }

  /** The visit that has changed is the very one that is kept. */
  update(): void {}

  get(id: number): Visit | undefined {
    return this.visits.get(id);
  }

  within({ players, times }: Range): Visit[] {
    return [...this.visits.values()].filter(
      ({ player, start, end }) => player >= players[0] && player <= players[1] && end >= times[0] && start <= times[1],
    );
  }

  sites(): Iterable<Site> {
    return new Map([...this.visits.values()].map((visit) => [visit.address, visit])).values();
  }
}
