/** Every kind of change to a world, in any order. */
import fc from 'fast-check';

export const SETUP = `PROP(#0, held, {}); PROP(#0, plain, 0); PROP(#0, row, {0, 0, 0});
  l = {}; m = []; for i in [1..1500] l = {@l, i}; m[i] = i; endfor PROP(#0, long, l); PROP(#0, table, m);
  class = create(#0); PROP(class, :x, 0); PROP(class, :y, 0); VERB(class, new, "return new_waif();");
  VERB(#0, loop, "l = {0, @args}; while (1) l[1] = l[1] + 1; l[2] = suspend(); endwhile");
  #0.held = {class:new(), create(#0, 1)}; create(class); create(#0);`;

/** `a` and `b` are objects, `h` is a waif or an anonymous object, `v` is a value and `n` is a number of its own. */
export const STEPS = [
  'create(a)',
  'create({a, b}, #2)',
  'chparent(a, b)',
  'chparents(a, {b, #0})',
  'a > #2 && recycle(a)',
  'a > #2 && renumber(a)',
  'reset_max_object()',
  'recreate(recycled_objects()[1], a)',
  'move(a, b)',
  'a.name = tostr(n)',
  'a.owner = b',
  'a.r = !a.r',
  'a.f = !a.f',
  'a > #2 && set_player_flag(a, !is_player(a))',
  'add_property(a, tostr("p", n % 3), v, {b, "rc"})',
  'add_property(a, tostr(":w", n % 2), v, {b, "r"})',
  'a != #0 && delete_property(a, properties(a)[1])',
  'p = properties(a)[$]; a != #0 && delete_property(a, p); add_property(a, p, n, {#1, ""})',
  'a != #0 && set_property_info(a, properties(a)[1], {b, "w", tostr(":r", n)})',
  'set_property_info(a, "plain", {b, "rw"})',
  'a.plain = v',
  'b.plain = a.plain',
  '#0.row[1] = n; #0.row[2] = v',
  '#0.row[3] = n',
  '#0.long[n + 1] = n',
  '#0.long = {@#0.long, n}',
  '#0.table[n * 97 % 3000] = v',
  '#0.table = mapdelete(#0.table, n * 13)',
  'h.y = {n, n}; h.y[1] = 0',
  'h.y[2] = n',
  'a.(tostr("p", n % 3)) = v',
  'a != #0 && clear_property(a, "plain")',
  'add_verb(a, {b, "rx", tostr("v", n)}, {"any", "with", "this"})',
  'a != #0 && set_verb_code(a, length(verbs(a)), {tostr("return ", n, ";")})',
  'a != #0 && set_verb_info(a, length(verbs(a)), {#1, "rxd", tostr("new v", n)})',
  'a != #0 && set_verb_args(a, 1, {"none", "on", "any"})',
  'a != #0 && delete_verb(a, length(verbs(a)))',
  '#0.held = {@#0.held, a:new()}',
  '#0.held = {@#0.held, create(a, 1)}',
  '#0.held = #0.held[2..$]',
  'h.x = v',
  'h.(tostr("w", n % 2)) = v',
  'h.plain = v',
  'h.name = tostr(n)',
  'recycle(h)',
  'chparent(h, a)',
  'run_gc()',
  'fork (1000 + n) return {v, h}; endfork',
  'fork (0) #0:loop(v, h); endfork',
  'fork (0) #0:loop(@big); endfork',
  'fork (0) set_task_local(v); try suspend(1000 + n); finally return h; endtry endfork',
  'q = queued_tasks(); resume(q[n % length(q) + 1][1], v)',
  'q = queued_tasks(); kill_task(q[n % length(q) + 1][1])',
];

const VALUES = [
  'n',
  'tostr(n, "\\"")',
  '{h, a, 1.5, E_PERM}',
  '["k" -> h, n -> true]',
  '{@big, h}',
  'toliteral({big, big, big})',
];

export function codeOf([step, value, a, b, h], n) {
  return `all = {}; for o in [#0..max_object()] valid(o) && (all = {@all, o}); endfor
    a = all[${a} % length(all) + 1]; b = all[${b} % length(all) + 1]; n = ${n};
    h = \`#0.held[${h} % length(#0.held) + 1] ! ANY => 0';
    big = {}; for i in [1..400] big = {@big, n + i}; endfor
    v = ${VALUES[value]}; ${STEPS[step]}${STEPS[step].endsWith('endfork') ? '' : ';'}`;
}

/** Each step twice, with its details, and last a number below 8 for the test's own use. */
const pick = (count) => fc.noBias(fc.nat(count - 1));
const details = fc.tuple(pick(VALUES.length), pick(60), pick(60), pick(60), pick(8));
const [everyStep, minLength] = [[...STEPS.keys(), ...STEPS.keys()], 2 * STEPS.length];
export const plan = fc
  .tuple(fc.shuffledSubarray(everyStep, { minLength }), fc.array(details, { minLength, maxLength: minLength }))
  .map(([kinds, rest]) => kinds.map((kind, n) => [kind, ...rest[n]]));
