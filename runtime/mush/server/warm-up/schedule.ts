/** When the rehearsal is played, and how fast. */

import { performance } from 'node:perf_hooks';
import { processorMs } from '../../../host/clocks.ts';
import { Rehearsal } from './rehearsal.ts';
import { keepMushSpecimens } from './specimens.ts';

type Setting = <Result>(work: () => Result) => Result;

/** Settings of V8 that hold while some work runs. They are the program's to make, since the process is its own. */
export interface Tuning {
  /** Code is turned into bytecode when it is loaded, and not at its first call. */
  readonly compilingAtOnce: Setting;
  /** V8 notes what a function meets from its first call, and optimises nothing yet. */
  readonly learning: Setting;
  /** A few dozen calls get a function optimised. */
  readonly optimisingSoon: Setting;
}

/**
 * V8 notes nothing of a function's first call, and takes whatever it has seen only one of for a constant. So the first
 * scenes are played twice, in two games, before anything is optimised.
 */
const READ_THROUGH_SCENES = 4;
const LEARNING_SCENES = 10;
const SCENES = 100;
/**
 * Real play takes paths that the rehearsal did not, and V8 then throws the optimised code away. Once the game has run
 * this many action lists, an encore has that code optimised again, now for both.
 */
const RUNS_BEFORE_ENCORE = 1000;
const ENCORE_SCENES = 50;

const SLICE_MS = 1;
const PAUSE_MS = 2;
/** Other threads may be busy for reasons of their own, and must not hold the rehearsal up for ever. */
const MOST_PAUSES = 50;

export class Schedule {
  private rehearsal: Rehearsal | undefined = undefined;
  private isReadThrough = true;
  private lastScene = SCENES;
  private hasEncore = false;
  private pauses = 0;
  /** When the last pause began, by the wall clock and in processor time. */
  private pausedAt = { wall: 0, processor: 0 };

  constructor(private readonly tuning: Tuning) {}

  /** Takes the number of action lists that the real game has run, and says whether that calls for more scenes. */
  notePlay(runs: number): boolean {
    if (this.hasEncore || runs < RUNS_BEFORE_ENCORE) return false;
    this.hasEncore = true;
    this.lastScene = Math.max(SCENES, (this.rehearsal?.scenes ?? 0) + ENCORE_SCENES);
    return true;
  }

  /** Plays for a moment. Gives the milliseconds to wait before the next, or nothing once all has been played. */
  rehearse(): number | undefined {
    this.rehearsal ??= this.tuning.learning(() => new Rehearsal());
    const { rehearsal } = this;
    if (rehearsal.scenes >= this.lastScene) return undefined;
    const waits = rehearsal.scenes >= LEARNING_SCENES && this.pauses < MOST_PAUSES && this.isOptimiserBusy();
    this.pauses = waits ? this.pauses + 1 : 0;
    if (!waits) this.play(rehearsal);
    this.pausedAt = { wall: performance.now(), processor: processorMs() };
    return waits ? PAUSE_MS : 0;
  }

  private play(rehearsal: Rehearsal): void {
    if (rehearsal.scenes >= LEARNING_SCENES) this.tuning.optimisingSoon(() => playSlice(rehearsal, this.lastScene));
    else this.tuning.learning(() => playSlice(rehearsal, this.isReadThrough ? READ_THROUGH_SCENES : LEARNING_SCENES));
    if (this.isReadThrough && rehearsal.scenes === READ_THROUGH_SCENES) {
      this.isReadThrough = false;
      this.rehearsal = undefined;
      keepMushSpecimens(rehearsal.game);
    }
  }

  /** V8 optimises in other threads, and forgets a request when their short queue is full. */
  private isOptimiserBusy(): boolean {
    const { wall, processor } = this.pausedAt;
    return processorMs() - processor > (performance.now() - wall) / 2;
  }
}

function playSlice(rehearsal: Rehearsal, lastScene: number): void {
  const deadline = performance.now() + SLICE_MS;
  do rehearsal.step();
  while (rehearsal.scenes < lastScene && performance.now() < deadline);
}
