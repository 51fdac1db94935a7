import fc from 'fast-check';
import t from 'tap';
import { FAST_PATHS } from '../../../../runtime/mush/eval/fast-paths.ts';
import { createGame, evaluateAsGod } from '../../../../runtime/mush/server/index.ts';

const game = createGame();
game.scheduler.stop();
const { functions } = game.softcode;

const number = fc.oneof(
  fc.integer({ min: -12, max: 12 }).map(String),
  fc.integer().map(String),
  fc.integer({ min: -99999, max: 99999 }).map((thousandths) => `${thousandths / 1000}`),
  fc.constantFrom('-0', '', 'x', '1e3', '007', '2147483648', '9007199254740991', '0.0000005', '#-1'),
);

/** Calls the function itself: markup around an argument is beyond every shortcut, and is stripped. */
const slowly = (name, args) => `${name}(${args.map((arg) => `[ansi(r,${arg})]`)})`;

for (const name of FAST_PATHS.keys()) {
  const { min, max, declaration } = functions.findBuiltin(name);
  if (!declaration.plain || name === 'lmath') continue;
  t.test(`${name}() gives the same by its shortcut`, async (t) => {
    const args = fc.array(number, { minLength: min, maxLength: Math.min(max, name === 'lnum' ? 2 : 3) });
    const agrees = (given) => evaluateAsGod(game, `${name}(${given})`) === evaluateAsGod(game, slowly(name, given));
    const { failed, counterexample } = fc.check(fc.property(args, agrees), { seed: 1, numRuns: 60 });
    t.notOk(failed, `${counterexample ?? 'no counterexample'}`);
  });
}
