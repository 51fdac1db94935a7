/** What the fuzzer feeds to the MUSH's parsers. Each `run` throws only if it finds a defect. */
import assert from 'node:assert/strict';
import { parse } from 'acorn';
import fc from 'fast-check';
import { InputError } from '../../../../runtime/host/read-text.ts';
import { compileSoftcode } from '../../../../runtime/library/compile-softcode.ts';
import { Printer } from '../../../../runtime/mush/formats/flatfile/printer.ts';
import { readFlatfile } from '../../../../runtime/mush/formats/flatfile/read.ts';
import { recordOf } from '../../../../runtime/mush/formats/flatfile/records.ts';
import { printFlatfile } from '../../../../runtime/mush/formats/flatfile/write.ts';
import { printObjectFile } from '../../../../runtime/mush/formats/tree/print-object.ts';
import { readSources } from '../../../../runtime/mush/formats/tree/read.ts';
import { World } from '../../../../runtime/mush/world/world.ts';
import { randomSoftcode } from '../../../tools/random-softcode.js';
import { Table } from '../../mush/commands/table.js';
import { damaged } from './damage.js';

const BUILDING = [
  '@config/set queue_entry_cpu_time=100',
  '@pcreate Ann=pw',
  '@dig Hall=Out;o,Back',
  '@create Box',
  '@set Box=!no_command',
  '&tree`leaf Box=$go *:think [ansi(r,%0)] "quoted"',
  '@set Box/tree=visual',
  '@lock Box=(me|flag^wizard)&!tree/1&@#0',
  '@parent Box=#0',
  '@chown Box=*Ann',
  '@set Box=!halt',
  '@mail Ann=Subject/Body',
  '@malias +all=Ann One',
  '@channel/add Public=player open',
  '@channel/on Public',
  '@channel/title Public=Boss',
  '@channel/buffer Public=1',
  '+pub hello',
];

/** A game with something of everything, which throws from `type` if the server logs a fault. */
export function sampleTable() {
  const table = new Table();
  for (const command of BUILDING) table.type(command);
  table.connect('Ann');
  for (const session of table.sessions.values())
    Object.assign(session, { options: {}, close: () => {}, configure: () => '' });
  const faults = [];
  table.world.events.on('log', (line) => /^Internal error|fault in the server/.test(line) && faults.push(line));
  const type = (command, name) => {
    const lines = table.type(command, name);
    assert.deepEqual(faults.splice(0), []);
    return lines;
  };
  return { world: table.world, game: table.game, type };
}

export function flatfileOf(world) {
  const chunks = [];
  const out = new Printer((chunk) => chunks.push(chunk));
  printFlatfile(out, world);
  out.flush();
  return Buffer.concat(chunks);
}

/** A world that loads must also save, and load again. */
const loading = (load) => (text) => {
  const world = new World();
  try {
    load(world, text);
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
  readFlatfile(flatfileOf(world), 'again.db', new World());
  return 'loaded';
};

const { world, type } = sampleTable();
const FLATFILE = flatfileOf(world).toString('latin1');
const OBJECTS_START = FLATFILE.indexOf('\n~');
const OBJECT_FILES = world.objects.map((object) => printObjectFile(world, recordOf(object)));
const SOFTCODE = [...'()[]{}%\\,;=$#', '%q<', '##', '#@', '%i', '$<', 's(', 'iter(', '\x02c', '\x03', '\x1b['];
const softcode = damaged(
  fc.nat().map((seed) => randomSoftcode(seed)()),
  SOFTCODE,
);

export const mushTargets = {
  softcode: {
    inputs: softcode,
    run: (source) => (type(`think ${source.slice(0, 8000)}`, 'Ann').length > 0 ? 'printed' : 'silent'),
  },
  '.mush script': {
    inputs: fc.oneof(
      softcode.map((source) => `&code me=${source}\n@switch 1=1,{think ${source}}`),
      damaged(fc.constant(BUILDING.join('\n')), SOFTCODE),
    ),
    run: (text) => parse(compileSoftcode(text).code, { ecmaVersion: 2023, sourceType: 'module' }).type,
  },
  '.mush object': {
    inputs: damaged(fc.constant(OBJECT_FILES.join('\f')), [...SOFTCODE, '@', '&', '`', '/']),
    run: loading((into, text) => {
      const sources = text.split('\f').map((part, number) => ({ path: `${number}.mush`, text: part }));
      readSources(into, sources, 'fuzz', true);
    }),
  },
  flatfile: {
    // The tables at its head are long and all alike, so most faults go into the objects, mail and channels.
    inputs: fc.oneof(
      { weight: 1, arbitrary: damaged(fc.constant(FLATFILE), [...'!+~#']) },
      {
        weight: 4,
        arbitrary: damaged(fc.constant(FLATFILE.slice(OBJECTS_START)), [...'!+~#(`']).map(
          (rest) => FLATFILE.slice(0, OBJECTS_START) + rest,
        ),
      },
    ),
    run: loading((into, text) => readFlatfile(Buffer.from(text, 'latin1'), 'fuzz.db', into)),
  },
};
