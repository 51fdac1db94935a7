/** Builtins about the server as a whole. */
import { readFileSync } from 'node:fs';
import { loadavg } from 'node:os';
import { describeObject } from '../server/login.ts';
import { serverOf } from '../server/server.ts';
import { applySizeLimits } from '../tasks/budget.ts';
import { Abort, E_QUOTA, Float, isTrue, listOf, raise } from '../values/index.ts';
import { builtin } from './declare.ts';
import { versionBuiltin } from './version.ts';

/** By the level that `server_log()` is given. */
const LOG_MARKS = ['', '', '', '', '', '!!! ', '### ', '*** '];
const PAGE_BYTES = 4096;
const LOAD_SCALE = 65536;

/** Size, resident, shared, text and data, in pages. */
function memoryPages(): number[] {
  try {
    const [size, resident, shared, text, , data] = readFileSync('/proc/self/statm', 'latin1').split(' ').map(Number);
    return [size, resident, shared, text, data];
  } catch {
    return [0, Math.ceil(process.memoryUsage.rss() / PAGE_BYTES), 0, 0, 0];
  }
}

export const serverBuiltins = [
  versionBuiltin,
  builtin({
    name: 'server_log',
    params: ['str message', 'any level?'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Writes a line to the log. Levels run from 0 to 7, an error; any other true value is also an error.',
    run({ world }, message, level = 0) {
      const isLevel = typeof level === 'number' && !world.settings.legacy;
      const mark = (isLevel ? LOG_MARKS[level] : undefined) ?? (isTrue(level) ? '*** ' : '');
      world.log(`${mark}> ${message}`);
      return 0;
    },
  }),
  builtin({
    name: 'load_server_options',
    params: [],
    returns: 'count',
    wizardOnly: true,
    summary: 'Reads again the `$server_options` that are cached: protections and size limits.',
    run({ world }) {
      world.options.load();
      applySizeLimits(world.options);
      return 0;
    },
  }),
  builtin({
    name: 'dump_database',
    params: [],
    returns: 'count',
    wizardOnly: true,
    summary: 'Asks for a checkpoint, which is made when the running task ends or waits.',
    run(frame) {
      serverOf(frame.world).lifecycle.requestCheckpoint();
      return 0;
    },
  }),
  builtin({
    name: 'db_disk_size',
    params: [],
    returns: 'int',
    summary: 'The size in bytes of the latest copy of the world on disk.',
    run: (frame) => serverOf(frame.world).lifecycle.storage?.size() ?? raise(E_QUOTA, 'No database file(s) available'),
  }),
  builtin({
    name: 'shutdown',
    params: ['str message?', 'any panic?'],
    returns: 'count',
    wizardOnly: true,
    summary:
      'Saves the world and stops when the running task ends. With `panic`, stops at once and saves beside the last copy.',
    run({ world, programmer }, message, panic) {
      const { lifecycle } = serverOf(world);
      if (isTrue(panic ?? 0)) {
        lifecycle.panic(message ?? '');
        throw new Abort('killed');
      }
      lifecycle.shutDown(
        `shutdown() called by ${describeObject(programmer)}${message === undefined ? '' : `: ${message}`}`,
      );
      return 0;
    },
  }),
  builtin({
    name: 'memory_usage',
    params: [],
    returns: 'list',
    summary: "The process's size, resident, shared, code and data memory, in pages.",
    run: () => listOf(memoryPages().map((pages) => new Float(pages))),
  }),
  builtin({
    name: 'usage',
    params: [],
    returns: 'list',
    wizardOnly: true,
    summary:
      'Load averages times 65,536, user and system seconds, then counts of faults, blocks, context switches and signals.',
    run() {
      const used = process.resourceUsage();
      const loads = listOf(loadavg().map((load) => Math.round(load * LOAD_SCALE)));
      const seconds = [used.userCPUTime, used.systemCPUTime].map((microseconds) => new Float(microseconds / 1e6));
      const switches = [used.voluntaryContextSwitches, used.involuntaryContextSwitches];
      const counts = [
        used.minorPageFault,
        used.majorPageFault,
        used.fsRead,
        used.fsWrite,
        ...switches,
        used.signalsCount,
      ];
      return listOf([loads, ...seconds, ...counts]);
    },
  }),
  builtin({
    name: 'process_id',
    params: [],
    returns: 'int',
    origin: 'Stunt',
    summary: "The number of the server's process.",
    run: () => process.pid,
  }),
];
