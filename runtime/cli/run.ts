import type { Command } from 'commander';
import { CommandError } from '../host/command-error.ts';
import { describeFault } from '../host/faults.ts';
import { asInputError, InputError } from '../host/read-text.ts';
import { WriteError } from '../host/write-atomically.ts';

/** A reader that has had enough, as `head` does, is no fault. The command still finishes, so its exit code is true. */
function onOutputError({ code, message }: NodeJS.ErrnoException): void {
  if (code === 'EPIPE') return;
  process.stderr.write(`stampede: cannot write to standard output: ${message}\n`);
  process.exit(1);
}

/** Runs the command line. A command that fails sets the exit code to 1. */
export async function runCommand(program: Command): Promise<void> {
  process.stdout.on('error', onOutputError);
  process.stderr.on('error', () => {});
  try {
    // LambdaMOO's `+O` is our `-o`.
    await program.parseAsync(process.argv.map((word) => (word === '+O' ? '-o' : word)));
  } catch (thrown) {
    const error = asInputError(thrown);
    const isExpected = error instanceof CommandError || error instanceof InputError || error instanceof WriteError;
    process.stderr.write(`stampede: ${isExpected ? error.message : `internal error: ${describeFault(error)}`}\n`);
    if (!isExpected) process.exit(1);
    process.exitCode = 1;
  }
}
