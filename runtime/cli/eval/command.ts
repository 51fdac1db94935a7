import { serverMessages } from '../../../compiler/moo/parse/index.ts';
import { CommandError } from '../../host/command-error.ts';
import { type Remembered, rememberedIn } from '../../host/remembered.ts';
import { worldEncoding } from '../../host/text/world-text.ts';
import { findWizard, invocationOf, programOf } from '../../moo/server/console.ts';
import { serverOf } from '../../moo/server/server.ts';
import { failureLines } from '../../moo/tasks/reports.ts';
import { toByteString, toLiteral, type Value } from '../../moo/values/index.ts';
import { mushKindOf } from '../../worlds/mush-kinds.ts';
import { type MooWorld, openWorld } from '../../worlds/open-world.ts';

export interface EvalFlags extends Remembered {
  readonly world?: string;
  readonly softcode?: boolean;
  readonly config?: string;
}

function fail(lines: string[]): void {
  process.stderr.write(`${lines.join('\n')}\n`, worldEncoding());
  process.exitCode = 1;
}

function printed(value: Value): string {
  try {
    return toLiteral(value);
  } catch (thrown) {
    if (thrown instanceof Error) throw thrown;
    throw new CommandError('the value is too large to print: its literal is longer than max_string_concat');
  }
}

/** What the code tells the wizard is printed before its value. The world's saved tasks do not run. */
async function evaluateMoo({ world }: MooWorld, code: string): Promise<void> {
  const wizard = findWizard(world);
  if (wizard === undefined) throw new CommandError('the world has no wizard to run the code as');
  const program = programOf(toByteString(code));
  const errors = serverMessages(program.parse());
  if (errors.length > 0) return fail(errors);
  const server = serverOf(world);
  server.onUndelivered = (player, line) => player === wizard && process.stdout.write(`${line}\n`, worldEncoding());
  const stuck = (): void => fail(['The code is suspended, and nothing is left that could resume it.']);
  process.once('beforeExit', stuck);
  const result = await world.tasks.complete(invocationOf(world, program, wizard));
  process.off('beforeExit', stuck);
  server.lifecycle.halt();
  if (result.kind === 'returned') process.stdout.write(`${printed(result.value)}\n`, worldEncoding());
  else fail(result.kind === 'aborted' && result.reason === 'killed' ? ['The task was killed.'] : failureLines(result));
}

export async function evaluate(code: string, flags: EvalFlags): Promise<void> {
  if (flags.softcode || flags.config !== undefined || mushKindOf(flags.world)) {
    return (await import('./mush.ts')).evaluateSoftcode(code, flags.world, {
      ...rememberedIn(flags),
      config: flags.config,
    });
  }
  await evaluateMoo(await openWorld(flags.world, rememberedIn(flags)), code);
}
