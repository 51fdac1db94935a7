import type { Job } from '../../tasks/lanes.ts';
import { Task } from '../../tasks/task.ts';
import { isTrue, listOf, NOTHING, type Obj } from '../../values/index.ts';
import { findCallableVerb, type Verb } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';
import { matchObject, matchVerb } from './match.ts';
import { type Command, splitWords } from './parse.ts';

/** One line of a player who has logged in. */
export interface Typed {
  readonly player: Obj;
  /** The listener that the player came in by. */
  readonly handler: Obj;
  readonly line: string;
  readonly command: Command;
  /** `do_command` and the command's verb run as one task. */
  readonly taskId: number;
}

/** Offers the line to `do_command`, then to a verb that matches, then to `huh`. False when nothing took it. */
export function* dispatch(world: World, { player, handler, line, command, taskId }: Typed): Job<boolean> {
  const { turns } = world.tasks;
  const { verb: name, argstr, dobjstr, preposition, prepstr, iobjstr } = command;
  const location = player.record?.location ?? NOTHING;
  const dobj = matchObject(world, player, dobjstr);
  const iobj = matchObject(world, player, iobjstr);

  let filter: Task | null = null;
  if (findCallableVerb(handler.record, 'do_command') !== null) {
    const args = listOf(splitWords(line));
    filter = turns.prepare({ player, target: handler, name: 'do_command', args, argstr: line }, taskId);
  }
  if (filter !== null) {
    const result = yield* turns.run(filter, true);
    if (result.kind !== 'returned' || isTrue(result.value)) return true;
  }

  let self = NOTHING;
  let verb: Verb | null | undefined;
  for (self of [player, location, dobj, iobj]) {
    verb = matchVerb(self, name, dobj, preposition, iobj);
    if (verb) break;
  }
  if (!verb) {
    self = world.options.int('player_huh', 0) ? player : location;
    verb = findCallableVerb(self.record, 'huh');
  }
  if (!verb) return false;

  const method = turns.methodOf(verb, player);
  if (method === null) return true;
  const words = { argstr, dobj, dobjstr, prepstr, iobj, iobjstr };
  const task = new Task(world, taskId, {
    method,
    self,
    name,
    args: listOf(command.args),
    player,
    caller: player,
    words,
  });
  if (filter !== null) task.local = filter.local;
  yield* turns.run(task, true);
  return true;
}
