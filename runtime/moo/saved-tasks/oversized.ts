/** Tasks share their values in memory but not in a file, so a few small tasks could need more than any disk. */
import type { Frame } from '../tasks/frame.ts';
import type { Waiting } from '../tasks/waiting.ts';
import { List, MOST_BYTES, MooMap, Raised, valueBytes } from '../values/index.ts';

const MOST_NAMED = 20;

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

/** The tasks without the largest, if together they would not fit the room that the world has left. */
export function withoutOversized(tasks: readonly Waiting[]): readonly Waiting[] {
  if (tasks.length === 0) return tasks;
  const { world } = tasks[0].task;
  const sizes = tasks.map(taskBytes);
  let room = world.holdings.roomLeft;
  if (sizes.reduce((sum, size) => sum + size) <= room) return tasks;
  const oversized = new Set<Waiting>();
  for (const position of [...sizes.keys()].sort((a, b) => sizes[a] - sizes[b] || 0)) {
    room -= sizes[position];
    if (room < 0) oversized.add(tasks[position]);
  }
  const named = [...oversized].slice(-MOST_NAMED).map(({ task, owner }) => `${task.id} of #${owner.id}`);
  const others = oversized.size > MOST_NAMED ? ` and ${oversized.size - MOST_NAMED} more` : '';
  world.log(`*** These tasks hold too much to be saved: ${named.join(', ')}${others}`);
  return tasks.filter((waiting) => !oversized.has(waiting));
}
