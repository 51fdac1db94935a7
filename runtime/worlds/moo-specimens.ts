import { Lexer } from '../../compiler/moo/parse/lexer.ts';
import { StatementParser } from '../../compiler/moo/parse/statements.ts';
import { Format } from '../../compiler/moo/parse/tokens.ts';
import { keepSpecimens } from '../host/specimens.ts';
import { Line } from '../moo/server/line-queue.ts';
import { NO_WORDS } from '../moo/tasks/frame.ts';
import { Task } from '../moo/tasks/task.ts';
import { Waiting } from '../moo/tasks/waiting.ts';
import { E_NONE, EMPTY_LIST, Float, NOTHING, Raised, TextBuilder, UNMEASURED } from '../moo/values/index.ts';
import { SharedList } from '../moo/values/shared-list.ts';
import { Program } from '../moo/world/program.ts';
import type { World } from '../moo/world/world.ts';

/** The things that exist only while a command runs. The task is never queued, so the world does not know of it. */
export function keepMooSpecimens(world: World): void {
  const method = world.compiler.detached(new Program(''), { definer: NOTHING, names: '', owner: NOTHING, debug: true });
  const call = { method, self: NOTHING, name: '', args: EMPTY_LIST, player: NOTHING, caller: NOTHING, words: NO_WORDS };
  keepSpecimens(
    new Waiting(new Task(world, 0, call), 'suspended', NOTHING, Date.now()),
    new Raised(E_NONE, '', 0),
    new Line('', 'plain'),
    new TextBuilder(),
    new StatementParser(new Lexer('', Format.latest), () => false),
    new Float(0.5),
    SharedList.of([], UNMEASURED),
  );
}
