/** Builtins about memory: sizes, the collector and the verb caches. */
import { E_INVIND, listOf, mapOf, noteWork, type Obj } from '../values/index.ts';
import { verbLookups } from '../world/verb.ts';
import type { World } from '../world/world.ts';
import { builtin } from './declare.ts';
import { checkWizard, validRecord } from './object-arguments.ts';
import { bytesWithWaifs, objectBytes } from './object-bytes.ts';

const LONGEST_COUNTED_CACHE = 16;

/** How many objects have 0, 1, … and 16 or more names in a verb cache of their own. */
function cacheHistogram(world: World): number[] {
  const histogram = new Array<number>(LONGEST_COUNTED_CACHE + 1).fill(0);
  for (const record of world.records()) {
    histogram[record.verbTable?.host === record ? Math.min(record.verbTable.size, LONGEST_COUNTED_CACHE) : 0]++;
  }
  return histogram;
}

const UNUSED_COLOURS = ['green', 'yellow', 'black', 'gray', 'white', 'pink'];

export const storageBuiltins = [
  builtin({
    name: 'value_bytes',
    params: ['any value'],
    returns: 'int',
    summary: 'The size of the value, as the limits on lists and maps count it.',
    run: (_frame, value) => bytesWithWaifs(value),
  }),
  builtin({
    name: 'object_bytes',
    params: ['any object'],
    returns: 'int',
    summary: 'The size of the object with its properties and verbs. Wizards only.',
    run(frame, object) {
      const record = validRecord(object, E_INVIND);
      checkWizard(frame);
      return objectBytes(record, frame.world.older);
    },
  }),
  builtin({
    name: 'waif_stats',
    params: [],
    returns: 'map',
    summary: 'How many waifs there are, in all and by class, counting those not yet found dead.',
    run({ world }) {
      world.collector.noteObserved();
      noteWork(world.waifs.length);
      const counts = new Map<Obj, number>();
      for (const { classObject } of world.waifs) counts.set(classObject, (counts.get(classObject) ?? 0) + 1);
      return mapOf([...counts, ['total', world.waifs.length], ['pending_recycle', world.collector.waifsEnding]]);
    },
  }),
  builtin({
    name: 'run_gc',
    params: [],
    returns: 'count',
    wizardOnly: true,
    summary: 'Ends every unreachable anonymous object and waif, cycles included, once this task stops or suspends.',
    run({ world }) {
      world.collector.collectEverything();
      return 0;
    },
  }),
  builtin({
    name: 'gc_stats',
    params: [],
    returns: 'map',
    wizardOnly: true,
    summary:
      "`purple` counts the unreachable values that wait for `run_gc()`. ToastStunt's other colours are always 0.",
    run: ({ world }) =>
      mapOf([['purple', world.collector.lingering], ...UNUSED_COLOURS.map((colour) => [colour, 0] as const)]),
  }),
  builtin({
    name: 'verb_cache_stats',
    params: [],
    returns: 'list',
    wizardOnly: true,
    summary:
      'Gives `{hits, negative hits, misses, generation, histogram}` for lookups that inline caches did not answer.',
    run({ world }) {
      const { hits, negativeHits, misses } = verbLookups;
      return listOf([hits, negativeHits, misses, world.verbGeneration, listOf(cacheHistogram(world))]);
    },
  }),
  builtin({
    name: 'log_cache_stats',
    params: [],
    returns: 'count',
    wizardOnly: true,
    summary: 'Writes `verb_cache_stats()` to the log.',
    run({ world }) {
      const { hits, misses } = verbLookups;
      world.log(`Verb cache stat summary: ${hits} hits, ${misses} misses, ${world.verbGeneration} generations`);
      world.log('Depth   Count');
      for (const [names, count] of cacheHistogram(world).entries()) world.log(`${`${names}`.padEnd(8)}${count}`);
      world.log('---');
      return 0;
    },
  }),
];
