/** A textdump that ToastStunt would refuse is written with a warning. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { openMoo } from '../../../../dist/index.js';
import { stampede } from '../../../harness/command.js';
import { TEXTDUMP } from '../server/harness.js';

const verb = (name, code) => `$verb(#1, "${name}", {"this", "none", "this"}, "${code}");`;

t.test('tasks that wait in a waif, and verbs that do not compile, are named', async (t) => {
  const cwd = t.testdir({ 'world.db': TEXTDUMP });
  const [log, output] = [[], join(cwd, 'out.db')];
  const moo = await openMoo(join(cwd, 'world.db'), { output, log: (line) => log.push(line) });
  await moo.evaluate(verb(':_index :_set_index', 'suspend();') + verb('new', 'return new_waif();'));
  await moo.evaluate(verb('broken', 'return 4242;'));
  const ids = await moo.evaluate(`w = #1:new();
    fork reads (0) w[1]; endfork fork writes (0) w[1] = 2; endfork fork (0) w:_index(1); endfork
    suspend(0); dump_database(); suspend(0); return {reads, writes};`);
  const named = new RegExp(
    `ToastStunt would refuse .* :_set_index: (${ids.join(', ')}|${ids.toReversed().join(', ')})\n`,
  );
  while (!log.some((line) => /^CHECKPOINTING.* finished/.test(line))) await moo.evaluate('suspend(0.01)');
  t.match(log.splice(0).join('\n'), named, 'at a checkpoint; a handler that was called by name is no obstacle');
  await moo.close();
  t.match(log.join('\n'), named, 'at a shutdown');

  writeFileSync(output, readFileSync(output, 'latin1').replace('return 4242;', 'return +;'), 'latin1');
  const { status, stderr } = stampede(['export', 'out.db', '-o', 'toast.db'], { cwd });
  t.equal(status, 0);
  t.match(stderr, named, 'by export');
  t.match(stderr, 'these verbs do not compile: #1:broken\n');
  t.equal(stampede(['export', 'world.db', '-o', 'plain.db'], { cwd }).stderr, '');
});
