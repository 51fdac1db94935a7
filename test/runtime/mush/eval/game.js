import { Mode } from '../../../../compiler/softcode/modes.ts';
import { evaluate } from '../../../../runtime/mush/eval/evaluate.ts';
import { Softcode } from '../../../../runtime/mush/eval/softcode.ts';
import { libraryFunctions } from '../../../../runtime/mush/functions/index.ts';
import { freshWorld } from '../../../../runtime/mush/world/fresh.ts';
import { ARGUMENTS } from '../../../tools/random-softcode.js';

/** Softcode that shows an attribute's value, colour and spaces included, and the registers that it leaves. */
export const probe = (name) => `BEGIN:<[decompose(u(${name},${ARGUMENTS}))]><[decompose(%q0/%qa/%qz)]>`;

/** A fresh world without a queue or connections, in which God has these attributes. */
export function softcodeGame(attributes = {}) {
  const world = freshWorld();
  const softcode = new Softcode(world, libraryFunctions);
  const game = {
    world,
    softcode,
    set: (name, value, object = world.god) => world.putAttribute(object, name, value),
    evaluate: (source, executor = world.god) => evaluate(softcode.start(executor), source),
    /** What `probe` shows for `source` compiled on its own, and through its skeleton. */
    probeEachWay(source) {
      const show = () => game.evaluate(probe('RANDOM'));
      game.set('RANDOM', source);
      const own = show();
      // A skeleton is compiled when it is met for the second time.
      const { code } = softcode;
      world.god.attributes.get('RANDOM').code =
        code.share(source, Mode.attribute) ?? code.share(source, Mode.attribute);
      world.attributeEpoch++;
      return [own, show()];
    },
  };
  for (const [name, value] of Object.entries(attributes)) game.set(name, value);
  return game;
}
