/**
 * A game at one moment, gathered while it runs. An image is taken of each thing, and taken again if it changes, until
 * none is lacking: the images then show the game as it is.
 */
import { Shelf } from '../../../host/shelf.ts';
import type { Steps } from '../../../host/write-in-slices.ts';
import { type Message, postOfficeOf } from '../../features/mail/post-office.ts';
import { type SavedJob, type Surplus, surplusesOf } from '../../game/queue/backlog.ts';
import type { MushObject } from '../../world/object.ts';
import { now } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { flattened, unflattened } from './flat-records.ts';
import { printed } from './printer.ts';
import { jobsOf, printJob } from './queue-file.ts';
import { type ObjectRecord, recordOf } from './records.ts';
import { flatfileSteps, type GameView, printerFor, smallPartsOf } from './write.ts';

interface JobImage extends Pick<SavedJob, 'due' | 'semaphore'> {
  readonly bytes: Buffer;
}

class Snapshot {
  private readonly records: Shelf;
  private readonly surpluses = new Map<number, readonly Surplus[]>();
  private readonly boxes = new Map<MushObject, Message[]>();
  private readonly jobs = new Map<SavedJob, JobImage>();
  private readonly changedObjects = new Set<MushObject>();
  private readonly changedBoxes = new Set<MushObject>();

  constructor(private readonly world: World) {
    this.records = new Shelf(world.objects.length);
  }

  *take(): Steps<GameView> {
    const { world, records } = this;
    const stopListening = this.listen();
    try {
      for (const [player] of postOfficeOf(world).everyBox()) this.changedBoxes.add(player);
      for (let id = 0, { length } = world.objects; id < length; id++) yield this.imageObject(world.objects[id]);
      yield* this.catchUp();
    } finally {
      stopListening();
    }
    const boxes = postOfficeOf(world).everyBox();
    const record = (id: number): ObjectRecord | undefined => {
      const items = records.get(id);
      return items && unflattened(items);
    };
    return {
      ...smallPartsOf(world, now()),
      size: world.objects.length,
      contentsOf: record,
      record,
      boxes: boxes.map(([player]) => [player.id, this.boxes.get(player) ?? []]),
      surpluses: [...this.surpluses].sort(([a], [b]) => a - b),
      jobs: jobsOf(world).map((job) => (this.jobs.get(job) as JobImage).bytes),
    };
  }

  private listen(): () => void {
    const { events } = this.world;
    const office = postOfficeOf(this.world);
    const { onChange } = office;
    const onTouch = (object: MushObject): unknown => this.changedObjects.add(object);
    events.on('touch', onTouch);
    office.onChange = (player) => {
      onChange?.(player);
      this.changedBoxes.add(player);
    };
    return () => {
      events.off('touch', onTouch);
      office.onChange = onChange;
    };
  }

  private *catchUp(): Steps {
    const { changedObjects, changedBoxes } = this;
    for (;;) {
      // Nothing reports a change to the queue, so it is found by looking.
      const jobs = jobsOf(this.world).filter((job) => !this.isCurrent(job));
      const lacking = (): number => changedObjects.size + changedBoxes.size + jobs.length;
      if (lacking() === 0) return;
      for (const player of changedBoxes) {
        changedBoxes.delete(player);
        const box = postOfficeOf(this.world).box(player);
        this.boxes.set(
          player,
          box.map((message) => ({ ...message })),
        );
        if (lacking() > 0) yield lacking();
      }
      for (const object of changedObjects) {
        changedObjects.delete(object);
        this.imageObject(object);
        if (lacking() > 0) yield lacking();
      }
      for (let job = jobs.pop(); job !== undefined; job = jobs.pop()) {
        this.imageJob(job);
        if (lacking() > 0) yield lacking();
      }
    }
  }

  private imageObject(object: MushObject): undefined {
    this.records.set(object.id, object.type === 'garbage' ? undefined : flattened(recordOf(object)));
    const surpluses = surplusesOf(object);
    if (surpluses.length > 0) this.surpluses.set(object.id, surpluses);
    else this.surpluses.delete(object.id);
  }

  private isCurrent(job: SavedJob): boolean {
    const image = this.jobs.get(job);
    return image !== undefined && image.due === job.due && image.semaphore === job.semaphore;
  }

  private imageJob(job: SavedJob): void {
    this.jobs.set(job, { due: job.due, semaphore: job.semaphore, bytes: printed((out) => printJob(out, job)) });
  }
}

/** Writes the flatfile `path` while the game goes on. */
export function* checkpointSteps(path: string, world: World, write: (chunk: Uint8Array) => void): Steps {
  const out = printerFor(path, write);
  yield* flatfileSteps(out, yield* new Snapshot(world).take());
  out.flush();
}
