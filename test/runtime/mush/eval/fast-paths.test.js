import fc from 'fast-check';
import t from 'tap';
import { FAST_PATHS } from '../../../../runtime/mush/eval/fast-paths.ts';
import { createGame, evaluateAsGod } from '../../../../runtime/mush/server/index.ts';
import { Failure } from '../../../../runtime/mush/values/errors.ts';
import { numberValue } from '../../../../runtime/mush/values/numbers.ts';
import { clip } from '../../../../runtime/mush/values/value.ts';

const game = createGame();
game.scheduler.stop();
const { softcode, world } = game;

const small = fc.integer({ min: -3, max: 6 }).map(String);
const number = fc.oneof(
  { arbitrary: small, weight: 3 },
  fc.integer().map(String),
  fc.integer({ min: -99999, max: 99999 }).map((thousandths) => `${thousandths / 1000}`),
  fc.constantFrom('-0', '', 'x', '1e3', '007', '2147483648', '9007199254740991', '0.0000005', '#-1'),
);

/** Calls the function as it is declared, past the linker and so past every shortcut. */
function asDeclared(name, args) {
  const { run } = softcode.functions.findBuiltin(name).declaration;
  try {
    const result = game.within(softcode.start(world.god), (frame) => run(frame, ...args));
    return typeof result === 'string' ? clip(result) : `${numberValue(Number(result))}`;
  } catch (thrown) {
    if (thrown instanceof Failure) return thrown.text;
    throw thrown;
  }
}

/** Each argument is some softcode and its value. A shortcut gets a number as a number or as text. */
const written = number.map((value) => [value, value]);
const computed = number.map((value) => [`add(${value},0)`, asDeclared('add', [value, '0'])]);
const range = fc.tuple(small, small).map((ends) => [`lnum(${ends})`, asDeclared('lnum', ends)]);
const list = fc.oneof(range, written);
const operation = fc.constantFrom('add', 'mul', 'max', 'min', 'sub').map((name) => [name, name]);

const ARGUMENTS = { lmath: fc.tuple(operation, list), words: fc.tuple(list) };

for (const name of FAST_PATHS.keys()) {
  t.test(`${name}() gives the same by its shortcut`, async (t) => {
    const { min, max } = softcode.functions.findBuiltin(name);
    const lengths = { minLength: Math.max(min, 1), maxLength: Math.min(max, name === 'lnum' ? 2 : 3) };
    const agrees = (args) => {
      const values = args.map(([, value]) => value);
      return evaluateAsGod(game, `${name}(${args.map(([source]) => source)})`) === asDeclared(name, values);
    };
    const args = ARGUMENTS[name] ?? fc.array(fc.oneof(written, computed), lengths);
    const { failed, counterexample } = fc.check(fc.property(args, agrees), { seed: 1, numRuns: 80 });
    t.notOk(failed, `${counterexample ?? 'no counterexample'}`);
  });
}
