/** Runs programs that wait again and again, with a save and a restart at each wait. */
import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installation, normalise, randomProgram, SETUP } from '../language/random-programs.js';
import { Client, TEXTDUMP } from '../server/harness.js';

const quote = (text) => `"${text.replace(/[\\"]/g, '\\$&')}"`;
const verb = (object, names, code) => `$verb(${object}, "${names}", {"this", "none", "this"}, ${quote(code)});`;
const NAP = 'if ($parking) suspend(); else suspend(0); endif return args ? args[1] | 0;';

/** Makes `$fuzz:nap()`, `pass()` from `main`, and the overridden `ctime()` wait to be resumed. */
const PREPARATION = [
  SETUP,
  'for p in ({"parking", "runners", "protect_ctime", "fg_ticks", "bg_ticks", "fg_seconds", "bg_seconds", "max_queued_output"})',
  'add_property(#0, p, 100000000, {player, "r"}); endfor $runners = {}; load_server_options();',
  `set_verb_code($fuzz, "nap", {${quote(NAP)}});`,
  verb('$fuzz', 'main', NAP),
  verb('#0', 'bf_ctime', NAP),
  verb('#0', 'handle_uncaught_error', 'args[4][$][1].result = {"uncaught", args[1..3]}; return 1;'),
].join(' ');

/** Until every task has ended, or waits for a long time. */
const SETTLE =
  'busy = 1; while (busy) suspend(0); busy = 0; for t in (queued_tasks()) busy = busy || (typeof(t[2]) == INT && t[2] >= 0 && t[2] < time() + 1000); endfor endwhile return length(queued_tasks());';
const RESUME = `for t in (queued_tasks()) \`resume(t[1]) ! E_INVARG'; endfor ${SETTLE}`;

/** A random program that waits through a verb, `pass()`, `call_function()` or an overridden builtin. */
function waitingProgram(seed, as) {
  const { debug, lines } = randomProgram(seed, as);
  const call = ['this:nap(', 'pass(', 'call_function("pass", @{}, ', 'ctime('][seed % 4];
  return { name: `seed ${seed}`, debug, lines: lines.map((line) => line.replace(/this:nap\((?!\))/g, call)) };
}

export function waitingPrograms(from, count, as) {
  const programs = [];
  for (let seed = from; programs.length < count; seed++) {
    if (randomProgram(seed, as).lines.join().split('this:nap(').length > 5) programs.push(waitingProgram(seed, as));
  }
  return programs;
}

async function run(wizard, code) {
  const answer = await wizard.evaluate(code);
  if (!/^=> \d+$/.test(answer)) throw new Error(`${answer} from ${code.slice(0, 200)}`);
  return Number(answer.slice(3));
}

async function launch(wizard, programs) {
  await run(wizard, PREPARATION);
  for (const { lines, debug = true, verbs = {}, extended } of programs) {
    const others = Object.entries(verbs).map(([names, code]) => verb('o', names, code));
    const source = extended ? `set_verb_source(o, "main", {${extended.map(quote)}}, "extended");` : '';
    const install = `${installation({ lines, debug })} ${others.join(' ')} ${source}`;
    await run(wizard, `${install} $runners = {@$runners, o}; return 0`);
  }
  await run(wizard, `for o in ($runners) fork (0) o:go(); endfork endfor ${SETTLE}`);
}

async function results(wizard, programs) {
  const found = [];
  for (const position of programs.keys()) {
    found.push(normalise((await wizard.evaluate(`return $runners[${position + 1}].result`)).slice(3)));
  }
  return found;
}

/** Makes every fork due. */
function hurry(path) {
  writeFileSync(path, readFileSync(path, 'latin1').replace(/^(0 \d+) \d{10} (\d+)$/gm, '$1 1 $2'), 'latin1');
}

/**
 * Each of `servers` in turn is `(input, output) => {port, stop()}`, whose `stop` saves. The first starts the programs, and
 * each later one takes them to their next wait; the last lets them end. Gives their results and how many tasks were saved.
 */
export async function relay(programs, servers, folder) {
  const [input, output] = [join(folder, 'in.db'), join(folder, 'out.db')];
  writeFileSync(input, TEXTDUMP);
  let saved = 0;
  for (const [leg, start] of servers.entries()) {
    const isLast = leg === servers.length - 1;
    const { port, stop } = await start(input, output);
    const wizard = await Client.logIn(port, '#2');
    try {
      if (leg === 0) await launch(wizard, programs);
      if (isLast) {
        await run(wizard, `$parking = 0; ${RESUME}`);
        return { results: await results(wizard, programs), saved };
      }
      saved += await run(wizard, leg === 0 ? SETTLE : RESUME);
    } finally {
      wizard.socket.destroy();
      await stop();
    }
    copyFileSync(output, input);
    hurry(input);
  }
}
