import type { World } from '../world/world.ts';
import type { Frame } from './frame.ts';
import type { Task } from './task.ts';

/** The tasks of a world that wait for their turn. */
export class TaskQueue {
  readonly forked: { readonly task: Task; readonly due: number }[] = [];

  constructor(readonly world: World) {}

  /** Queues the task that `create` makes for a fresh id, and gives the id. `frame` is the one that forks. */
  fork(_frame: Frame, delaySeconds: number, create: (id: number) => Task): number {
    const task = create(this.forked.length + 1);
    this.forked.push({ task, due: Date.now() + delaySeconds * 1000 });
    return task.id;
  }
}
