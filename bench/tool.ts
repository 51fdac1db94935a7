import type { Command } from 'commander';
import { BenchFailure } from './failure.ts';

/** Runs a measuring tool that has a command line of its own. */
export async function runTool(program: Command): Promise<void> {
  try {
    await program.parseAsync();
  } catch (error) {
    if (!(error instanceof BenchFailure)) throw error;
    program.error(error.message);
  }
}
