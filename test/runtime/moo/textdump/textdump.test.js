import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import t from 'tap';
import { InputError } from '../../../../runtime/host/read-text.ts';
import { writeAtomically } from '../../../../runtime/host/write-atomically.ts';
import { readTextdump } from '../../../../runtime/moo/formats/textdump/read.ts';
import { writeTextdump } from '../../../../runtime/moo/formats/textdump/write.ts';
import { NEVER, StackMarker } from '../../../../runtime/moo/tasks/task-records.ts';
import { EMPTY_MAP, listOf, NOTHING } from '../../../../runtime/moo/values/index.ts';
import { Program } from '../../../../runtime/moo/world/program.ts';
import { addProperty } from '../../../../runtime/moo/world/properties.ts';
import { peekProperty } from '../../../../runtime/moo/world/record.ts';
import { setProgram } from '../../../../runtime/moo/world/verbs.ts';
import { dump, run, smallWorld } from '../world/small-world.js';

const VALUES = '{1, -9223372036854775807, 0.1, -1e300, "", E_PERM, #-7, #99, true, ["b" -> {}, 2 -> [#1 -> "x"]]}';

const rich = smallWorld();
await run(
  rich,
  `PROP(#0, values, ${VALUES}); a = create(#-1); b = create(#-1); recycle(create(#-1)); c = create({a, b});
   PROP(a, :x, 1); PROP(b, :y, 2); PROP(b, next, 0); c.next = "own"; move(#2, c);
   VERB(a, new, "return new_waif();"); w = c:new(); w.y = {c:new()}; o = create(c, 1); o.next = create(b, 1);
   o.next.next = o; dead = create(a, 1); recycle(dead); PROP(#0, held, {w, w, o, dead});`,
);

function activityOf(world) {
  const [system, wizard] = [world.obj(0), world.obj(1)];
  const call = { self: system, receiver: system, definer: system, player: wizard, programmer: wizard };
  Object.assign(call, { debug: true, threaded: false, name: 'go', names: 'g*o' });
  const variables = [
    ['x', 1],
    ['unset', undefined],
  ];
  const stack = [listOf([1]), new StackMarker('catch', 1), new StackMarker('finally', 9), undefined];
  const frame = { version: 13, source: 'suspend();', variables, stack, call, temporary: undefined, pc: 3, errorPc: 1 };
  const frames = [
    null,
    { builtin: 'eval', step: 2, data: [] },
    { builtin: 'move', step: 3, data: [system, wizard, 2] },
    { builtin: 'create', step: 2, data: [system], indirections: 2 },
    { builtin: 'recycle', step: 2, data: [system] },
    { builtin: 'map_array', step: 2, data: ['state', 1] },
  ].map((via) => ({ ...frame, via }));
  const saved = { local: EMPTY_MAP, rootVector: -1, builtinNumber: 5, maxDepth: 50, frames };
  return {
    tasks: {
      forked: [{ id: 1, start: 100, firstLine: 4, call, variables, version: 17, source: 'x = 2;' }],
      suspended: [{ id: 2, start: NEVER, value: 'woken', stack: saved }],
      interrupted: [{ id: 3, status: 'interrupted reading task', stack: saved }],
    },
    pendingFinalization: [],
    connections: [{ player: world.obj(2), listener: NOTHING }],
  };
}

const RICH = dump(rich, activityOf(rich));
const text = (bytes) => bytes.toString('latin1');
const reload = (world) => readTextdump(dump(world), 'again.db').world;

t.test('a world comes back as it was written', async (t) => {
  const loaded = readTextdump(RICH, 'rich.db');
  t.equal(text(dump(loaded.world, loaded)), text(RICH));
  const [task] = loaded.tasks.suspended;
  t.equal(task.start, NEVER);
  t.strictSame(task.stack.frames[0].stack.slice(1), activityOf(rich).tasks.suspended[0].stack.frames[0].stack.slice(1));
  t.match(task.stack.frames[3].via, { builtin: 'create', step: 2, indirections: 2 });
  t.equal(await run(loaded.world, `return equal($values, ${VALUES});`), '1');
  t.equal(
    await run(
      loaded.world,
      `{w, same, o, dead} = $held;
       return {w == same, w.x, w.y[1].y, o.next.next == o, valid(dead), #6.next, parents(#6), #6.contents, valid(#5)};`,
    ),
    '{1, 1, 2, 1, 0, "own", {#3, #4}, {#2}, 0}',
  );
});

t.test('what the format cannot say plainly survives', async (t) => {
  const world = reload(rich);
  const awkward = `a\nb\0\x10\x1en\r\xff${'x'.repeat(300000)}`;
  let nested = listOf([]);
  for (let i = 0; i < 100000; i++) nested = listOf([nested]);
  addProperty(world, world.system.record, 'awkward', awkward, NOTHING, 0);
  addProperty(world, world.system.record, 'nested', nested, NOTHING, 0);
  setProgram(world, world.obj(3).record.verbs[0], new Program('return (\n.\nbroken'));
  const again = reload(world);
  t.ok(peekProperty(again.system.record, 'awkward') === awkward);
  t.equal(again.obj(3).record.verbs[0].program.source, 'return (\n .\nbroken');
  t.ok(dump(again).equals(dump(world)));
});

t.test('the dead are listed once for each cycle, and end after loading', async (t) => {
  const world = reload(rich);
  await run(world, 'PROP(#0, count, 0); VERB(#4, recycle, "$count = $count + 1;");');
  await run(world, '$held = 0;');
  const pendingFinalization = world.collector.pendingFinalization();
  const again = readTextdump(dump(world, { ...activityOf(world), pendingFinalization }), 'dead.db');
  t.equal(again.world.anonymous.size, 2);
  t.equal(await run(again.world, 'suspend(0); return $count;'), '2');
});

/** `#1` is a child of `#0`, and is in it. Links are location, contents, next, parent, child and sibling. */
function format1(links0 = '-1 1 -1 -1 1 -1', links1 = '0 -1 -1 0 -1 -1') {
  const body = `2 1 0 1 1 #0 Root  0 1 ${links0} 1 go 1 173 -1 1 p 1 0 7 1 5 #1 Wizard  7 1 ${links1} 0 1 q 2 2 own 1 1 5 1 5`;
  const rest = '#0:0\nbreak = 2;\nreturn break;\n.\n0 clocks\n0 queued tasks\n';
  return Buffer.from(`** LambdaMOO Database, Format Version 1 **\n${body.replaceAll(' ', '\n')}\n${rest}`);
}

t.test('format 1 loads, and is written with its variables renamed', async (t) => {
  const { world } = readTextdump(format1(), 'old.db');
  const probe = 'return {#1.p, #1.q, children(#0), #0.contents, #1:go(), verb_args(#0, 1)};';
  for (const each of [world, reload(world)]) {
    t.equal(await run(each, probe), '{7, "own", {#1}, {#1}, 2, {"this", "none", "this"}}');
  }
  t.notMatch(text(dump(world)), /\nbreak =/);
});

t.test('dangling links are repaired and contradictions refused', async (t) => {
  const log = [];
  const { world } = readTextdump(format1('9 1 -1 -1 1 -1'), 'old.db', { log: (line) => log.push(line) });
  t.equal(world.system.record.location, NOTHING);
  t.ok(log.includes('*** VALIDATE: #0.location = #9 <invalid> ... fixed.'));
  t.throws(() => readTextdump(format1('-1 1 -1 1 1 -1'), 'old.db'), /Cycle in `parent' chain of #0/);
  t.throws(() => readTextdump(format1('-1 -1 -1 -1 1 -1'), 'old.db'), /#1 not in location \(#0\)'s contents list/);
});

t.test('format 17 is checked in the same way', async (t) => {
  const edited = (from, to) => readTextdump(Buffer.from(text(RICH).replace(from, to), 'latin1'), 'f.db').world;
  const parents = '\n4\n2\n1\n3\n1\n4\n';
  t.equal(await run(edited(parents, '\n4\n3\n1\n3\n1\n50\n1\n4\n'), 'return parents(#6);'), '{#3, #4}');
  t.throws(() => edited(parents, '\n1\n3\n'), /#4 not in it's child's \(#6\) parents/);
  t.throws(() => edited(parents, '\n1\n6\n'), /Cycle in parent chain of #6/);
  t.throws(() => edited(parents, '\n0\n6\n'), /#6.parents is not an object or list of objects/);
  t.equal(await run(edited('\n-1e+300\n', '\n-inf\n'), 'return $values[4] < -1e308;'), '1');
});

t.test('packed and converted files load', async (t) => {
  const utf16 = Buffer.from(`\ufeff${text(RICH)}`, 'utf16le');
  const forms = {
    gzip: gzipSync(RICH),
    'BOM and CRLF': Buffer.from(`\ufeff${text(RICH).replaceAll('\n', '\r\n')}`),
    'UTF-16LE': utf16,
    'UTF-16BE without BOM': Buffer.from(utf16.subarray(2)).swap16(),
  };
  for (const [name, bytes] of Object.entries(forms)) {
    const loaded = readTextdump(bytes, name);
    t.ok(dump(loaded.world, loaded).equals(RICH), name);
  }
});

t.test('a bad file gets its name, line and cause', async (t) => {
  const cases = [
    ['', 'f.db:1: the file is empty'],
    ['hello\n', /^f\.db:1: this is not a MOO textdump/],
    ['** LambdaMOO Database, Format Version 18 **\n', /^f\.db:1: textdump format 18 is unknown/],
    [text(RICH).replace('\n2\n1\n', '\n2\nx\n'), 'f.db:3: expected a number but found "x", in the list of players'],
    [text(RICH).replace('\n2\n', '\n999999999\n'), /^f\.db:2: .* cannot hold 999999999 items/],
    [text(RICH).slice(0, -5), /^f\.db:\d+: the file is truncated: it ends, in the program of #3:0/],
    [text(gzipSync(RICH)).slice(0, 99), /^f\.db: the file is gzip that cannot be unpacked/],
    ['\xfd7zXZ\0', /compressed with xz/],
  ];
  for (const [content, message] of cases)
    t.throws(() => readTextdump(Buffer.from(content, 'latin1'), 'f.db'), { message });
});

t.test('a file cut at any line is refused', async (t) => {
  const accepted = [];
  for (let end = RICH.indexOf(10) + 1; end < RICH.length; end = RICH.indexOf(10, end) + 1) {
    try {
      accepted.push(readTextdump(RICH.subarray(0, end), 'cut.db') && end);
    } catch (error) {
      if (!/truncated/.test(error.reason)) throw error;
    }
  }
  t.strictSame(accepted, []);
});

t.test('a damaged file gives an error, or a world that can be saved and loaded', async (t) => {
  const junk = fc.oneof(
    fc.integer({ min: -3, max: 15 }).map(String),
    fc.constantFrom('', '.', 'r 0', 'c 0', '#7', '# 3 recycled', '99999999999999999999', '2000000000', 'nan', null),
  );
  const damage = fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 3 });
  const property = fc.property(fc.constantFrom(RICH, dump(rich), format1()), damage, (bytes, edits) => {
    const lines = text(bytes).split('\n');
    for (const [place, line] of edits) lines.splice(place % lines.length, 1, ...(line === null ? [] : [line]));
    let loaded;
    try {
      loaded = readTextdump(Buffer.from(lines.join('\n'), 'latin1'), 'fuzz.db');
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    readTextdump(dump(loaded.world, loaded), 'saved.db');
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 11, numRuns: 500 }));
});

t.test('a failed write leaves the last good file', async (t) => {
  const folder = t.testdir();
  const path = `${folder}/world.db`;
  writeFileSync(path, 'old', { mode: 0o600 });
  const fillDisk = (write) => {
    write(Buffer.from('half'));
    throw Object.assign(new Error('no space'), { code: 'ENOSPC' });
  };
  t.throws(() => writeAtomically(path, fillDisk), /world\.db: the disk is full/);
  t.equal(readFileSync(path, 'latin1'), 'old');
  t.strictSame(readdirSync(folder), ['world.db']);
  t.throws(() => writeTextdump(`${folder}/missing/world.db`, rich), /its folder does not exist/);
  writeTextdump(path, rich, activityOf(rich));
  t.ok(readFileSync(path).equals(RICH));
  t.equal(statSync(path).mode & 0o777, 0o600);
});
