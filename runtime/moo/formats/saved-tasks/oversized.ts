/** Tasks share their values in memory but not in a file, so a few small tasks could need more than any disk. */

import { perWorld } from '../../../host/per-world.ts';
import type { Frame } from '../../tasks/frame.ts';
import type { Waiting } from '../../tasks/waiting.ts';
import { List, MOST_BYTES, MooMap, Raised, valueBytes } from '../../values/index.ts';
import type { World } from '../../world/world.ts';

const MOST_NAMED = 20;
/** Smaller tasks are always saved: the limit on their number bounds them. */
const LARGE_TASK_BYTES = 2048;
const SWEEP_MS = 250;

function heldBytes(held: unknown): number {
  if (held instanceof Raised) return heldBytes(held.code) + held.message.length + heldBytes(held.value);
  if (!(typeof held === 'string' || held instanceof List || held instanceof MooMap)) return 0;
  const bytes = valueBytes(held);
  return bytes < MOST_BYTES ? bytes : Number.POSITIVE_INFINITY;
}

function taskBytes({ task, input }: Waiting): number {
  let total = heldBytes(task.local) + heldBytes(input);
  for (let frame: Frame | null = task.root; frame !== null; frame = frame.callee) {
    const { self, name, method, saved, context } = frame;
    // A fork that has not started is saved with its own lines only.
    total += heldBytes(self) + name.length + (saved?.point ? method.program.source.length : 0);
    for (const values of [saved?.variables, saved?.temporaries, Object.values(context.words)])
      for (const held of values ?? []) total += heldBytes(held);
  }
  return total;
}

/** The sizes of the large tasks that have been saved, which a store does one at a time. */
class SavedSizes {
  total = 0;
  private readonly byId = new Map<number, number>();
  private sweptAt = 0;

  constructor(private readonly world: World) {}

  set(id: number, bytes: number): void {
    this.total += bytes - (this.byId.get(id) ?? 0);
    if (bytes === 0) this.byId.delete(id);
    else this.byId.set(id, bytes);
  }

  forgetEnded(isUrgent: boolean): void {
    if (!isUrgent && Date.now() < this.sweptAt + SWEEP_MS) return;
    for (const id of this.byId.keys()) if (this.world.tasks.find(id) === undefined) this.set(id, 0);
    this.sweptAt = Date.now();
  }
}

const savedSizesOf = perWorld((world: World) => new SavedSizes(world));

/** The tasks without the largest, if all that are saved would not fit the room that the world has left. */
export function withoutOversized(tasks: readonly Waiting[]): readonly Waiting[] {
  if (tasks.length === 0) return tasks;
  const { world } = tasks[0].task;
  const saved = savedSizesOf(world);
  const large: [Waiting, number][] = [];
  for (const waiting of tasks) {
    const bytes = taskBytes(waiting);
    saved.set(waiting.task.id, 0);
    if (bytes >= LARGE_TASK_BYTES) large.push([waiting, bytes]);
  }
  if (large.length === 0) return tasks;
  saved.forgetEnded(tasks.length > 1);
  const room = world.holdings.roomLeft;
  const oversized = new Set<Waiting>();
  for (const [waiting, bytes] of large.sort((a, b) => a[1] - b[1] || 0)) {
    if (saved.total + bytes <= room) saved.set(waiting.task.id, bytes);
    else oversized.add(waiting);
  }
  if (oversized.size === 0) return tasks;
  const named = [...oversized].slice(-MOST_NAMED).map(({ task, owner }) => `${task.id} of #${owner.id}`);
  const others = oversized.size > MOST_NAMED ? ` and ${oversized.size - MOST_NAMED} more` : '';
  world.log(`*** These tasks hold too much to be saved: ${named.join(', ')}${others}`);
  return tasks.filter((waiting) => !oversized.has(waiting));
}
