// Lists, measures and calls every verb of a core on another server's binary and here with --as, and prints what differs.
// usage: node --import tsx test/tools/compare-cores.js --as SERVER --peer PATH_OF_MOO --port PORT CORE [--from N] [--to N]
import { parseArgs } from 'node:util';
import { quote } from '../runtime/moo/older/trials.js';
import { showDifference, startPair } from './older-pair.js';

const text = { type: 'string' };
const options = { as: text, peer: text, port: text, from: text, to: text };
const { values: flags, positionals } = parseArgs({ options, allowPositionals: true });
/** Verbs change the world, so both servers start afresh this often, and after each difference. */
const VERBS_PER_START = 300;

/** What stands in for the builtins that differ from run to run, that wait, or that reach outside the world. */
const STAND_INS = {
  random: 'return args ? (args[1] + 1) / 2 | 12345;',
  time: 'return 1500000000;',
  ftime: 'return 1500000000.5;',
  ctime: 'return ctime(args ? args[1] | 1500000000);',
  crypt: 'return crypt(args[1], length(args) > 1 && length(args[2]) > 1 ? args[2] | "ab");',
  'task_id idle_seconds connected_seconds db_disk_size seconds_left buffered_output_length': 'return 4;',
  ticks_left: 'return 20000;',
  'server_version connection_name': 'return "1.8.3 from a.example, port 1";',
  random_bytes: 'return "0123456789abcdef";',
  'listeners queued_tasks queue_info': 'return {};',
  [`suspend read read_http shutdown dump_database boot_player listen unlisten open_network_connection exec force_input
    set_connection_option switch_player verb_cache_stats gc_stats kill_task getenv file_open`]: 'raise(E_INVARG);',
};
const ARGUMENTS = ['', 'player', '"foo bar", "o"', '-7, 3', '{3, -1, 2147483647}, 2', '$thing, "description"', '"12"'];
/** Each is given the numbers of an object and of a verb. Stand-ins do not apply to #0, so its verbs run on a child. */
const TRIALS = {
  list: 'return verb_code(toobj(args[1]), toint(args[2]));',
  call: `try o = toobj(args[1]); {owner, bits, names} = verb_info(o, toint(args[2]));
    set_verb_info(o, toint(args[2]), {owner, bits + "x", names}); name = strsub(names[1..index(names + " ", " ") - 1], "*", "");
    argstr = dobjstr = iobjstr = "me"; prepstr = "to"; dobj = iobj = player; o = o == #0 ? create(o) | o;
    return {name, o:(name)(@{${ARGUMENTS.map((args) => `{${args}}`)}}[toint(args[3])])}; except e (ANY) return e; endtry`,
};
const trialVerbs = Object.entries(TRIALS).map(
  ([name, code]) =>
    `add_verb(o, {w, "rxd", "${name}"}, {"this", "none", "this"}); set_verb_code(o, "${name}", {${quote(code)}});`,
);
const prelude = `${trialVerbs.join(' ')} ${Object.entries(STAND_INS)
  .flatMap(([names, code]) => names.split(/\s+/).map((name) => `{"${name}", ${quote(code)}}`))
  .reduce((list, entry, position) => `${list}${position ? ', ' : ''}${entry}`, 'for entry in ({')}})
  \`delete_verb(#0, "bf_" + entry[1]) ! ANY'; add_verb(#0, {w, "rxd", "bf_" + entry[1]}, {"this", "none", "this"});
  set_verb_code(#0, "bf_" + entry[1], {entry[2]}); \`add_property($server_options, "protect_" + entry[1], 1, {w, "r"}) ! ANY';
  $server_options.("protect_" + entry[1]) = 1; endfor
  \`add_property($server_options, "queued_task_limit", 0, {w, "r"}) ! ANY'; $server_options.queued_task_limit = 0;
  for name in ({"server_started", "user_connected", "user_disconnected", "checkpoint_started"}) \`delete_verb(#0, name) ! ANY'; endfor
  load_server_options();`.replace(/\n\s*/g, ' ');

const start = () => startPair({ ...flags, port: Number(flags.port), database: positionals[0], prelude });
const counts = { verbs: 0, trials: 0, differ: 0, 'run out on both': 0, 'stop the peer': 0 };
let pair = await start();
let sinceStart = 0;

async function restart() {
  await pair.stop();
  pair = await start();
  sinceStart = 0;
}

async function compare(title, code) {
  const [ours, theirs] = await pair.both(code);
  counts.trials++;
  if (theirs === null) counts['stop the peer']++;
  else if (ours === theirs) return true;
  // Ticks are checked at loops and calls, so a task that runs out stops a little later here.
  else if ([ours, theirs].every((answer) => /Task ran out of/.test(answer))) counts['run out on both']++;
  else {
    counts.differ++;
    showDifference(title, ours, theirs);
  }
  await restart();
  return false;
}

const [, listed] = await pair.both(
  `r = {}; for o in [#0..max_object()] if (valid(o)) r = {@r, {o, length(verbs(o))}}; endif endfor return r;`,
);
const objects = Array.from(listed.matchAll(/#(\d+), (\d+)/g), ([, id, count]) => [Number(id), Number(count)])
  .slice(0, -1)
  .filter(([id]) => id >= Number(flags.from ?? 0) && id <= Number(flags.to ?? Number.POSITIVE_INFINITY));
for (const [id, count] of objects) {
  await compare(`#${id}'s size`, `return object_bytes(#${id});`);
  for (let verb = 1; verb <= count; verb++) await compare(`#${id}:${verb}'s code`, `! list ${id} ${verb}`);
}
for (const [id, count] of objects) {
  for (let verb = 1; verb <= count; verb++, counts.verbs++) {
    if (sinceStart++ >= VERBS_PER_START) await restart();
    for (const [position, args] of ARGUMENTS.entries())
      if (!(await compare(`#${id}:${verb}(${args})`, `! call ${id} ${verb} ${position + 1}`))) break;
  }
}
await pair.stop();
console.log(
  Object.entries(counts)
    .map(([what, count]) => `${count} ${what}`)
    .join(', '),
);
process.exit(counts.differ > 0 ? 1 : 0);
