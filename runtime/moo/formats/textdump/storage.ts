import { existsSync, statSync } from 'node:fs';
import { keepCopy } from '../../../host/kept-copies.ts';
import type { OutputFile } from '../../../host/output-file.ts';
import { realTarget } from '../../../host/real-target.ts';
import type { SaveReason, Storage } from '../../server/lifecycle.ts';
import type { Activity, ConnectionRecord } from '../../tasks/task-records.ts';
import type { World } from '../../world/world.ts';
import { logIndexingTasks } from './obstacles.ts';
import { Snapshot } from './snapshot.ts';
import { textdumpSteps, writeTextdump } from './write.ts';

const LOG_WORDS = { checkpoint: 'CHECKPOINTING', shutdown: 'DUMPING', panic: 'PANIC-DUMPING' } as const;

/** Keeps a world in a textdump. A panic writes beside it. */
export class TextdumpStorage implements Storage {
  /** `latest` is the file that the world came from; `capture` gives its tasks and its dead values. */
  constructor(
    private readonly world: World,
    private readonly output: OutputFile | undefined,
    private latest: string | undefined,
    private readonly capture: () => Omit<Activity, 'connections'>,
  ) {}

  save(reason: SaveReason, connections: readonly ConnectionRecord[]): void {
    const { output, world } = this;
    if (output === undefined) {
      if (reason === 'checkpoint') throw new Error('no OUTPUT file was given');
      return;
    }
    const path = reason === 'panic' ? `${output.path}.PANIC` : output.path;
    const write = (): void => writeTextdump(path, world, { ...this.capture(), connections }, LOG_WORDS[reason]);
    if (reason === 'panic') {
      if (existsSync(path)) world.log(`### The earlier ${path} is kept as ${keepCopy(realTarget(path))}`);
      write();
    } else output.replace(write);
    this.latest = path;
  }

  saveMeanwhile(connected: () => readonly ConnectionRecord[]): Promise<void> | null {
    const { output, world } = this;
    if (output === undefined) return null;
    const log = (line: string): void => world.log(`CHECKPOINTING${line}`);
    const write = async (): Promise<void> => {
      await output.replaceInSlices({
        objects: world.maxObject + 1,
        enter: () => world.enter(),
        *steps(sink) {
          log(` on ${output.path} ...`);
          const snapshot = new Snapshot(world);
          const activity = yield* snapshot.take(connected);
          yield* textdumpSteps(sink, snapshot, activity, (line) => log(`: ${line}`));
          logIndexingTasks(world, activity.tasks);
        },
      });
      this.latest = output.path;
      log(` on ${output.path} finished`);
    };
    return write();
  }

  async close(): Promise<void> {
    this.output?.release();
  }

  size(): number | null {
    const stats = this.latest === undefined ? undefined : statSync(this.latest, { throwIfNoEntry: false });
    return stats?.isFile() ? stats.size : null;
  }
}
