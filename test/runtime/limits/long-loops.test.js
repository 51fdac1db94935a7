/** Loops within one operation, whose length a player chooses, look at the clock or are not long after all. */
import t from 'tap';
import { COSTLY_BUILTINS } from '../../../runtime/moo/builtins/costly.ts';
import { builtins } from '../../../runtime/moo/builtins/registry.ts';
import { matchObject } from '../../../runtime/moo/server/commands/match.ts';
import { limits, pace, pacing } from '../../../runtime/moo/values/index.ts';
import { run, smallWorld } from '../moo/world/small-world.js';
import { runRacing } from './racing-clock.js';

async function largeWorld() {
  const world = smallWorld();
  await run(world, 'PROP(#0, server_options, #0); PROP(#0, fg_ticks, 100000000); PROP(#0, fg_seconds, 600);');
  const setup = `
    s = "x"; for i in [1..21] s = s + s; endfor PROP(#0, text, s);
    l = {#2}; for i in [1..18] l = {@l, @l}; endfor PROP(#0, wide, l);
    words = {}; m = []; for i in [1..50000] words = {@words, tostr(i * 7919 % 50021)}; m[i] = i; endfor
    PROP(#0, words, words); PROP(#0, map, m); PROP(#0, keys, mapkeys(m));
    PROP(#0, spaced, strsub(s, "x", "a ")); PROP(#0, json, "[" + strsub(s[1..500000], "x", "1,") + "1]");
    o = root = create(#-1); for i in [1..1000] o = create(o); endfor PROP(#0, root, root); PROP(#0, leaf, o);
    $fg_seconds = 3;`;
  t.equal(await run(world, setup), '0');
  return world;
}

const world = await largeWorld();

t.test('one builtin can run out of seconds', async (t) => {
  t.equal(await runRacing(world, 'set_thread_mode(0); return sort($words[1..3]);'), '{"15838", "23757", "7919"}');
  for (const call of [
    'sort($words)',
    'sort($words, {}, 1)',
    'mapdelete($map, $keys)',
    'mapvalues($map, @$keys)',
    '$map[1..50000]',
    'isa($leaf, $wide[1..100])',
    'occupants({$leaf}, $wide[1..100])',
    'rindex($text, "xy")',
    'strsub($text, "x", "y")',
    'toliteral($text)',
    'explode($spaced)',
    'decode_binary($text, 1)',
    'parse_json($json)',
    'toliteral({$wide, $wide, $wide})',
    'generate_json({$wide, $wide, $wide})',
    'slice({@$words, @$words}, {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1})',
  ])
    t.equal(await runRacing(world, `set_thread_mode(0); ${call};`), 'aborted', call);
});

t.test('so can a short run of costly operations without a loop', async (t) => {
  for (const code of [
    'descendants($root)',
    'owned_objects(#1)',
    'reverse($wide)',
    'reverse($text)',
    'mapkeys($map); mapvalues($map)',
    '#0 in $wide',
    '$wide[100..$]',
  ])
    t.equal(await runRacing(world, `${code};`.repeat(30)), 'aborted', code);
  for (const name of COSTLY_BUILTINS) if (!builtins.has(name)) t.fail(`${name} is no builtin`);
});

t.test('what the server does between tasks cannot run out', async (t) => {
  t.equal(await runRacing(world, 'while (1) strsub($text, "x", "y"); endwhile'), 'aborted');
  t.equal(pacing.look, null);
  t.doesNotThrow(() => pace(limits.listBytes, Number.POSITIVE_INFINITY));
});

/** Counts the reads of a property of each object. */
function countReads(objects, key) {
  const counter = { reads: 0 };
  for (const object of objects) {
    let value = object[key];
    const get = () => {
      counter.reads++;
      return value;
    };
    const set = (next) => {
      value = next;
    };
    Object.defineProperty(object, key, { get, set });
  }
  return counter;
}

t.test('an object with many parents costs in proportion to them', async (t) => {
  const world = smallWorld();
  const make = 'p = create(#-1); add_property(p, tostr("p", i), i, {#1, "r"}); l = {@l, p};';
  await run(world, `l = {}; for i in [1..500] ${make} endfor PROP(#0, parents, l);`);
  const parents = [...world.records()].slice(3);
  const [layouts, tables] = ['layout', 'verbTable'].map((key) => countReads(parents, key));
  t.equal(
    await run(world, 'o = create($parents); return {o.p1, o.p250, o.p500, respond_to(o, "x")};'),
    '{1, 250, 500, 0}',
  );
  t.ok(layouts.reads < 10_000 && tables.reads < 10_000, `${layouts.reads} and ${tables.reads} reads`);
  const change = 'add_property(#300, "late", 7, {#1, "r"}); delete_property(#400, "p398");';
  t.equal(await run(world, `${change} return {#503.late, \`#503.p398 ! ANY', #503.p399};`), '{7, E_PROPNF, 399}');
});

t.test('a command reads a huge list of aliases once, however many objects inherit it', async (t) => {
  const world = smallWorld();
  const aliases = 'l = {"box"}; for i in [1..10] l = {@l, @l}; endfor kind = create(#-1); PROP(kind, aliases, l);';
  await run(world, `${aliases} for i in [1..100] move(create(kind), #2); endfor #50.aliases = {@l, "bag"};`);
  const counter = countReads([world.obj(3).record.values[0]], 'items');
  t.same(
    ['bag', 'box', 'bat'].map((name) => matchObject(world, world.obj(2), name).id),
    [50, -2, -3],
  );
  t.ok(counter.reads <= 3, `${counter.reads} reads`);
});

t.test('a forced line is no longer than a typed one', async (t) => {
  t.equal(await run(world, 'force_input(#2, $spaced + $spaced);'), 'raises E_QUOTA');
});
