import '../moo/builtins/all.ts';
import { restoreTasks } from '../moo/saved-tasks/restore.ts';
import { saveTasks } from '../moo/saved-tasks/save.ts';
import { readTextdump } from '../moo/textdump/read.ts';
import type { Settings } from '../moo/world/world.ts';
import type { MooWorld } from './open-world.ts';

export function openTextdump(path: string, bytes: Buffer, settings: Partial<Settings>): MooWorld {
  const { world, version, connections, tasks } = readTextdump(bytes, path, settings);
  restoreTasks(world, tasks);
  const capture = () => ({ tasks: saveTasks(world), pendingFinalization: world.collector.pendingFinalization() });
  return { language: 'moo', world, file: path, version, connections, capture };
}
