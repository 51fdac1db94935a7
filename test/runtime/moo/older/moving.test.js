import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { checkWorld, compileVerb, compileWorld, openMoo } from '../../../../runtime/index.ts';
import { serverOf } from '../../../../runtime/moo/server/server.ts';
import { openWorld } from '../../../../runtime/worlds/open-world.ts';
import { stampede } from '../../../harness/command.js';
import { relay, waitingPrograms } from '../saved-tasks/relay.js';
import { TEXTDUMP } from '../server/harness.js';
import { legAs } from './legs.js';

const folder = t.testdir();
const as = 'lambdamoo';
let files = 0;
const newPath = () => join(folder, `${++files}.db`);

async function evaluate(path, code, options) {
  const moo = await openMoo(path, options);
  return moo.evaluate(code).finally(() => moo.close());
}

/** A LambdaMOO database, as `code` leaves the harness's. */
async function databaseAfter(code) {
  const [plain, saved, older] = [newPath(), newPath(), newPath()];
  writeFileSync(plain, TEXTDUMP);
  await evaluate(plain, code, { as, output: saved });
  return { ...stampede(['export', saved, '--as', as, '--format', as, '-o', older]), path: older };
}

const verb = (name, code) => `$verb(#1, "${name}", {"this", "none", "this"}, "${code}");`;
const { path: OLD } = await databaseAfter(`
  $server_options = #1;
  for entry in ({{"maxint", 2147483647}, {"dump_interval", 60}, {"a", "mine"}})
    add_property(#0, entry[1], entry[2], {player, "r"});
  endfor
  ${verb('sums', 'return {-7 % 3, 2147483647 + 1, string_hash(\\"\\")[1..4]};')}
  ${verb('patched', 'return call_function(\\"xml_parse_tree\\");')}`);

t.test('what a world stored keeps its meaning', async (t) => {
  t.match(readFileSync(OLD, 'latin1'), /^\*\* LambdaMOO Database, Format Version 4 /);
  const moo = await openMoo(OLD, { as });
  await moo.listen(0);
  t.same(await moo.evaluate('{$maxint, $a, #1:sums()}'), [2147483647, 'mine', [-1, -2147483648, 'D41D']]);
  const takeApart = (names) => `fork (999) endfork {${names}} = queued_tasks()[1]; return i;`;
  for (const names of ['a,b,c,d,e,f,g,h,i', 'a,b,c,d,e,f,g,h,i,j'])
    t.same(await moo.evaluate(takeApart(names)), { object: -1 });
  await moo.close();
  t.same(await evaluate(OLD, '#1:sums()', { legacy: true }), [2, 2147483648, 'E3B0']);
});

t.test('#0.dump_interval plans the checkpoints', async (t) => {
  const { world } = await openWorld(OLD, { as });
  const { lifecycle } = serverOf(world);
  const calls = t.capture(world.tasks.scheduler, 'schedule', world.tasks.scheduler.schedule);
  const before = Date.now();
  await lifecycle.start();
  const after = Date.now();
  lifecycle.halt();
  t.ok(calls.args().some(([due]) => due >= before + 60_000 && due <= after + 60_000));
});

t.test('compiled code runs only for the server that it was compiled for', async (t) => {
  const compiled = join(folder, 'compiled');
  await compileWorld(OLD, compiled, { as });
  t.equal(stampede(['eval', '--world', compiled, '#1:sums()[1]']).stdout, '-1\n');
  t.equal(stampede(['eval', '--world', compiled, '--as', 'toaststunt', '#1:sums()[1]']).stdout, '2\n');
  t.match(compileVerb('return args[1] % 3;', { as }).code, '$remainder32');
});

t.test('the standard library keeps its own meaning', async (t) => {
  t.equal(stampede(['repl', OLD, '--as', as], { input: 'x = -7 % 3\nx * 2\n' }).stdout.replace(/\s+/g, ' '), '-1 -2 ');
});

t.test('a list of lists may be larger than ToastStunt allows', async (t) => {
  const code = 'l = {1}; for i in [1..21] l = {l, l}; endfor return length(l);';
  t.equal(await evaluate(OLD, code, { as }), 2);
  await t.rejects(evaluate(OLD, code), /ran out of seconds/);
});

t.test('a newer builtin is no way around a protected one', async (t) => {
  const code = `add_property(#1, "protect_chparent", 1, {player, "r"}); load_server_options(); o = create(#-1, #3);
    set_task_perms(#3); return tostr(\`chparents(o, {}) ! ANY');`;
  t.equal(await evaluate(OLD, code, { as }), 'Permission denied');
  t.equal(await evaluate(OLD, code), '0');
});

t.test('a verb in the extended dialect keeps its meaning through a restart', async (t) => {
  const lines = '{"suspend()", "for c in (\\"a\\") $a = {c, -7 % 3, true && 1} end"}';
  const output = newPath();
  const start = `${verb('waits', '')} set_verb_source(#1, "waits", ${lines}, "extended"); fork (0) #1:waits(); endfork suspend(0);`;
  await evaluate(OLD, start, { as, output });
  t.same(await evaluate(output, 'resume(queued_tasks()[1][1]); suspend(0); return $a;', { as }), ['a', 2, 1]);
});

t.test('check says what would differ', async (t) => {
  const found = await checkWorld(OLD);
  const codes =
    'unknown-builtin older-server remainder-sign integer-width hash-algorithm integer-limits dump-interval hidden-property';
  t.same(
    found.map(({ code }) => code),
    codes.split(' '),
  );
  t.match(found[2].message, /^without --as lambdamoo, .*; see #1:sums$/);
  t.match(found.at(-1).message, /^#0\.a is hidden .* --as lambdamoo shows it$/);
  t.same(
    (await checkWorld(OLD, { as })).map(({ code }) => code),
    ['unknown-builtin'],
  );
});

t.test("check names the calls of Stunt's own builtins that would differ", async (t) => {
  const [plain, saved, older] = [newPath(), newPath(), newPath()];
  writeFileSync(plain, TEXTDUMP);
  await evaluate(plain, verb('reads', 'return parse_json(args[1]);'), { as: 'stunt', output: saved });
  stampede(['export', saved, '--as', 'stunt', '--format', 'stunt', '-o', older]);
  t.match((await checkWorld(older)).at(-1), { code: 'result-form', message: /parse_json.*; see #1:reads$/ });
});

t.test("a fork's format is refused by name", async (t) => {
  const path = newPath();
  writeFileSync(path, TEXTDUMP.replace('Version 4', 'Version 6'));
  await t.rejects(openMoo(path), /:1: format 6 here is that of HellCore's server/);
});

t.test('a world that the older server could not load is not written', async (t) => {
  const refused = await databaseAfter(`add_property(#1, "m", {[]}, {player, "r"}); ${verb('bits', 'return 1 &. 2;')}`);
  t.match(refused, {
    status: 1,
    stderr: /LambdaMOO could not load .*\n {2}#1\.m has a map\n {2}#1:bits has a bitwise operator\n/,
  });
  t.notOk(existsSync(refused.path));
  const partial = await databaseAfter('m = []; fork (99) m; endfork');
  t.match(partial, { status: 0, stderr: /^Task \d+ is left out: it has a map\n$/ });
});

for (const server of ['lambdamoo', 'stunt']) {
  t.test(`waiting tasks survive ${server}'s format`, async (t) => {
    const [older, ours] = [true, false].map((savesOlder) => legAs(server, savesOlder, (line) => t.fail(line)));
    const programs = waitingPrograms(1, 10, server);
    const { results, saved } = await relay(programs, [older, ours, older, older], folder);
    t.same(results, (await relay(programs, [ours], folder)).results);
    t.ok(saved >= 10);
  });
}
