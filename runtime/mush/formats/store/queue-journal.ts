import type { Batch } from '../../../host/store/store.ts';
import type { Game } from '../../game/game.ts';
import { backlogOf, inSavingOrder, type SavedJob } from '../../game/queue/backlog.ts';
import { printed } from '../flatfile/printer.ts';
import { printJob } from '../flatfile/queue-file.ts';

const IMAGES_BETWEEN_CLOCKS = 32;

/** A job as the store has it. */
interface Saved extends Pick<SavedJob, 'due' | 'semaphore'> {
  readonly job: SavedJob;
  /** Its place in the order in which jobs are queued again. */
  readonly turn: number;
  sweep: number;
}

/** Finds what has changed in the queue by looking, so that a job that comes and goes between batches costs nothing. */
export class QueueJournal {
  private readonly saved = new Map<number, Saved>();
  private turns = 0;
  private sweeps = 0;

  constructor(
    private readonly game: Game,
    isNew: boolean,
  ) {
    // Copies, so that each is saved again: its turn in the store was counted by another run.
    for (const job of isNew ? [] : backlogOf(game.world).jobs) this.note({ ...job }, 0);
  }

  /** As `Journal.capture`. */
  capture(batch: Batch, isLate: () => boolean): number {
    const { saved } = this;
    const { world, queue } = this.game;
    const { jobs: dormant } = backlogOf(world);
    if (saved.size + queue.jobs.size + dormant.length === 0) return 0;
    const sweep = ++this.sweeps;
    let [images, lacking] = [0, 0];
    for (const job of dormant.length > 0 ? [...dormant, ...inSavingOrder(queue)] : inSavingOrder(queue)) {
      const known = saved.get(job.pid);
      const isSame = known?.job === job && known.semaphore === job.semaphore;
      if (isSame && known.due === job.due) {
        known.sweep = sweep;
        continue;
      }
      if (lacking > 0 || (++images % IMAGES_BETWEEN_CLOCKS === 0 && isLate())) {
        lacking++;
        continue;
      }
      const turn = isSame && job.semaphore ? known.turn : this.turns++;
      this.note(job, turn).sweep = sweep;
      const data = printed((out) => {
        out.field('turn', turn);
        printJob(out, job);
      });
      batch.set(job.pid, [{ table: 'queue', id: job.pid, data }]);
    }
    if (lacking > 0) return lacking;
    for (const [pid, known] of saved) {
      if (known.sweep === sweep) continue;
      saved.delete(pid);
      batch.set(pid, [{ table: 'queue', id: pid, data: null }]);
    }
    return 0;
  }

  private note(job: SavedJob, turn: number): Saved {
    const known = { job, due: job.due, semaphore: job.semaphore, turn, sweep: 0 };
    this.saved.set(job.pid, known);
    return known;
  }
}
