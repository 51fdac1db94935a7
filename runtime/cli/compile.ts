import { join } from 'node:path';
import { formatDiagnostic } from '../../compiler/emit/diagnostics.ts';
import { CommandError } from '../host/command-error.ts';
import type { Remembered } from '../host/remembered.ts';
import { compileWorld } from '../worlds/compile/compile-world.ts';
import { mushKindOf } from '../worlds/mush-kinds.ts';
import { counted, progressLine } from './progress.ts';

export interface CompileFlags extends Remembered {
  readonly output: string;
  readonly bundle?: boolean;
}

export async function compile(input: string, { output, bundle, ...settings }: CompileFlags): Promise<void> {
  const onProgress = progressLine('Compiling objects');
  const report = await compileWorld(input, output, { ...settings, bundle, onProgress }).catch(
    (error: NodeJS.ErrnoException) => {
      throw error.syscall ? new CommandError(`cannot write to ${output}: ${error.message}`) : error;
    },
  );
  for (const error of report.errors) process.stderr.write(`${formatDiagnostic(error)}\n`);
  if (report.errors.length > 0 && report.modules === 0) throw new CommandError(`${input} does not compile`);
  if (report.errors.length > 0)
    process.stderr.write('Code with errors keeps its text, and raises an error when it is called.\n');
  const target = bundle ? join(output, 'server.mjs') : output;
  const summary = `${counted(report.verbs, mushKindOf(input) ? 'expression' : 'verb')} into ${counted(report.modules, 'module')} in ${target}`;
  process.stdout.write(`Compiled ${summary} (${counted(report.rewritten.length, 'file')} written)\n`);
}
