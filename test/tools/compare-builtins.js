// Calls builtins with random arguments on two servers, each on a fresh conformance database, and prints those that differ.
// usage: node --import tsx test/tools/compare-builtins.js --ours PORT --peer PORT [--from SEED] [--count N] [--only REGEX]
import { parseArgs } from 'node:util';
import '../../runtime/moo/builtins/all.ts';
import { builtins } from '../../runtime/moo/builtins/registry.ts';
import { generator } from '../runtime/moo/language/random-programs.js';
import { connectWizard } from './moo-client.js';
import { randomArguments } from './random-calls.js';

/** Those whose results depend only on their arguments and on the objects and files made here. */
const COMPARABLE = new RegExp(
  `^(${`a?(sin|cos|tan)h? atan2 abs cbrt ceil floor exp log log10 sqrt trunc round min max floatstr distance relative_heading
  to(str|literal|int|float|obj) typeof equal length list(append|insert|delete|set) set(add|remove) is_member all_members reverse
  slice sort explode r?index str(cmp|sub|tr) chr r?match substitute pcre_(match|replace) map(keys|values|delete|haskey) .*_ansi
  (en|de)code_.* url_.* .*_json (string|binary|value)_(hash|hmac|bytes) salt crypt ctime raise valid parents? children ancestors descendants
  isa chparents? create recycle move locations occupants is_player respond_to .*propert.* verbs verb_(info|args|code) (add|delete)_verb
  set_verb_(info|args|code) disassemble file_(open|name|openmode|read.*|write.*|grep|seek|tell|eof|count_lines|size|type|rename|remove|..dir)`
    .split(/\s+/)
    .join('|')})$`,
);

/** The highest number stays in use, since ToastStunt would hand it out again after making an anonymous object. */
const SCENE = `a = create(#-1, #4); b = create(a); c = create(a, #4); d = create({b, c}); e = create(#-1); anonymous = create(a, 1); gone = create(#-1); recycle(gone); create(#-1);
  a.f = b.r = 1; move(b, a); move(c, b); add_property(a, "p", 1, {#4, "rc"}); add_property(e, "q", 2, {player, ""});
  add_verb(a, {#4, "rxd", "v foo*bar"}, {"this", "none", "this"}); set_verb_code(a, "v", {"return {1 + 2 * 3, $x};"});`;
const FILES = `h = file_open("f", "w+tn"); file_write(h, "one" + chr(10) + "Two" + chr(10) + chr(10) + "a"); file_seek(h, 2, "SEEK_SET");
  \`file_mkdir("dir") ! ANY';`;
const STATE = `for o in ({a, b, c, d, e}) if (valid(o)) r = {@r, parents(o), children(o), o.contents, \`o.p ! ANY', \`property_info(o, "p") ! ANY',
  properties(o), verbs(o), \`{verb_info(o, 1), verb_args(o, 1), verb_code(o, 1)} ! ANY'}; endif endfor`;
const FILE_STATE = 'r = {@r, file_tell(h), file_eof(h), file_size(h)}; for h in (file_handles()) file_close(h); endfor';

function program(builtin, args, asWizard) {
  const [usesFiles, usesObjects] = [
    builtin.name.startsWith('file_'),
    /\b([a-e]|gone|anonymous)\b/.test(args.replace(/"[^"]*"/g, '')),
  ];
  const call = `${asWizard || usesFiles ? '' : 'set_task_perms(#4);'} {a, b, c, d, e, gone, anonymous, h} = $scene; return ${builtin.name}(${args});`;
  return `a = b = c = d = e = gone = anonymous = h = 0; ${usesObjects ? SCENE : ''} ${usesFiles ? FILES : ''}
    $scene = {a, b, c, d, e, gone, anonymous, h}; try r = eval("${call.replace(/[\\"]/g, '\\$&')}"); except x (ANY) r = x[1..3]; endtry
    ${usesObjects ? STATE : ''} ${usesFiles ? FILE_STATE : ''} return encode_binary(toliteral(r));`.replace(
    /\n\s*/g,
    ' ',
  );
}

const text = { type: 'string' };
const { values: flags } = parseArgs({ options: { ours: text, peer: text, from: text, count: text, only: text } });
const servers = await Promise.all([flags.ours, flags.peer].map((port) => connectWizard(Number(port))));
const both = (code) => Promise.all(servers.map((server) => server.evaluate(code)));
await both('add_property(#0, "scene", 0, {player, "r"});');

const wanted = new RegExp(flags.only ?? '');
const chosen = [...builtins.values()].filter(
  ({ name, origin }) => !origin && COMPARABLE.test(name) && wanted.test(name),
);
let [seed, differing] = [Number(flags.from ?? 1), 0];
const [first, end] = [seed, seed + Number(flags.count ?? 10000)];
for (; seed < end; seed++) {
  const random = generator(seed);
  const builtin = chosen[seed % chosen.length];
  const args = randomArguments(builtin, random).join(', ');
  // Without a salt the result is random, and the two first objects are needed to go on.
  if (
    (builtin.name === 'crypt' && !args.includes('", "')) ||
    (/^(recycle|move|chparent|delete|set_|add_|clear)/.test(builtin.name) && /^(#0|player)/.test(args))
  )
    continue;
  const asWizard = random() < 0.7;
  const [got, expected] = await both(program(builtin, args, asWizard));
  if (got === expected) continue;
  differing++;
  console.log(
    `seed ${seed}${asWizard ? '' : ' (no wizard)'}: ${builtin.name}(${args})\n  ours ${got}\n  peer ${expected}`,
  );
  if (got === null || expected === null) break;
}
console.log(`${seed - first} calls, ${differing} differ`);
process.exit(differing > 0 ? 1 : 0);
