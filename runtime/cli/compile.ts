import { existsSync, mkdtempSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve, sep } from 'node:path';
import { formatDiagnostic } from '../../compiler/emit/diagnostics.ts';
import { isCompiledFolder } from '../host/compiled-folder.ts';
import { type CompileReport, writeFolder } from '../moo/folder/write.ts';
import { compileSourceFile } from './support/compile-source.ts';
import { counted, progressLine } from './support/progress.ts';
import { CommandError } from './support/run.ts';
import { isSourceFile, isWholeWorld } from './support/source-file.ts';
import { mushKindOf } from './worlds/mush-kinds.ts';
import { openWorld } from './worlds/open-world.ts';

export interface CompileFlags {
  readonly output: string;
  readonly bundle?: boolean;
}

export interface CompileOptions {
  /** Write one `server.mjs` that `node` runs, in place of the folder's files. */
  readonly bundle?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

function checkOutput(input: string, output: string): void {
  if (statSync(output, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new CommandError(`${output} is not a folder`);
  const target = existsSync(output) ? realpathSync(output) : resolve(output);
  if (existsSync(input) && `${target}${sep}`.startsWith(realpathSync(input) + sep)) {
    throw new CommandError(`WORLD is never written: choose a folder outside ${input}`);
  }
}

/** A folder of something else may have files of the names that we write. */
function checkOwnership(output: string): void {
  if (!existsSync(output) || isCompiledFolder(output)) return;
  const taken = readdirSync(output).find((name) => name === 'world.db' || name === 'index.mjs');
  if (taken) throw new CommandError(`${output} is not a compiled folder, and its ${taken} would be overwritten`);
}

async function writeWorld(input: string, output: string, { onProgress }: CompileOptions): Promise<CompileReport> {
  if (mushKindOf(input)) return (await import('./support/compile-mush.ts')).compileMush(input, output, onProgress);
  const opened = await openWorld(input);
  const activity = { ...opened.capture(), connections: opened.connections };
  return writeFolder(opened.world, output, { activity, textdumpVersion: opened.version, onProgress });
}

/** Compiles a WORLD, or one file of source, into the folder `output`. */
export async function compileWorld(
  input: string,
  output: string,
  options: CompileOptions = {},
): Promise<CompileReport> {
  checkOutput(input, output);
  if (!mushKindOf(input) && isSourceFile(input) && !isWholeWorld(input)) {
    if (options.bundle) throw new CommandError(`--bundle needs a whole world, and ${input} is only code`);
    return compileSourceFile(input, output);
  }
  if (!options.bundle) {
    checkOwnership(output);
    return writeWorld(input, output, options);
  }
  const scratch = mkdtempSync(join(tmpdir(), 'stampede-'));
  try {
    const report = await writeWorld(input, scratch, options);
    await (await import('./bundling/bundle.ts')).bundleFolder(scratch, join(output, 'server.mjs'));
    return { ...report, rewritten: ['server.mjs'] };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

export async function compile(input: string, { output, bundle }: CompileFlags): Promise<void> {
  const onProgress = progressLine('Compiling objects');
  const report = await compileWorld(input, output, { bundle, onProgress }).catch((error: NodeJS.ErrnoException) => {
    throw error.syscall ? new CommandError(`cannot write to ${output}: ${error.message}`) : error;
  });
  for (const error of report.errors) process.stderr.write(`${formatDiagnostic(error)}\n`);
  if (report.errors.length > 0 && report.modules === 0) throw new CommandError(`${input} does not compile`);
  if (report.errors.length > 0)
    process.stderr.write('Code with errors keeps its text, and raises an error when it is called.\n');
  const target = bundle ? join(output, 'server.mjs') : output;
  const summary = `${counted(report.verbs, mushKindOf(input) ? 'expression' : 'verb')} into ${counted(report.modules, 'module')} in ${target}`;
  process.stdout.write(`Compiled ${summary} (${counted(report.rewritten.length, 'file')} written)\n`);
}
