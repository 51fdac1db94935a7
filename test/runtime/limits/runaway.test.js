/** Code that would run or grow without end stops with the language's own error, and the world goes on. */
import t from 'tap';
import { readTextdump } from '../../../runtime/moo/formats/textdump/read.ts';
import { checkTable } from '../moo/builtins/table.js';
import { dump, run, smallWorld } from '../moo/world/small-world.js';
import { Table } from '../mush/commands/table.js';

/** Statements that double the variable `s`. */
const doubled = (start, times) => `s = ${start}; for i in [1..${times}] s = s + s; endfor`;

t.test('loops, recursion and growth in MOO', async (t) => {
  await checkTable(
    t,
    smallWorld(),
    `while (1) endwhile return; => aborted
     while (1) try while (1) endwhile finally endtry endwhile return; => aborted
     VERB(#0, f, "return this:f();"); return #0:f(); => raises E_MAXREC
     VERB(#0, g, "return eval(\\"return #0:g();\\");"); return #0:g(); => raises E_MAXREC
     ${doubled('"x"', 40)} return; => aborted
     x = {}; for i in [1..40] x = {x, x}; endfor return; => aborted
     ${doubled('"(-"', 16)} return eval(s); => {0, {"Line 1:  Code nested too deeply (max. 400)"}}
     ${doubled('"1;"', 18)} return eval(s); => {0, {"Line 1:  Program too large"}}
     ${doubled('"return;"', 18)} return eval(s); => {0, {"Line 1:  Program too large"}}
     ${doubled('"break;"', 18)} return eval("while (0) " + s + " endwhile"); => {0, {"Line 1:  Program too large"}}
     s = ""; for i in [1..500] s = s + tostr("fork (v", i, ") endfork "); endfor return eval(s); => {0, {"Line 2:  Program too large"}}
     ${doubled('"a "', 24)} return add_verb(#0, {#1, "x", s}, {"this", "none", "this"}); => raises E_QUOTA
     ${doubled('"ab"', 21)} for c, at in (s) if (at > 3) suspend(0); return {c, at}; endif endfor => {"b", 4}
     ${doubled('"["', 16)} return parse_json(s); => raises E_INVARG
     ${doubled('"a"', 6)} return match(s + "!b", "%(a*%)*%1b"); => raises E_QUOTA`,
  );
});

t.test('a recursion that JavaScript cannot hold is a MOO error', async (t) => {
  const options = 'PROP(#0, server_options, #0); PROP(#0, max_stack_depth, 10000000); PROP(#0, fg_ticks, 100000000);';
  const world = smallWorld();
  await run(world, `${options} VERB(#0, f, "return this:f();");`);
  t.equal(await run(world, "return `#0:f() ! ANY';"), 'E_MAXREC');
});

t.test('a loop that passes a type along hundreds of variables still computes the right value', async (t) => {
  const names = Array.from({ length: 800 }, (_, n) => `v${n}`);
  const shifts = names.slice(1).map((name, n) => `v${n} = ${name};`);
  const loop = `for i in [1..800] ${shifts.join(' ')} v799 = "s"; yin(); endfor`;
  t.equal(await run(smallWorld(), `${names.map((name) => `${name} = 1;`).join(' ')} ${loop} return v0 + v0;`), '"ss"');
});

t.test('heavy calls run out of seconds, though there is no loop', async (t) => {
  const world = smallWorld();
  await run(world, 'PROP(#0, server_options, #0); PROP(#0, fg_seconds, 1);');
  t.equal(await run(world, `${doubled('"x"', 22)} ${'strsub(s, "x", "y");'.repeat(1000)}`), 'aborted');
});

t.test('values that share their parts', async (t) => {
  const world = smallWorld();
  await run(world, 'PROP(#0, x, 0);');
  // An error's list is not checked for size, so this makes 2^60 lists.
  const make = 'x = {}; for i in [1..60] try raise(x, "", x); except x (ANY) endtry endfor';
  t.equal(await run(world, `${make} $x = x;`), 'raises E_QUOTA', 'cannot be stored');
  const twice = `for n in [1..2] y = x; ${make} endfor`;
  t.equal(await run(world, `x = 0; ${twice} return x == y;`), 'aborted', 'nor compared for ever');
});

t.test('a value deeper than the stack is saved, loaded, measured, printed and compared', async (t) => {
  const world = smallWorld();
  await run(world, 'x = {}; for i in [1..20000] x = {[1 -> x]}; yin(); endfor PROP(#0, x, x);');
  const again = readTextdump(dump(world), 'again.db').world;
  await checkTable(
    t,
    again,
    `value_bytes($x) => ${await run(world, 'return value_bytes($x);')}
     x = $x; n = 0; while (x) x = x[1][1]; n = n + 1; yin(); endwhile return n; => 20000
     length(toliteral($x)) => ${'{[1 -> ]}'.length * 20000 + 2}
     x = {}; for i in [1..20000] x = {[1 -> x]}; yin(); endfor return x == $x; => 1
     x = 0; for i in [1..20000] x = {[1 -> x]}; yin(); endfor return x == $x; => 0
     generate_json($x) => raises E_INVARG`,
  );
});

t.test('softcode', async (t) => {
  const table = new Table();
  table.type('&twice me=[u(twice)][u(twice)]');
  const think = (code) => table.type(`think ${code}`).join();
  // Only what should run out of time is given little, since even plain work may take long on a busy machine.
  const allow = (milliseconds) => Object.assign(table.world.config, { queue_entry_cpu_time: milliseconds });
  t.equal(think('strlen(repeat(abc,2000000000))'), '8191');
  t.ok(Number(think('strlen(lnum(2000000000))')) <= 8191);
  t.ok(Number(think('strlen(space(2000000000))')) <= 8191);
  allow(20);
  const explosive = 'lit(^(a+)+\\1$)';
  t.equal(think(`regraball(repeat(${'a'.repeat(40)}!%b,190),${explosive})`), 'CPU usage exceeded.');

  allow(0);
  table.type('@set me=!no_command');
  for (let n = 0; n < 500; n++) {
    table.type(`&slow${n} me=$^(a+)+\\1$:think matched`);
    table.type(`@set me/slow${n}=regexp`);
  }
  allow(20);
  t.match(table.type(`${'a'.repeat(60)}!`), [/^Huh/], 'the patterns of $-commands share the time of the command');
  allow(600_000);
  t.same(table.type('aa').slice(0, 1), ['matched'], 'and the next command has its own');

  allow(0);
  t.match(think('u(twice)'), /^#-1 FUNCTION RECURSION LIMIT EXCEEDED/);
  t.equal(think('[s('.repeat(2000)), '#-1 CALL LIMIT EXCEEDED');
});
