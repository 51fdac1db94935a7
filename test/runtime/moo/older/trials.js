/** Seeded trials that run alike on LambdaMOO, on Stunt and here, each as one line of code for a wizard to evaluate. */
import { OLDER_BUILTINS } from '../../../../compiler/moo/older/builtin-names.ts';
import '../../../../runtime/moo/builtins/all.ts';
import { builtins, findBuiltin } from '../../../../runtime/moo/builtins/registry.ts';
import { randomArguments } from '../../../tools/random-calls.js';
import { generator, installation, randomProgram, SETUP } from '../language/random-programs.js';

const oneLine = (code) => code.replace(/\n\s*/g, ' ');
export const quote = (text) => `"${text.replace(/[\\"]/g, '\\$&')}"`;

/** For the database of the server tests' harness. `#4` is a programmer. */
export const PREPARATION = oneLine(`create(#-1); #4.programmer = 1; create(#-1); ${SETUP}
  add_property(#0, "scene", 0, {player, "r"});`);

export function programTrial(seed, as) {
  return `${installation(randomProgram(seed, as))} r = o:go(); recycle(o); return r;`;
}

/** Those whose results depend only on their arguments and on the objects made here. */
const COMPARABLE = new RegExp(
  `^(${`abs ceil floor sqrt trunc exp log log10 asin min max floatstr to(str|literal|int|num|float|obj) typeof equal length
  list(append|insert|delete|set) set(add|remove) is_member r?index str(cmp|sub|tr) r?match substitute map(keys|values|delete)
  (en|de)code_.* .*_json (string|binary|value)_(hash|hmac|bytes) object_bytes salt ctime raise valid parents? children ancestors descendants
  isa chparents? create recycle move is_player respond_to .*propert.* verbs verb_(info|args|code) (add|delete)_verb set_verb_(info|args|code)`
    .split(/\s+/)
    .join('|')})$`,
);

const scene = (
  as,
) => `a = create(#-1, #4); b = create(a); c = create(a, #4); d = create(${as === 'stunt' ? '{b, c}' : 'b'});
  e = create(#-1); anonymous = ${as === 'stunt' ? 'create(e, 1)' : 'e'}; gone = create(#-1); recycle(gone); create(#-1);
  a.f = b.r = 1; move(b, a); move(c, b); add_property(a, "p", 1, {#4, "rc"}); add_property(a, "q", 2, {player, "w"});
  add_verb(a, {#4, "rxd", "v foo*bar"}, {"this", "none", "this"}); set_verb_code(a, "v", {"return {1 + 2 * 3, $x};"});`;
const STATE = `for o in ({a, b, c, d, e}) if (valid(o)) r = {@r, parent(o), children(o), o.contents, \`o.p ! ANY',
  \`property_info(o, "p") ! ANY', properties(o), verbs(o), \`{verb_info(o, 1), verb_args(o, 1), verb_code(o, 1)} ! ANY'}; endif endfor`;

export function builtinTrial(seed, as) {
  const names = OLDER_BUILTINS[as].filter((name) => COMPARABLE.test(name));
  const name = names[seed % names.length];
  const random = generator(seed);
  // Left out: newer syntax, the first objects, which are needed to go on, and what docs/moving.md lists as different.
  const newer = as === 'stunt' ? /chr\(|true|false|1\.0 ->|\|float/ : /chr\(|true|false|->|^\[\]|E_INTRPT/;
  const isUsable = (text) => !newer.test(text) && !/^(#0|player|"a\?\+")$/.test(text);
  const { minArgs, maxArgs } = findBuiltin(name, as);
  const least = name === 'ctime' ? 1 : minArgs;
  const args = randomArguments({ ...builtins.get(name), minArgs: least, maxArgs }, random, isUsable).join(', ');
  const usesObjects = /\b([a-e]|gone|anonymous)\b/.test(args.replace(/"[^"]*"/g, ''));
  const call = `${random() < 0.7 ? '' : 'set_task_perms(#4);'} {a, b, c, d, e, gone, anonymous} = $scene; return ${name}(${args});`;
  return oneLine(`a = b = c = d = e = gone = anonymous = 0; ${usesObjects ? scene(as) : ''} $scene = {a, b, c, d, e, gone, anonymous};
    try r = eval(${quote(call)}); except x (ANY) r = x[1..3]; endtry ${usesObjects ? STATE : ''} return encode_binary(toliteral(r));`);
}
