import { keepSpecimens } from '../../../host/specimens.ts';
import { Collector } from '../../eval/collector.ts';
import { Evaluation } from '../../eval/evaluation.ts';
import { Iteration } from '../../eval/iteration.ts';
import { Switch } from '../../eval/switching.ts';
import { Ufun } from '../../eval/ufun.ts';
import { CommandCall } from '../../game/call.ts';
import { Choice, Rounds } from '../../game/control.ts';
import { Offer } from '../../game/fallback.ts';
import type { Game } from '../../game/game.ts';
import { usageOf } from '../../game/line.ts';
import { typedEntry } from '../../game/queue/entry.ts';
import { Task } from '../../game/queue/task.ts';
import { Arguments, ControlLine } from '../../game/site.ts';
import type { Command } from '../../game/table.ts';
import { MarkedBuilder } from '../../values/marked-text.ts';
import { Splicer } from '../../values/text-operations.ts';
import { Search } from '../../world/match.ts';

/** Keeps one of each thing that exists only while a command runs. None of them is run, and `game` is the rehearsal's. */
export function keepMushSpecimens(game: Game): void {
  const { god } = game.world;
  const task = new Task(game, typedEntry(god, ''), new Evaluation(game.softcode));
  const { frame } = task;
  const usage = usageOf(game.commands.get('THINK') as Command, undefined);
  const builder = new MarkedBuilder();
  keepSpecimens(
    new CommandCall(task, usage, new Arguments('', false), '', undefined, undefined),
    new ControlLine(frame, usage, '', ''),
    new Choice(task, usage.switches, true, ''),
    new Rounds(task, usage.switches, '', '@@'),
    new Offer(game, task, ''),
    new Search(god, god, '', 0, 0),
    new Iteration(frame, [], new Collector(' ')),
    new Switch(frame, '', true),
    new Ufun(god, ''),
    new Splicer(builder.finish()),
  );
}
