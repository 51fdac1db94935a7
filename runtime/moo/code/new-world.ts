import { Collector } from '../tasks/collector/collector.ts';
import { TaskQueue } from '../tasks/queue.ts';
import { type Settings, World } from '../world/world.ts';
import { WorldCompiler } from './world-compiler.ts';

/** An empty world, with all that it needs to run. */
export function newWorld(settings: Partial<Settings> = {}): World {
  return new World(settings, (world) => ({
    compiler: new WorldCompiler(world),
    tasks: new TaskQueue(world),
    collector: new Collector(world),
  }));
}
