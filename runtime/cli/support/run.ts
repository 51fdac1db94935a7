import type { Command } from 'commander';
import { InputError } from '../../host/read-text.ts';

/** Something that the user can put right. It is shown without a stack. */
export class CommandError extends Error {}

/** Runs the command line. A command that fails sets the exit code to 1. */
export async function runCommand(program: Command): Promise<void> {
  try {
    // LambdaMOO's `+O` is our `-o`.
    await program.parseAsync(process.argv.map((word) => (word === '+O' ? '-o' : word)));
  } catch (error) {
    if (!(error instanceof CommandError || error instanceof InputError)) throw error;
    process.stderr.write(`stampede: ${error.message}\n`);
    process.exitCode = 1;
  }
}
