import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { OutputFile } from '../../../../runtime/host/output-file.ts';
import { TextdumpStorage } from '../../../../runtime/moo/formats/textdump/storage.ts';
import { serverOf } from '../../../../runtime/moo/server/server.ts';
import { openTextdump } from '../../../../runtime/worlds/open-textdump.ts';
import { Client, TEXTDUMP } from '../server/harness.js';
import { relay, waitingPrograms } from './relay.js';
import { hasResult, SCENARIOS } from './scenarios.js';

async function start(input, output, log = []) {
  const { world, capture } = openTextdump(input, readFileSync(input), { log: (line) => log.push(line) });
  const { lifecycle } = serverOf(world);
  lifecycle.storage = new TextdumpStorage(world, await OutputFile.take(output), input, capture);
  const [port] = await lifecycle.open({ ports: [0] });
  await lifecycle.start();
  return { port, stop: () => lifecycle.shutDown('the test goes on') };
}

t.test('tasks wait through a restart anywhere', async (t) => {
  const { results } = await relay(SCENARIOS, Array(7).fill(start), t.testdir());
  for (const [position, scenario] of SCENARIOS.entries())
    t.ok(hasResult(results[position], scenario), scenario.name, { found: results[position] });
});

t.test('restarts change nothing that random programs compute', async (t) => {
  const [programs, folder] = [waitingPrograms(1, 16), t.testdir()];
  const direct = await relay(programs, [start], folder);
  const { results, saved } = await relay(programs, Array(6).fill(start), folder);
  t.ok(saved > 40, `${saved} tasks were saved`);
  t.strictSame(results, direct.results);
});

/** Gives a function that starts a server on a text, evaluates each piece of code, and stops. */
function sessions(t) {
  const path = join(t.testdir(), 'world.db');
  return async (text, ...pieces) => {
    writeFileSync(path, text, 'latin1');
    const log = [];
    const { port, stop } = await start(path, `${path}.new`, log);
    const wizard = await Client.logIn(port, '#2');
    const answers = [];
    for (const code of pieces) answers.push((await wizard.evaluate(code)).slice(3));
    await stop();
    return { answers, log, saved: readFileSync(`${path}.new`, 'latin1') };
  };
}

const RESUME_ALL = 'for t in (queued_tasks()) resume(t[1]); endfor suspend(0); return #1.name';

t.test('a reading task is interrupted, and others keep their time, id and value', async (t) => {
  const session = sessions(t);
  const { answers, saved } = await session(
    TEXTDUMP,
    'fork (9000) endfork fork (0) suspend(8000); endfork suspend(0); return queued_tasks()',
    "fork (0) #1.name = tostr(`read(#2) ! ANY'); endfork suspend(0); return 0",
  );
  t.match(saved, /1 queued tasks.*1 suspended tasks.*1 interrupted tasks\n\d+ interrupted reading task\n/s);
  const later = await session(saved, 'suspend(0); return #1.name', 'return queued_tasks()');
  t.equal(later.answers[0], '"Interrupted"');
  const [before, after] = [answers[0], later.answers[1]].map((text) => [...text.matchAll(/{(\d+), (\d+),/g)]);
  t.equal(after.length, 2);
  for (const [position, [, id, time]] of after.entries()) {
    t.equal(id, before[position][1]);
    t.ok(Math.abs(time - before[position][2]) <= 1);
  }
});

t.test('a task resumes without the arguments that ToastStunt drops after their last use', async (t) => {
  const session = sessions(t);
  const code = '{"{word} = args;", "#1.name = tostr(word, suspend());"}';
  const { saved } = await session(
    TEXTDUMP,
    `add_verb(#1, {player, "rxd", "v"}, {"this", "none", "this"}); set_verb_code(#1, "v", ${code}); return 0`,
    'fork (0) #1:v("spoken"); endfork suspend(0); return 0',
  );
  const dropped = saved.replace('\nargs\n4\n1\n2\nspoken\n', '\nargs\n6\n');
  t.not(dropped, saved);
  t.same((await session(dropped, RESUME_ALL)).answers, ['"spoken0"']);
});

t.test('a task that cannot be resumed is named in the log and kept', async (t) => {
  const session = sessions(t);
  const first = await session(TEXTDUMP, 'fork id (0) #1.name = tostr("a", suspend()); endfork suspend(0); return id');
  const section = (text) => /1 suspended tasks.*interrupted tasks/s.exec(text)[0];
  const DAMAGES = [
    [/^\d+ 0 (\d+)\n0 interrupted/m, '1 0 $1\n0 interrupted', 'its program cannot wait at position 1'],
    [
      /^\d+ rt_stack slots in use\n/m,
      (line) => `${Number.parseInt(line, 10) + 1} rt_stack slots in use\n0\n5\n`,
      'its stack does not fit',
    ],
    [/^endfork$/m, 'endif', 'Verb does not compile'],
  ];
  for (const [pattern, replacement, cause] of DAMAGES) {
    const damaged = first.saved.replace(pattern, replacement);
    const { log, answers, saved } = await session(damaged, 'return queued_tasks()');
    t.match(log.join('\n'), `Task ${first.answers[0]} cannot be resumed, and is kept in the database: ${cause}`);
    t.equal(answers[0], '{}');
    t.equal(section(saved), section(damaged));
  }
  t.same((await session(first.saved, RESUME_ALL)).answers, ['"a0"']);
});

t.test('the file names no builtin that ToastStunt cannot load', async (t) => {
  const { saved } = await sessions(t)(
    TEXTDUMP,
    '$verb(#1, "recycle ask", {"this", "none", "this"}, "suspend();"); fork (0) recycle(create(#1)); endfork fork (0) unique_array({#1}, "ask"); endfork suspend(0); return 0',
  );
  t.match(saved, '2 suspended tasks');
  t.match(saved, 'call_function("unique_array", {#1}, "ask");');
  t.notMatch(saved, /^\d+ [1-9] \d+\n(recycle|unique_array)$/m);
});

t.test('a verb without the d flag stays so, though ToastStunt writes that it has it', async (t) => {
  const session = sessions(t);
  const { saved } = await session(
    TEXTDUMP,
    'add_verb(#1, {#2, "x", "quiet"}, {"this", "none", "this"}); set_verb_code(#1, "quiet", {"suspend(); this.name = tostr(1 / 0);"}); fork (0) #1:quiet(); endfork suspend(0); return 0',
  );
  t.match(saved, / -10 0$/m);
  t.same((await session(saved.replace(/ -10 0$/m, ' -10 1'), RESUME_ALL)).answers, ['"Division by zero"']);
});

t.test('a task that LambdaMOO suspended resumes, though its bytecode has other sizes', async (t) => {
  const session = sessions(t);
  // As LambdaMOO 1.8.1 wrote it, less the variables that it does not use.
  const task = (position) =>
    [
      '1 suspended tasks|2147483647 1161629656 0|0|0 0 0 50|language version 4',
      'fork (0)|for x in ({99, 120})|#1.name = tostr(#1.name, x, suspend());|endfor|endfork|.|1 variables|x|0|99',
      '5 rt_stack slots in use|4|2|0|99|0|120|0|2|1|1|2|name|4|2|2|Room|0|99',
      `0|-111|1 -7 -8 2 -9 2 1 -10 8|No|More|Parse|Infos|v|v|6|${position}`,
    ]
      .join('|')
      .replaceAll('|', '\n');
  // With BYTECODE_REDUCE_REF, 120 takes one more byte.
  for (const position of ['23 0 21', '24 0 22']) {
    const { saved } = await session(TEXTDUMP.replace('0 suspended tasks', task(position)), RESUME_ALL);
    t.same((await session(saved, RESUME_ALL)).answers, ['"Room9901200"']);
  }
});
