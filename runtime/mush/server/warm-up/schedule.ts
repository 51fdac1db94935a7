/** When the rehearsal is played, and how fast. */
import { performance } from 'node:perf_hooks';
import { optimiserIdle } from '../../../host/optimiser.ts';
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
 * Real play takes paths that the rehearsal did not, and V8 then throws the optimised code away. When the game has run
 * each of these numbers of action lists, an encore has that code optimised again, now for both.
 */
const RUNS_BEFORE_ENCORE = [100, 1500];
const ENCORE_SCENES = 80;

const SLICE_MS = 2;
/** Other threads may be busy for reasons of their own, and must not hold the rehearsal up for ever. */
const LONGEST_PAUSE_MS = 100;

export class Schedule {
  private rehearsal: Rehearsal | undefined = undefined;
  private isReadThrough = true;
  private lastScene = SCENES;
  private encores = 0;

  constructor(private readonly tuning: Tuning) {}

  /** Takes the number of action lists that the real game has run, and says whether that calls for more scenes. */
  notePlay(runs: number): boolean {
    if (this.encores === RUNS_BEFORE_ENCORE.length || runs < RUNS_BEFORE_ENCORE[this.encores]) return false;
    this.encores++;
    this.lastScene = Math.max(SCENES, (this.rehearsal?.scenes ?? 0) + ENCORE_SCENES);
    return true;
  }

  /** Plays for a moment. Gives what to wait for before the next, or nothing once all has been played. */
  rehearse(): Promise<void> | undefined {
    this.rehearsal ??= this.tuning.learning(() => new Rehearsal());
    const { rehearsal } = this;
    if (rehearsal.scenes >= this.lastScene) return undefined;
    const isLearning = rehearsal.scenes < LEARNING_SCENES;
    this.play(rehearsal);
    return isLearning ? Promise.resolve() : optimiserIdle(performance.now() + LONGEST_PAUSE_MS);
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
}

function playSlice(rehearsal: Rehearsal, lastScene: number): void {
  const deadline = performance.now() + SLICE_MS;
  do rehearsal.step();
  while (rehearsal.scenes < lastScene && performance.now() < deadline);
}
