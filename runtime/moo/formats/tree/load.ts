import type { Datum } from '../../../../compiler/moo/objdef/index.ts';
import { newWorld } from '../../code/new-world.ts';
import type { Activity } from '../../tasks/task-records.ts';
import { listOf, type Obj } from '../../values/index.ts';
import { hasFlag, ObjectFlag } from '../../world/record.ts';
import type { Settings, World } from '../../world/world.ts';
import { type EntryReader, OBJECTS, readActivity } from './activity.ts';
import { HIGHEST_OBJECT, ObjectBuilder } from './add-objects.ts';
import { allFiles, objectsOf, programFor, WITHOUT_ENTRY } from './definitions.ts';
import { refuse, type SourceTree, type TreeFile } from './files.ts';
import { listedTarget } from './listings.ts';

/** `tasks` is one of `world.collector.roots`, as after reading a textdump. */
export interface LoadedTree extends Activity {
  readonly world: World;
}

/** The entries of all `world` blocks. Each is taken once, so that any left over are mistakes. */
class WorldEntries {
  private readonly left = new Map<string, { readonly file: TreeFile; readonly datum: Datum }>();

  constructor(files: readonly TreeFile[]) {
    for (const file of files) for (const [name, datum] of file.content.world) this.left.set(name, { file, datum });
  }

  take<Result>(name: string, read: (datum: Datum, complain: (message: string) => never) => Result): Result | undefined {
    const entry = this.left.get(name);
    if (entry === undefined) return undefined;
    this.left.delete(name);
    const line = entry.file.text.split('\n').findIndex((text) => text.includes(`${name}:`)) + 1 || 1;
    return read(entry.datum, (message) => refuse(entry.file, { line, column: 1 }, 'bad-world', `${name}: ${message}`));
  }

  finish(): void {
    for (const name of this.left.keys()) this.take(name, (_, complain) => complain('a world has no such entry'));
  }
}

/** Throws a `TreeError` for what cannot be built. Code is compiled when it is first called. */
export function loadTree(tree: SourceTree, settings: Partial<Settings> = {}): LoadedTree {
  const world = newWorld(settings);
  const files = allFiles(tree);
  const builder = new ObjectBuilder(world);
  builder.add(objectsOf(tree).values(), files);
  for (const file of files) {
    for (const listed of file.listed ?? []) listedTarget(world, file, listed).program = programFor(file, listed);
  }

  const entries = new WorldEntries(files);
  const items: EntryReader = (name, shape) =>
    entries.take(name, (datum, complain) => {
      const value = builder.values.value(datum, (_code, message) => complain(message));
      return shape.read(value, (wanted) => complain(`expected ${wanted}`));
    }) ?? [];
  entries.take('base', (_, complain) => tree.base ?? complain('it must be "stdlib", and the first entry of its block'));
  items(WITHOUT_ENTRY, OBJECTS);
  entries.take('max_object', (datum, complain) => {
    if (typeof datum !== 'number' || datum > HIGHEST_OBJECT) complain(`expected an integer up to ${HIGHEST_OBJECT}`);
    world.maxObject = Math.max(world.maxObject, datum as number);
    world.objects.allot(world.maxObject + 1);
  });
  const players = new Set([...items('players', OBJECTS), ...Array.from(world.records(), ({ self }) => self as Obj)]);
  world.players = listOf([...players].filter((player) => hasFlag(player, ObjectFlag.PLAYER)));
  const activity = readActivity(items);
  entries.finish();
  world.options.load();
  world.collector.roots.add(activity.tasks);
  return { world, ...activity };
}
