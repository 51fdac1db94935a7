/** Runs code for the operator, who needs no connection and no verb in the database. */

import { NO_WORDS } from '../tasks/frame.ts';
import type { Invocation } from '../tasks/task.ts';
import { EMPTY_LIST, NOTHING, type Obj } from '../values/index.ts';
import { Program } from '../world/program.ts';
import { isWizard } from '../world/record.ts';
import type { World } from '../world/world.ts';
import { isPlayer } from './login.ts';

/** The first wizard who is a player, or else the first wizard. */
export function findWizard(world: World): Obj | undefined {
  const wizards = [...world.records()].map(({ self }) => self as Obj).filter(isWizard);
  return wizards.find(isPlayer) ?? wizards[0];
}

/** Takes an expression or statements, whose last semicolon may be left out. Gives the code as typed if neither parses. */
export function programOf(code: string): Program {
  const readings = [`return ${code.replace(/;\s*$/, '')};`, code, `${code};`].map((source) => new Program(source));
  return (
    readings.find((program, position) => {
      const tree = program.tree();
      return tree !== null && (position > 0 || tree.body.length === 1);
    }) ?? readings[/;|\bend(if|for|while|fork|try)\b/i.test(code) ? 1 : 2]
  );
}

/** Calls a program that compiles, as `wizard`. */
export function invocationOf(
  world: World,
  program: Program,
  wizard: Obj,
  names = 'Input to EVAL',
  debug = true,
): Invocation {
  const method = world.compiler.detached(program, { definer: NOTHING, names, owner: wizard, debug });
  return { method, self: NOTHING, name: '', args: EMPTY_LIST, player: wizard, caller: NOTHING, words: NO_WORDS };
}
