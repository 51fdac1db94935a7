import { decodeText, InputError } from '../../../host/read-text.ts';
import { newWorld } from '../../code/new-world.ts';
import type { Activity } from '../../tasks/task-records.ts';
import { listOf } from '../../values/index.ts';
import type { Settings, World } from '../../world/world.ts';
import { assemble } from './assemble.ts';
import { refuseFork } from './forks.ts';
import { Version } from './format.ts';
import { LineReader } from './line-reader.ts';
import { type Draft, readObjects, readPrograms } from './read-objects.ts';
import { readConnections, readTasks } from './read-tasks.ts';
import { type Input, ValueReader } from './read-values.ts';
import { Validator } from './validate.ts';

/** `tasks` is one of `world.collector.roots`: take it out once the records have become tasks. */
export interface LoadedWorld extends Activity {
  readonly world: World;
  /** The format of the file. */
  readonly version: number;
}

const HEADER = /^\*\* LambdaMOO Database, Format Version (\d+) \*\*/;

/** Reads formats 1 to 17. Throws an `InputError`, and nothing else, for a file that it cannot use. */
export function readTextdump(bytes: Buffer, name: string, settings: Partial<Settings> = {}): LoadedWorld {
  const text = decodeText(bytes, name);
  const version = readVersion(text, name);
  const world = newWorld(settings);
  const lines = new LineReader(text, name);
  lines.line();
  const input = { lines, values: new ValueReader(lines, world), world, version, recentAccess: new Map() };
  const activity = version < Version.ANONYMOUS ? readTasksLast(input, name) : readTasksFirst(input, name);
  world.log('VALIDATE: Check for self-referential waifs ...');
  input.values.finishWaifs();
  world.options.load();
  world.collector.roots.add(activity.tasks);
  if (world.anonymous.size + world.waifs.length > 0) world.collector.noteLoaded();
  return { world, version, ...activity };
}

function readVersion(text: Buffer, name: string): number {
  if (text.length === 0) throw new InputError(name, 1, 'the file is empty');
  const header = HEADER.exec(text.toString('latin1', 0, 80));
  if (header === null) {
    const reason = 'this is not a MOO textdump: it does not start with "** LambdaMOO Database, Format Version N **"';
    throw new InputError(name, 1, reason);
  }
  const version = Number(header[1]);
  refuseFork(text, version, name);
  if (version >= 1 && version <= Version.LATEST) return version;
  throw new InputError(name, 1, `textdump format ${header[1]} is unknown; formats 1 to ${Version.LATEST} can be read`);
}

function readTasksLast(input: Input, name: string): Activity {
  const { lines } = input;
  const objectCount = lines.count();
  const programCount = lines.count();
  lines.integer();
  readPlayers(input);
  const drafts: Draft[] = [];
  readObjects(input, objectCount, false, drafts);
  buildHierarchies(input, drafts, name);
  readPrograms(input, programCount);
  return { pendingFinalization: [], ...readQueue(input) };
}

function readTasksFirst(input: Input, name: string): Activity {
  const { lines, values, world } = input;
  const countIn = (place: string): number => {
    lines.place = place;
    return lines.count();
  };
  readPlayers(input);
  world.log('LOADING: Reading values pending finalization ...');
  lines.place = 'the values pending finalization';
  const pendingFinalization = lines.repeat(lines.countOf('values pending finalization'), () => values.value());
  const queue = readQueue(input);
  const drafts: Draft[] = [];
  readObjects(input, countIn('the objects'), false, drafts);
  for (let count = countIn('the anonymous objects'); count > 0; count = countIn('the anonymous objects')) {
    readObjects(input, count, true, drafts);
  }
  buildHierarchies(input, drafts, name);
  readPrograms(input, countIn('the verb programs'));
  return { pendingFinalization, ...queue };
}

function readPlayers({ lines, values, world }: Input): void {
  lines.place = 'the list of players';
  world.players = listOf(lines.repeat(lines.count(), () => values.object()));
}

function readQueue(input: Input): Pick<Activity, 'tasks' | 'connections'> {
  input.world.log('LOADING: Reading forked and suspended tasks ...');
  const tasks = readTasks(input);
  input.world.log('LOADING: Reading list of formerly active connections ...');
  return { tasks, connections: readConnections(input) };
}

export function buildHierarchies({ world, version }: Input, drafts: readonly Draft[], name: string): void {
  const numbered = drafts.filter(({ id }) => id <= world.maxObject);
  const validator = new Validator(world, numbered);
  validator.run(version < Version.HIERARCHY_LISTS);
  const { faults } = validator;
  if (faults.length > 0) {
    world.log('*** READ_DB_FILE: Errors in object hierarchies.');
    const others = faults.length > 1 ? ` (and ${faults.length - 1} more)` : '';
    throw new InputError(name, null, `the object hierarchies are broken: ${faults[0]}${others}`);
  }
  assemble(world, drafts);
}
