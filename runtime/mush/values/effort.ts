/**
 * Work that no count of function calls bounds: matching patterns, searching attributes and passing messages on. It happens where nothing
 * may be thrown, so once the running command is out of time, such work is skipped instead.
 */

/** The limits of the running command. */
export interface Timed {
  readonly clock: { readonly isUp: boolean };
  interrupt(): void;
}

const STEPS_BETWEEN_CLOCK_READINGS = 100_000;

class Effort {
  /** Whether heavy work is to be skipped. */
  isSpent = false;
  private steps = 0;
  private timed: Timed | undefined = undefined;

  /** Call when a command starts that no other has set off, and with nothing when it ends. */
  chargeTo(timed: Timed | undefined): void {
    this.timed = timed;
    this.isSpent = false;
    this.steps = 0;
  }

  /** Counts about this many characters compared, and says whether there is time for more. */
  spend(steps: number): boolean {
    this.steps += steps;
    if (this.steps >= STEPS_BETWEEN_CLOCK_READINGS) {
      this.steps = 0;
      this.isSpent ||= this.timed?.clock.isUp ?? false;
      if (this.isSpent) this.timed?.interrupt();
    }
    return !this.isSpent;
  }
}

export const effort = new Effort();
