import '../moo/builtins/all.ts';
import { loadingMoo } from '../moo/formats/converted.ts';
import { restoreTasks } from '../moo/formats/saved-tasks/restore.ts';
import { saveTasks } from '../moo/formats/saved-tasks/save.ts';
import { readTextdump } from '../moo/formats/textdump/read.ts';
import type { Activity } from '../moo/tasks/task-records.ts';
import type { Settings, World } from '../moo/world/world.ts';
import type { MooWorld } from './open-world.ts';

/** Queues the tasks of a world that has just been read. */
export function withTasks({ world, connections, tasks }: Activity & { readonly world: World }): MooWorld {
  restoreTasks(world, tasks);
  return asOpened(world, connections);
}

function followServer(world: World): void {
  for (const { verbs } of [...world.records(), ...world.anonymous])
    for (const { program } of verbs) program?.follow(world.older);
}

export function asOpened(world: World, connections: Activity['connections']): MooWorld {
  if (world.older) followServer(world);
  const capture = () => ({ tasks: saveTasks(world), pendingFinalization: world.collector.pendingFinalization() });
  return { world, connections, capture };
}

export function openTextdump(path: string, bytes: Buffer, settings: Partial<Settings>): MooWorld {
  return loadingMoo(settings, () => {
    const loaded = readTextdump(bytes, path, settings);
    return { ...withTasks(loaded), file: path, version: loaded.version };
  });
}
