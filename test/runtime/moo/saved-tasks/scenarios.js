/** Places to wait in that random programs do not reach. Each is the verb `main` of an object, with what it returns. */
const note = (what) => `this:nap(); this.q = {@this.q || {}, ${what}};`;
const STACK = 'r = {}; for row in (callers(1)) r = {@r, row[2]}; endfor';

/** `ours` marks what needs a builtin that ToastStunt lacks to start; `home` marks what it cannot finish either. */
const scenario = (name, code, expected, options = {}) => ({ name, lines: [code], expected, ...options });

export const SCENARIOS = [
  scenario('suspend() inside an expression', 'return {1, {2, suspend(), 3}, 4 + suspend()};', '{1, {2, 0, 3}, 4}'),
  scenario(
    'scatter defaults',
    '{a, ?b = this:nap(2), ?c = this:nap(b + 1), @d} = {1}; return {a, b, c, d};',
    '{1, 2, 3, {}}',
  ),
  scenario(
    'indexed assignment',
    'l = {{1, 2}, ["k" -> "abc"]}; k = l; l[this:nap($)]["k"][this:nap(2)..$] = this:nap("Z"); return {l, k[2]};',
    '{{{1, 2}, ["k" -> "aZ"]}, ["k" -> "abc"]}',
  ),
  scenario(
    "a waif's handlers for reading and replacing an element",
    'w = this:make(); l = {w}; x = 1 + w["abc"][2]; y = l[1]["k"][2] = this:nap(5) + x; return {x, y, this.q, l};',
    '{4, 9, {"k", {"k", 9}}, {{"stored"}}}',
    {
      ours: true,
      home: true,
      verbs: {
        make: 'return new_waif();',
        ':_index': 'this.class:nap(); return {args[1], length(args[1])};',
        ':_set_index': 'this.class:nap(); this.class.q = args; return {"stored"};',
      },
    },
  ),
  scenario(
    'a loop over a map, to its last key',
    'r = {}; for v, k in ([1 -> 2, "a" -> 3, #1 -> 4]) r = {@r, this:nap(k), v}; endfor return r;',
    '{1, 2, #1, 4, "a", 3}',
  ),
  scenario(
    'eval() inside eval()',
    'return eval("x = 5; return {x, eval(\\"suspend(); return callers()[1][2];\\"), suspend(), this};");',
    '{1, {5, {1, "eval"}, 0, #-1}}',
  ),
  scenario(
    'an error that waits in a cleanup for a handler in the caller',
    'try this:inner(); except e (E_DIV) return {e[1..3], length(e[4]), e[4][1][2]}; endtry',
    '{{E_DIV, "why", 7}, 3, "deep"}',
    { verbs: { inner: 'try this:deep(); finally this:nap(); this:nap(); endtry', deep: 'raise(E_DIV, "why", 7);' } },
  ),
  scenario(
    'an error that came through a builtin, and waits in a cleanup',
    'try try eval("1 / 0;"); finally this:nap(); endtry except e (ANY) return slice(e[4], 2); endtry',
    '{"", "eval", "main"}',
  ),
  scenario(
    'an error that nothing catches still runs the cleanups',
    'fork (0) try try 1 / 0; finally this:nap(); endtry this.result = "went on"; finally this:nap(); fork (0) this.result = {"cleaned"}; endfork endtry endfork kill_task(task_id());',
    '"cleaned"',
  ),
  scenario(
    'return, break and continue through cleanups',
    'r = {}; for i in [1..3] try try if (i == 1) continue; elseif (i == 2) break; endif finally r = {@r, this:nap(i)}; endtry finally this:nap(); endtry endfor try return r; finally this:nap(); endtry',
    '{1, 2}',
  ),
  scenario(
    'move()',
    'a = create(this); b = create(this); x = create(#-1); move(x, a); move(x, b, 1); return {a.q, b.q, x.location == b};',
    '{{"accept", "enterfunc", "exitfunc"}, {"accept", "enterfunc"}, 1}',
    { verbs: { 'accept enterfunc exitfunc': `${note('verb')} return 1;` } },
  ),
  scenario(
    'create(), of an anonymous object too',
    'a = create(this, {1}); b = create(this, 1, {2}); return {a.q, b.q, typeof(b) == ANON};',
    '{{{1}}, {{2}}, 1}',
    { verbs: { initialize: note('args') } },
  ),
  scenario('recreate()', 'a = create(#-1); recycle(a); return {recreate(a, this) == a, a.q};', '{1, {"made"}}', {
    verbs: { initialize: note('"made"') },
  }),
  scenario(
    'recycle()',
    'a = create(this); x = create(#-1); move(x, a); recycle(a); return {valid(a), x.location, this.q};',
    '{0, #-1, {"recycle", "exitfunc"}}',
    { verbs: { 'recycle exitfunc': 'this:nap(); parent(this).q = {@parent(this).q || {}, verb};' } },
  ),
  scenario(
    'recycle() of an anonymous object',
    'a = create(this, 1); recycle(a); return {valid(a), this.q};',
    '{0, 1}',
    {
      home: true,
      verbs: { recycle: 'this:nap(); parent(this).q = 1;' },
    },
  ),
  scenario(
    'call_function() of a builtin that calls a verb',
    'return call_function("call_function", "create", this).q;',
    '{"made"}',
    { verbs: { initialize: note('"made"') } },
  ),
  scenario(
    'call_function() stays on the stack',
    'call_function("move", create(#-1), this); return {this.q, call_function("eval", "suspend(); return callers()[1][2];")};',
    '{{"call_function", "call_function"}, {1, "call_function"}}',
    { verbs: { 'accept enterfunc': `${note('callers()[1][2]')} return 1;` } },
  ),
  scenario('an override', 'return {1, ctime(5), call_function("ctime", 6)};', '{1, 5, 6}'),
  scenario(
    'an override that is no longer protected',
    'add_property(#0, "protect_cbrt", 1, {player, ""}); load_server_options(); $verb(#0, "bf_cbrt", {"this", "none", "this"}, "delete_property(#0, \\"protect_cbrt\\"); suspend(); return 9;"); return eval("return {1, cbrt(8.0)};");',
    '{1, {1, 9}}',
  ),
  scenario(
    'a verb of a waif, which stays one waif',
    'add_property(this, ":n", 0, {player, "r"}); w = new_waif(); this.q = w; r = w:count(); return {r, w.n, this.q.n, w == this.q};',
    '{{"count", 1}, 2, 2, 1}',
    { verbs: { ':count': 'this.n = 1; suspend(); r = {verb, this.n}; this.n = 2; return r;' } },
  ),
  scenario(
    'a verb that is reprogrammed meanwhile',
    'set_verb_code(this, "main", {"return 0;"}); this:nap(); return {1, this:nap(2)};',
    '{1, 2}',
  ),
  scenario(
    'who and what a frame runs as',
    'set_task_local({1}); id = task_id(); dobjstr = "thing"; player = #3; return {@this:lowly(7), task_local(), task_id() == id};',
    '{#3, #2, #3, "thing", {7}, 1, {"main", "go", ""}, {1}, 1}',
    {
      verbs: {
        lowly: `set_task_perms(#3); c = caller; suspend(); ${STACK} return {task_perms(), caller_perms(), player, dobjstr, args, c == caller, r};`,
      },
    },
  ),
  scenario(
    'a fork that forks, and both wait',
    'x = 1.5; l = {1}; fork outer (9999) y = this:nap(x); fork inner (0) this:nap(); this.result = {{x, y, l, outer != inner, inner == task_id(), args[2]}}; endfork endfork kill_task(task_id());',
    '{1.5, 1.5, {1}, 1, 1, "four"}',
  ),
  scenario(
    'the second of nested forks',
    'fork (0) fork (0) endfork endfork for i in [4..4] try fork (0) for j in [1..2] this.result = {{i, this:nap(j)}}; endfor endfork except (ANY) endtry endfor kill_task(task_id());',
    '{4, 2}',
  ),
  scenario('a verb without the d flag', 'return {1 / 0, this:nap(x), {@5, this:nap(1)}};', '{E_DIV, E_VARNF, E_TYPE}', {
    debug: false,
  }),
  scenario(
    'more than 256 variables and literals',
    `${Array.from({ length: 300 }, (_, i) => `v${i} = "s${i}";`).join(' ')} try return {v0, this:nap(v299)}; finally this:nap(); endtry`,
    '{"s0", "s299"}',
  ),
  scenario(
    'a builtin that ToastStunt lacks, elsewhere in the verb',
    'if (0) tonum("1"); endif for i in [1..2] try x = this:nap(i); finally this:nap(); endtry endfor return x;',
    '2',
    { ours: true },
  ),
  scenario(
    'among the arguments of a builtin that ToastStunt lacks',
    'return {1, `tonum(tostr(this:nap(2), tonum(this:nap("3")))) ! E_INVARG => 23\', `filter_array({}, this:nap("id"), @this:nap({})) ! E_INVARG => {}\'};',
    '{1, 23, {}}',
    { ours: true },
  ),
  scenario(
    'unique_array()',
    'l = {create(this), #1, create(this), create(this), 5, create(this)}; l[1].q = l[4].q = "a"; l[3].q = "A"; return unique_array(l, "kind", 0) == {{l[1], l[4]}, {l[3]}};',
    '1',
    { ours: true, verbs: { kind: 'return this:nap(this.q);' } },
  ),
  scenario('filter_array()', 'return filter_array({1, 2, 3}, this, "above", 1);', '{2, 3}', {
    ours: true,
    verbs: { above: 'return this:nap(args[1] > args[2]);' },
  }),
  scenario('map_array()', 'return map_array({this, #1, this}, "nap", "x");', '{"x", 0, "x"}', { ours: true }),
  scenario('the extended dialect', '', '{3, ["a" -> 2], 4}', {
    ours: true,
    extended: [
      'import this use nap',
      'n = 0 m = ["a" -> 1]',
      'until (n > 2) n += nap(3) end',
      'for k -> v in (m) m[nap(k)] += v end',
      '{d = nap(2) ** 2} = {}',
      'return {n, m, y !! E_VARNF => nap(d)}',
    ],
  }),
];

/** What the scenario's `main` returned, from the list that `go` makes of it. */
export const hasResult = (result, { expected }) => result.startsWith(`{${expected},`) || result === `{${expected}}`;
