/** A LambdaMOO, Stunt or ToastStunt binary and Stampede, started on one database, with a wizard's connection to each. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import { findWizard, invocationOf, programOf } from '../../runtime/moo/server/console.ts';
import { serverOf } from '../../runtime/moo/server/server.ts';
import { openWorld } from '../../runtime/worlds/open-world.ts';
import { quote } from '../runtime/moo/older/trials.js';
import { dial } from './moo-client.js';

// tsx asks for source maps, which make compiling several times slower.
process.setSourceMapsEnabled(false);

const END = '-=end=-';
const PATIENCE_MS = 60_000;

/** A port of our own, on which a line is evaluated, whatever the core's commands are. `! NAME WORDS` calls a verb of `o`. */
function doorway(port) {
  const verb = (name, code) =>
    `add_verb(o, {w, "rxd", "${name}"}, {"this", "none", "this"}); set_verb_code(o, "${name}", {${code}});`;
  const evaluate = `notify(player, "=> " + toliteral(args[1] == "!" ? this:(args[2])(@args[3..$]) | eval(argstr)[2])); notify(player, "${END}"); return 1;`;
  return `for p in (players()) if (p.wizard) w = p; break; endif endfor
    \`w.ownership_quota = 1000 ! ANY'; o = create(#-1, w);
    ${verb('do_login_command', 'tostr("return ", w, ";")')} ${verb('do_command', quote(evaluate))}
    for task in (queued_tasks()) kill_task(task[1]); endfor listen(o, ${port});`.replace(/\n\s*/g, ' ');
}

async function wizardAt(port) {
  const { ask, close } = await dial(port);
  /** All that the code prints; null if the server goes away or stays silent. */
  async function evaluate(code) {
    const timer = setTimeout(close, PATIENCE_MS);
    const text = await ask(code, END);
    clearTimeout(timer);
    return text?.replace(`\r\n${END}\r\n`, '') ?? null;
  }
  return { evaluate, close };
}

/** Uses `port` and the two after it. `prelude` is code that runs before the world starts. */
export async function startPair({ peer, as, port, database, prelude = '' }) {
  const folder = mkdtempSync(join(tmpdir(), 'stampede-'));
  const address = as === 'toaststunt' ? ['-4', '127.0.0.1', '--no-ipv6'] : ['-a', '127.0.0.1'];
  const words = ['-e', resolve(database), 'out.db', '-O', ...address, '-p', port];
  const child = spawn(peer, words, { cwd: folder, stdio: ['pipe', 'ignore', 'ignore'] });
  const killPeer = () => child.kill('SIGKILL');
  process.on('exit', killPeer);
  child.stdin.end(`;;${doorway(port + 1)} ${prelude}\ncontinue\n`);
  const { world } = await openWorld(database, { as, filesFolder: join(folder, 'files'), executablesFolder: folder });
  const { lifecycle } = serverOf(world);
  const opening = programOf(`${doorway(port + 2)} ${prelude}`);
  await world.tasks.complete(invocationOf(world, opening, findWizard(world)));
  await lifecycle.start();
  let theirs;
  for (let attempts = 0; theirs === undefined; attempts++) {
    if (child.exitCode !== null || attempts > 2000) throw new Error(`${peer} did not start on ${database}`);
    theirs = await wizardAt(port + 1).catch(() => pause(50));
  }
  const clients = [await wizardAt(port + 2), theirs];
  return {
    /** Gives our answer and the peer's. */
    both: (code) => Promise.all(clients.map((client) => client.evaluate(code))),
    async stop() {
      for (const client of clients) client.close();
      process.off('exit', killPeer);
      if (killPeer()) await once(child, 'exit');
      lifecycle.halt();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Prints where two answers first differ. */
export function showDifference(title, ours, theirs) {
  const [got, expected] = [String(ours), String(theirs)];
  let at = 0;
  while (at < got.length && got[at] === expected[at]) at++;
  const near = (text) => JSON.stringify(text.slice(Math.max(at - 70, 0), at + 130));
  console.log(`${title}\n  ours ${near(got)}\n  peer ${near(expected)}`);
}
