import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CommandError } from '../../host/command-error.ts';
import { isCompiledFolder } from '../../host/compiled-folder.ts';
import { checkReplaceable } from '../../host/overwriting.ts';
import { isWithin, realTarget } from '../../host/real-target.ts';
import { type Remembered, rememberedIn, rememberInFolder } from '../../host/remembered.ts';
import { useUnicode } from '../../host/text/world-text.ts';
import { type CompileReport, writeFolder } from '../../moo/formats/folder/write.ts';
import { mushKindOf } from '../mush-kinds.ts';
import { openWorld } from '../open-world.ts';
import { isSourceFile, isWholeWorld } from '../source-file.ts';
import { isExportedTree } from '../tree-folders.ts';
import { compileSourceFile } from './source.ts';

export interface CompileOptions extends Remembered {
  /** Write one `server.mjs` that `node` runs, in place of the folder's files. */
  readonly bundle?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

function checkOutput(input: string, output: string): void {
  if (statSync(output, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new CommandError(`${output} is not a folder`);
  if (existsSync(input) && isWithin(output, input)) {
    throw new CommandError(`WORLD is never written: choose a folder outside ${input}`);
  }
}

/** The listings that an interrupted run has left have their modules beside them. */
function foreignListingIn(output: string): string | undefined {
  const folder = join(output, 'objects');
  const names = new Set(existsSync(folder) ? readdirSync(folder) : []);
  const isForeign = (name: string): boolean =>
    /^\d+\.(moo|mush)$/.test(name) && !names.has(name.replace(/\w+$/, 'mjs'));
  const found = [...names].find(isForeign);
  return found && `objects/${found}`;
}

/** A folder of something else may have files of the names that we write. */
function checkOwnership(output: string): void {
  if (!existsSync(output) || isCompiledFolder(output)) return;
  // With a manifest in it, a tree would be served from its compiled copy, and its edits ignored.
  if (isExportedTree(output)) throw new CommandError(`${output} is a source tree; choose another folder`);
  const taken = ['world.db', 'index.mjs'].find((name) => existsSync(join(output, name))) ?? foreignListingIn(output);
  if (taken) throw new CommandError(`${output} is not a compiled folder, and its ${taken} would be overwritten`);
}

async function writeWorld(input: string, output: string, options: CompileOptions): Promise<CompileReport> {
  const { onProgress } = options;
  if (mushKindOf(input)) return (await import('./mush.ts')).compileMush(input, output, options);
  const opened = await openWorld(input, rememberedIn(options));
  opened.world.enter();
  const activity = { ...opened.capture(), connections: opened.connections };
  const report = writeFolder(opened.world, output, { activity, textdumpVersion: opened.version, onProgress });
  rememberInFolder(output, opened.world.settings);
  return report;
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
    useUnicode(options.unicode ?? false);
    return compileSourceFile(input, output, options);
  }
  if (!options.bundle) {
    checkOwnership(output);
    await checkReplaceable(join(output, 'world.db'), 'compiling');
    return writeWorld(input, output, options);
  }
  const scratch = mkdtempSync(join(tmpdir(), 'stampede-'));
  try {
    const report = await writeWorld(input, scratch, options);
    await (await import('./bundle.ts')).bundleFolder(scratch, join(realTarget(output), 'server.mjs'));
    return { ...report, rewritten: ['server.mjs'] };
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
