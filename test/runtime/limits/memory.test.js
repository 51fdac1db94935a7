/** Servers with small heaps, filled on purpose. */
import { join } from 'node:path';
import t from 'tap';
import { stampede } from '../../harness/command.js';
import { startServe } from '../../harness/serve.js';
import { TEXTDUMP } from '../moo/server/harness.js';

const SMALL_HEAP = '--max-old-space-size=64';
const SHORT = 'Resource limit exceeded: the server is short of memory';
/** 512 KiB in `s`. */
const TEXT = 's = "x"; for i in [1..19] s = s + s; endfor';
/** A copy of it that shares nothing. */
const COPY = 'strtr(s, "x", "y")';

async function startMoo(t) {
  const folder = t.testdir({ 'world.db': TEXTDUMP });
  const output = join(folder, 'saved.db');
  const server = await startServe(t, [join(folder, 'world.db'), output], [SMALL_HEAP]);
  await server.wizard.evaluate('add_property(#0, "fg_seconds", 1000, {#2, ""})');
  /** Gives the message of the error that stops the statements. */
  const refusal = (code) => server.wizard.evaluate(`try ${code} except e (ANY) return e[2]; endtry`);
  const inSaved = (code) => stampede(['eval', '--world', output, code]).stdout.trim();
  return { ...server, refusal, inSaved };
}

t.jobs = 2;

t.test('a programmer who fills the heap is refused, and a wizard can clear up', async (t) => {
  const { wizard, refusal, logged } = await startMoo(t);
  await wizard.evaluate('add_property(#0, "hoard", {}, {#3, ""})');
  const hoard = `${TEXT} while (1) x = ${COPY}; fork (9999) x; endfork endwhile`;
  t.equal(await refusal(`set_task_perms(#3); ${hoard}`), `=> "${SHORT}"`);
  await logged(/\*\*\* MEMORY: \d+ of 64 MB are in use. Only wizards may store more/);
  // The heap stands just at the mark, and the next collection could take it below. This takes it well above.
  await wizard.evaluate(`${TEXT} for i in [1..6] x = ${COPY}; fork (9999) x; endfork endfor`);
  for (const code of ['#0.hoard = {1, 2};', 'create(#-1);', 'suspend(0);'])
    t.equal(await refusal(`set_task_perms(#3); ${code}`), `=> "${SHORT}"`, code);
  t.equal(await wizard.evaluate('#0.hoard = {1, 2}; return #0.hoard'), '=> {1, 2}');
  await wizard.evaluate('for task in (queued_tasks()) kill_task(task[1]); endfor');
  while ((await refusal('set_task_perms(#3); create(#-1);')) !== '=> 0');
  await logged(/MEMORY: There is room again/);
});

t.test('a task that fills the heap by itself is stopped', async (t) => {
  const { wizard } = await startMoo(t);
  const variables = Array.from({ length: 400 }, (_, n) => `v${n}`);
  const copies = variables.map((name) => `${name} = ${COPY};`).join(' ');
  t.match(await wizard.evaluate(`${TEXT} ${copies} return {${variables}}[1][1]`), /Task ran out of memory$/);
  while ((await wizard.line()) !== '(End of traceback)');
  t.equal(await wizard.evaluate('return valid(create(#-1))'), '=> 1');
});

t.test('shared values cannot make a checkpoint too large to load', async (t) => {
  const { refusal, stop, logged, inSaved } = await startMoo(t);
  t.equal(await refusal(`${TEXT} for i in [1..5000] fork (9999) s; endfork endfor s = 0; fork (9999) endfork`), '=> 0');
  t.equal(await refusal(`${TEXT} for i in [1..5000] add_property(#1, tostr(i), s, {#2, ""}); endfor`), `=> "${SHORT}"`);
  await stop();
  await logged(/These tasks hold too much to be saved: \d+ of #2, .* and 49\d\d more/);
  t.equal(inSaved('{length(properties(#1)) < 128, length(queued_tasks()) > 1, length(#1.("1"))}'), '{1, 1, 524288}');
});

t.test('a fork bomb meets a limit that suits the heap', async (t) => {
  const { wizard } = await startMoo(t);
  await wizard.evaluate('add_property(#0, "fg_ticks", 10000000, {#2, ""})');
  t.equal(await wizard.evaluate('set_task_perms(#3); while (1) fork (9999) endfork endwhile'), '!! E_QUOTA');
  t.equal(await wizard.evaluate('return length(queued_tasks())'), '=> 8192');
});

t.test('a MUSH refuses attributes and objects', async (t) => {
  const fill = 'iter(lnum(1500),attrib_set(%q0/a%i0,v(text)))';
  const code = `[null(attrib_set(me/text,repeat(x,8000)),iter(lnum(8),setq(0,create(Box))[${fill}]))]`;
  // A few objects may still fit where an attribute no longer does.
  const last = 'last(iter(lnum(200),create(Last)))';
  const folder = t.testdir({ 'mush.cnf': 'queue_entry_cpu_time 0\nfunction_invocation_limit 100000\n' });
  const { status, stdout } = stampede(
    ['eval', '--softcode', '--config', join(folder, 'mush.cnf'), `${code}[nattr(#3)] [${last}]`],
    { env: { NODE_OPTIONS: SMALL_HEAP } },
  );
  t.equal(status, 0);
  t.match(stdout, /^1500 #-1$/m);
});
