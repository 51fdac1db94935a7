// Long flat code, lists that share an array, and texts that share a function: each must be invisible to a program.
import fc from 'fast-check';
import t from 'tap';
import { emitVerb } from '../../../../compiler/moo/emit/verb.ts';
import { patternOf, shapeOf, standInsOf } from '../../../../compiler/moo/shape.ts';
import { openMoo } from '../../../../runtime/index.ts';
import { builtins } from '../../../../runtime/moo/builtins/registry.ts';
import { append, listOf, removeAt, replaceAt, sublist, toArray } from '../../../../runtime/moo/values/index.ts';
import { Program } from '../../../../runtime/moo/world/program.ts';
import { listProgram } from '../../../../runtime/moo/world/verbs.ts';
import { startServer } from '../server/harness.js';
import { randomProgram } from './random-programs.js';

const times = (count, piece, separator) => Array.from({ length: count }, (_, at) => piece(at + 1)).join(separator);

const LONG = [
  [`x = 1; return ${times(5000, () => 'x', ' + ')};`, 5000],
  [`x = toint("4000"); return ${times(5000, (n) => `(x == ${n} && ${n})`, ' || ')};`, 4000],
  [`x = toint("4000"); if (${times(5000, (n) => `x != ${n}`, ' && ')}) return 1; endif return 2;`, 2],
  [`x = toint("2999"); if ${times(3000, (n) => `(x == ${n}) y = ${n};`, ' elseif ')} endif return y;`, 2999],
  [`if ${times(600, (n) => `(eval("return 500;")[2] == ${n}) y = ${n};`, ' elseif ')} endif return y;`, 500],
  [`return ${times(500, () => 'eval("return 2;")[2] * 1', ' + ')};`, 1000],
  [`l = {0}; return length({@l, ${times(4000, String, ', ')}});`, 4001],
  [`return length(tostr(${times(4000, () => '"ab"', ', ')}));`, 8000],
];

t.test('long flat code runs, and so does its listing in full parentheses', async (t) => {
  const moo = await openMoo();
  t.teardown(() => moo.close());
  for (const [source, expected] of LONG) {
    const listing = listProgram(new Program(source), { parenthesise: true }).join('\n');
    for (const text of [source, listing]) t.equal(await moo.evaluate(text), expected, source.slice(0, 50));
  }
});

t.test('every version of a long list keeps its elements', async () => {
  const step = fc.record({
    kind: fc.nat(6),
    age: fc.oneof({ weight: 5, arbitrary: fc.constant(0) }, fc.nat(9)),
    at: fc.nat(),
  });
  const property = fc.property(fc.array(step, { minLength: 40, maxLength: 200 }), (steps) => {
    const first = Array.from({ length: 135 }, (_, at) => at);
    const versions = [[listOf([...first]), first]];
    for (const [serial, { kind, age, at }] of steps.entries()) {
      const [list, model] = versions[Math.max(versions.length - 1 - age, 0)];
      const offset = at % model.length;
      const results = [
        () => [replaceAt(list, offset, -serial - 1), model.with(offset, -serial - 1)],
        () => [append(list, `${serial}`), [...model, `${serial}`]],
        () => [append(append(list, 1), 2), [...model, 1, 2]],
        () => [sublist(list, 1, model.length), model.slice(1)],
        () => [removeAt(list, model.length - 1), model.slice(0, -1)],
        () => [listOf(list.items.slice(0, list.length)), model],
        () => [replaceAt(list, 0, serial), model.with(0, serial)],
      ];
      if (model.length > 2) versions.push(results[kind]());
    }
    return versions.every(([list, model]) => String(toArray(list)) === String(model) && list.at(1) === model[1]);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

t.test('texts of one shape keep their own literals', async (t) => {
  const { wizard } = await startServer(t);
  t.teardown(() => wizard.socket.destroy());
  const text = (n) =>
    `l = {${n}, "a\\"${n}"}; l = {l, -${n}, #-${n}, 0.15, [${n} -> "B"], "b" == "${'bB'[n % 2]}", 7 / ${n + 1}}; suspend(0); return l;`;
  for (const n of [1, 2, 3, 4]) {
    const value = `{{${n}, "a\\"${n}"}, -${n}, #-${n}, 0.15, [${n} -> "B"], 1, ${Math.floor(7 / (n + 1))}}`;
    t.equal(await wizard.evaluate(`return eval(${JSON.stringify(text(n))})[2]`), `=> ${value}`);
    t.equal(await wizard.evaluate(`return eval("x = 1e-${n}; return x;")[2]`), `=> ${1 / 10 ** n}`);
  }
});

t.test('a shape is compiled twice at most, a lone value never, and hot code once more', async (t) => {
  const { wizard, server } = await startServer(t);
  const { world } = server;
  t.teardown(() => wizard.socket.destroy());
  await wizard.evaluate('return 0');
  const compilationsOf = async (code, expected) => {
    const before = world.compiler.compilations;
    t.equal(await wizard.evaluate(code), `=> ${expected}`);
    return world.compiler.compilations - before - 1;
  };
  t.equal(
    await compilationsOf(
      'n = 0; for i in [1..50] n = n + eval(tostr("return 1 + ", i, ";"))[2]; endfor return n',
      1325,
    ),
    2,
  );
  t.equal(
    await compilationsOf(
      'l = {}; for i in [1..9] l = eval("return " + toliteral({@l, i}) + ";")[2]; endfor return l[$]',
      9,
    ),
    0,
  );
  t.equal(await compilationsOf('for i in [1..300] n = eval("return 1 + 77;")[2]; endfor return n', 78), 1);
});

t.test('a frame parks in the same layout whether or not its literals are lifted', async (t) => {
  const layoutOf = (tree, debug, lifted) => {
    const { layouts, variables } = emitVerb(tree, { builtins, debug, overridable: new Set(), names: 'v', lifted });
    const stacks = layouts[0].points.map(({ stack }) => stack);
    return JSON.stringify([variables, stacks], (key, value) => (['node', 'exits'].includes(key) ? 0 : value));
  };
  let compared = 0;
  for (let seed = 1; seed <= 150; seed++) {
    const { lines, debug } = randomProgram(seed);
    const shape = shapeOf(lines.join('\n'));
    const pattern = new Program(patternOf(shape)).tree();
    const standIns = pattern && standInsOf(pattern, shape.literals.length);
    if (!standIns) continue;
    const lifted = new Map(standIns.map((node, position) => [node, position]));
    if (layoutOf(pattern, debug, lifted) !== layoutOf(new Program(lines.join('\n')).tree(), debug))
      t.fail(`seed ${seed}`);
    compared++;
  }
  t.ok(compared > 50, `${compared} programs`);
});

t.test('sort() and all_members() give fresh ticks, and let other tasks run', async (t) => {
  const { wizard } = await startServer(t);
  t.teardown(() => wizard.socket.destroy());
  const loop = (call) => `n = 0; for i in [1..300] ${call}; for j in [1..150] n = n + 1; endfor endfor return n`;
  const failing = '`sort({1, "a"}) ! E_TYPE\'';
  for (const call of ['sort({2, 1})', 'all_members(1, {1})', failing])
    t.equal(await wizard.evaluate(loop(call)), '=> 45000', call);
  t.equal(await wizard.evaluate(`fork (0) endfork return ${failing}`), '=> E_TYPE');
  t.equal(await wizard.evaluate('fork (0) player.name = "Early"; endfork sort({}); return player.name'), '=> "Early"');
  t.equal(await wizard.evaluate('set_thread_mode(0); t = ticks_left(); sort({}); return t - ticks_left()'), '=> 4');
});
