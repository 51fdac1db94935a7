import { setTimeout } from 'node:timers/promises';
import t from 'tap';
import { threadsOf } from '../../../../runtime/moo/tasks/wait-for.ts';
import { run, smallWorld } from './small-world.js';

const DIAMOND = 'a = create(#-1); b = create(a); c = create(a); d = create({b, c});';
const LOG = 'PROP(#0, log, {});';
const GROUPS = `k = create(#-1); PROP(k, n, 0); VERB(k, n, "suspend(0); return this.n + length(args);");
  l = {}; for n in ({1, 0, 1, 2}) l = {@l, create(k)}; l[$].n = n; endfor`;
const MORTAL = `${LOG} k = create(#-1); PROP(k, next, 0); VERB(k, recycle, "$log = {@$log, this.name};");`;

const CASES = {
  hierarchy: [
    [
      `${DIAMOND} return {ancestors(d), descendants(a, 1), parents(d), parent(d)};`,
      '{{#4, #3, #5}, {#3, #4, #6, #5}, {#4, #5}, #4}',
    ],
    [`${DIAMOND} x = ancestors(d); chparent(b, #-1); return {ancestors(d), children(a)};`, '{{#4, #5, #3}, {#5}}'],
    [
      `${DIAMOND} return {isa(d, c), isa(b, c), isa(d, {#0, c, a}, 1), isa(#99, #99), isa(b, c, 1)};`,
      '{1, 0, #5, 0, #-1}',
    ],
    [`${DIAMOND} chparent(a, d);`, 'raises E_RECMOVE'],
    [`${DIAMOND} PROP(b, x, 1); e = create(#-1); PROP(e, X, 2); chparent(a, e);`, 'raises E_INVARG'],
    [`${DIAMOND} return {\`create({b, b}) ! ANY', max_object()};`, '{E_INVARG, #6}'],
    [
      `${DIAMOND} e = create(b, 1); recycle(b); return {parents(d), parents(e), children(a)};`,
      '{{#3, #5}, {#3}, {#5, #6}}',
    ],
    ['set_task_perms(#2); create(#0);', 'raises E_PERM'],
    ["#0.f = 1; set_task_perms(#2); return {create(#0).owner, `create(#0, 1) ! ANY'};", '{#2, E_PERM}'],
    ['create(#-1, 1, #1);', 'raises E_TYPE'],
  ],
  numbers: [
    ['a = create(#-1, #-1); b = create(#-1, a); recycle(a); return {b.owner, recycled_objects()};', '{#-1, {#3}}'],
    ['a = create(#-1); add_property(#0, "p", 1, {a, ""}); recycle(a); return property_info(#0, "p");', '{#-1, ""}'],
    [
      `a = create(#-1); b = create(#0, #-1); c = create(b); move(c, b); move(b, #0); set_player_flag(b, 1); x = ancestors(c);
       recycle(a); return {renumber(b), valid(b), ancestors(c), c.location, #0.contents, a.owner, players()};`,
      '{#3, 0, {#3, #0}, #3, {#3}, #3, {#1, #2, #3}}',
    ],
    ['recycle(create(#-1)); x = next_recycled_object(); reset_max_object(); return {x, max_object()};', '{#3, #2}'],
    [
      "a = create(#-1); recycle(a); return {recreate(a, #0), parent(a), `recreate(a, #0) ! ANY'};",
      '{#3, #0, E_INVARG}',
    ],
    [
      '#0.name = "Hall"; return {locate_by_name("hAL"), locate_by_name("hAL", 1), occupants({#0, #2})};',
      '{{#0}, {}, {#2}}',
    ],
  ],
  properties: [
    [`${DIAMOND} PROP(a, x, 1); PROP(c, y, 2); c.x = 3; b.x = 4; clear_property(b, "x"); return {d.x, d.y};`, '{1, 2}'],
    [
      `${DIAMOND} PROP(a, x, 1); PROP(b, y, 2); d.x = 3; d.y = 4; chparent(d, c); return {d.x, \`d.y ! ANY'};`,
      '{3, E_PROPNF}',
    ],
    [
      `${DIAMOND} PROP(a, x, 1); d.x = 2; set_property_info(a, "x", {#1, "R", "y"}); return {d.y, properties(a)};`,
      '{2, {"y"}}',
    ],
    [
      `add_property(#0, "p", 1, {#1, "rc"}); a = create(#0, #2); b = create(#0, #2); set_property_info(a, "p", {#1, "w"});
       return {property_info(a, "p"), property_info(b, "p"), is_clear_property(b, "p")};`,
      '{{#1, "w"}, {#2, "rc"}, 1}',
    ],
    ['a = create(#0, 1); PROP(#0, __proto__, 5); return a.__proto__;', '5'],
    ['PROP(#0, Name, 1);', 'raises E_INVARG'],
    ['PROP(#0, p, 1); clear_property(#0, "p");', 'raises E_INVARG'],
  ],
  verbs: [
    [
      `${DIAMOND} VERB(c, v, "return 1;"); r = {}; for i in [1..2] r = {@r, d:v()}; VERB(a, v, "return 2;"); endfor return r;`,
      '{1, 2}',
    ],
    ['a = create(#0, 1); x = respond_to(a, "v"); VERB(#0, v, ""); return {x, respond_to(a, "V")};', '{0, {#0, "v"}}'],
    [
      `add_verb(#0, {#1, "x", " l*ook ex*"}, {"Any", "onto", "this"});
       return {verb_args(#0, "lo"), verb_info(#0, "exam"), \`verb_info(#0, "looks") ! ANY'};`,
      '{{"any", "on top of/on/onto/upon", "this"}, {#1, "x", "l*ook ex*"}, E_VERBNF}',
    ],
    [
      'VERB(#0, v, "if (1+2*3) x; endif"); return {verb_code(#0, 1), verb_code(#0, 1, 1, 0)};',
      '{{"if (1 + 2 * 3)", "  x;", "endif"}, {"if (1 + (2 * 3))", "x;", "endif"}}',
    ],
    ['VERB(#0, v, "return 1;"); return {set_verb_code(#0, 1, {"return ("}) != {}, #0:v()};', '{1, 1}'],
    ['VERB(#0, v, ""); set_task_perms(#2); set_verb_code(#0, 1, {});', 'raises E_PERM'],
  ],
  'hooks that suspend': [
    [
      `${LOG} k = create(#-1); a = create(k); b = create(k);
       VERB(k, accept, "suspend(0); $log = {@$log, verb, this}; return 1;");
       set_verb_info(k, 1, {#1, "xd", "accept exitfunc enterfunc"}); move(#2, a); move(#2, b); return $log;`,
      '{"accept", #4, "enterfunc", #4, "accept", #5, "exitfunc", #4, "enterfunc", #5}',
    ],
    ['VERB(#0, initialize, "suspend(0); this.name = args[1];"); return create(#0, {"x"}).name;', '"x"'],
    [
      `${LOG} a = create(#-1); move(#1, a); move(#2, a, 1); VERB(a, exitfunc, "suspend(0); $log = {@$log, @args};");
       recycle(a); return {$log, valid(a), #2.location, #2.last_move["source"]};`,
      '{{#2, #1}, 0, #-1, #3}',
    ],
    ['a = create(#-1); VERB(a, recycle, "1 / 0;"); return {`recycle(a) ! ANY\', valid(a)};', '{E_DIV, 0}'],
    ['move(#1, #0); move(#0, #1);', 'raises E_RECMOVE'],
    ['set_task_perms(#2); move(create(#-1), #0);', 'raises E_NACC'],
  ],
  'unique_array and its kin': [
    [`${GROUPS} return unique_array({@l, 7, #99, #0}, "n");`, '{{#4, #6}, {#5}, {#7}}'],
    [`${GROUPS} return unique_array(l, "n", 1);`, '{{#5}, {#7}}'],
    [
      `${GROUPS} l[1].n = l[2].n = {"a"}; l[3].n = {"A"}; VERB(k, m, "return this.n;"); return unique_array(l, "m");`,
      '{{#4, #5}, {#6}, {#7}}',
    ],
    [`${GROUPS} return {filter_array(l, "n"), map_array({@l, 7}, "n", "extra")};`, '{{#4, #6, #7}, {2, 1, 2, 3, 0}}'],
    ['VERB(#0, add, "return args[1] + args[2];"); return map_array({1, 2}, #0, "add", 10);', '{11, 12}'],
    ['VERB(#0, v, "return caller_perms();"); set_task_perms(#2); return map_array({#0}, "v");', '{#2}'],
    [
      `${GROUPS} VERB(k, m, "suspend(0); this.n = this.n + 10; return this.n > 11 ? -1 | 0;"); return {unique_array(l, "m", -1), map_array(l, "n")};`,
      '{{{#4, #5, #6}}, {11, 10, 11, 12}}',
    ],
    ['return unique_array({}, "n");', '{}'],
    ['VERB(#0, v, "1 / 0;"); unique_array({#0, #0}, "v");', 'raises E_DIV'],
  ],
  include_rt_vars: [
    [
      `PROP(#0, server_options, #0); PROP(#0, include_rt_vars, 1); load_server_options();
       VERB(#0, inner, "f = 1.5; suspend(0); f = f * 2.0; return {}[1];");
       VERB(#0, outer, "l = {1}; l[1] = 2; try this:inner(7); except e (ANY) l[1] = 3; return e[4]; endtry");
       {inner, outer} = slice(#0:outer(), 7); return {inner["f"], inner["args"], outer["l"], maphaskey(outer, "e")};`,
      '{3.0, {7}, {2}, 0}',
    ],
  ],
  collection: [
    [
      `${MORTAL} a = create(k, 1); a.name = "a"; suspend(0); x = $log; a = 0; suspend(0); return {x, $log};`,
      '{{}, {"a"}}',
    ],
    [`${MORTAL} set_task_local([1 -> {create(k, 1)}]); suspend(0); return $log;`, '{}'],
    [`${MORTAL} for a in ({create(k, 1), create(k, 1)}) suspend(0); endfor return $log;`, '{}'],
    [
      `${MORTAL} a = create(k, 1); a.next = a; a = 0; suspend(0); x = $log; run_gc(); suspend(0); return {x, $log};`,
      '{{}, {""}}',
    ],
    [
      `${MORTAL} set_verb_code(k, 1, {"$log = {this.next};"}); a = create(k, 1); a.next = create(k, 1); a = 0;
       suspend(0); suspend(0); return valid($log[1]);`,
      '1',
    ],
    [
      `${LOG} VERB(#0, new, "return new_waif();"); VERB(#0, :recycle, "$log = {@$log, this};"); #0:new(); suspend(0);
       x = length($log); $log = {}; suspend(0); return {x, $log};`,
      '{1, {}}',
    ],
    [
      `k = create(#-1); PROP(k, :a, 0); VERB(k, new, "return new_waif();"); w = k:new(); w.a = 5;
       set_property_info(k, ":a", {#1, "r", ":b"}); x = w.b; recycle(k); return {x, w.class};`,
      '{5, #-1}',
    ],
  ],
};

for (const [title, cases] of Object.entries(CASES)) {
  t.test(title, async (t) => {
    for (const [code, expected] of cases) t.equal(await run(smallWorld(), code), expected, code.slice(-90));
  });
}

t.test('only legacy worlds have quotas, and anonymous objects with verbs', async (t) => {
  const quota = 'PROP(#1, ownership_quota, 1); create(#-1); return create(#-1);';
  t.equal(await run(smallWorld(), quota), '#4');
  t.equal(await run(smallWorld({ legacy: true }), quota), 'raises E_QUOTA');
  const verb = 'a = create(#-1, 1); VERB(a, v, "return 1;"); return a:v();';
  t.equal(await run(smallWorld(), verb), 'raises E_TYPE');
  t.equal(await run(smallWorld({ legacy: true }), verb), '1');
});

t.test('a wait for the processor during marking does not put off the next recycle verb', async (t) => {
  const world = smallWorld();
  let stallMs = 600;
  world.collector.roots.add({
    get stall() {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, stallMs);
      stallMs = 0;
      return 0;
    },
  });
  const twice = `${MORTAL} create(k, 1); suspend(0); create(k, 1); suspend(1); suspend(0); return length($log);`;
  t.equal(await run(world, twice), '2');
  t.equal(stallMs, 0);
});

t.test('outside work that ends at once does not overtake a task that was due before it', async (t) => {
  const world = smallWorld({ log: () => world.tasks.pause() });
  const slowHash = 'argon2("password", "long enough salt", 17, 4096);';
  const result = run(world, `fork (0) #0.name = "ran"; endfork server_log("pause"); ${slowHash} return #0.name;`);
  const threads = threadsOf(world);
  while (threads.last === 0 || threads.running.size > 0) await setTimeout(5);
  world.tasks.unpause();
  t.equal(await result, '"ran"');
});

t.test('a turn may hold the world still once, however long the machine has kept it waiting', async (t) => {
  let stalledMs = 0;
  const now = performance.now.bind(performance);
  t.capture(performance, 'now', () => now() + stalledMs);
  const world = smallWorld({ log: () => (stalledMs += 6000) });
  const hash = 'argon2("password", "long enough salt", 1, 8); names = {@names, #0.name};';
  const code = `names = {}; fork (0) #0.name = "ran"; endfork server_log("stall"); ${hash} ${hash} return names;`;
  t.equal(await run(world, code), '{"", "ran"}');
});
