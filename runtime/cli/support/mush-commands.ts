/** What `eval`, `compile`, `export` and `check` do for a MUSH. */
import { statSync } from 'node:fs';
import { type LocatedDiagnostic, locate } from '../../../compiler/emit/diagnostics.ts';
import { diagnose } from '../../../compiler/softcode/diagnose.ts';
import type { SignatureLookup } from '../../../compiler/softcode/signature.ts';
import { isCompiledFolder } from '../../host/compiled-folder.ts';
import type { CompileReport } from '../../moo/folder/write.ts';
import { runStartups } from '../../mush/commands/processes.ts';
import { checkWorld } from '../../mush/compiled/check.ts';
import { writeMushFolder } from '../../mush/compiled/folder.ts';
import { scriptSource } from '../../mush/compiled/sources.ts';
import { writeFlatfile } from '../../mush/flatfile/write.ts';
import { overhearGod, settle } from '../../mush/server/console.ts';
import { evaluateAsGod, type Game } from '../../mush/server/index.ts';
import { toLatin1 } from '../../mush/text-files/encoding.ts';
import { readSource, type Source, sourcePaths } from '../../mush/tree/files.ts';
import { writeTree } from '../../mush/tree/write.ts';
import { render } from '../../mush/values/render.ts';
import { mushKindOf } from '../worlds/mush-kinds.ts';
import { logProblems, type MushSettings, openMushWorld, withScriptsRun } from '../worlds/open-mush.ts';
import { CommandError } from './run.ts';

/** What the code tells God is printed before its value. The @startups run first, since they define the @functions. */
export async function evaluateSoftcode(
  code: string,
  path: string | undefined,
  config: string | undefined,
): Promise<void> {
  const game = withScriptsRun(await openMushWorld(path, { config, log: logProblems }));
  if (game.world.config.startups) runStartups(game);
  settle(game);
  let value = '';
  const told = overhearGod(game, () => {
    value = evaluateAsGod(game, toLatin1(Buffer.from(code)));
  });
  game.scheduler.stop();
  process.stdout.write(
    `${[...told, render(value, process.stdout.isTTY ? 'xterm256' : 'plain')].join('\n').replaceAll('\r\n', '\n')}\n`,
  );
}

export async function compileMush(
  input: string,
  output: string,
  onProgress?: (done: number, total: number) => void,
): Promise<CompileReport> {
  const { modules, texts, rewritten } = writeMushFolder(
    await openMushWorld(input, { log: logProblems }),
    output,
    onProgress,
  );
  // Softcode has no syntax errors.
  return { modules, verbs: texts, errors: [], rewritten };
}

/** Gives a summary of what it wrote. */
export async function exportMush(
  path: string,
  output: string,
  format = 'tree',
  settings: MushSettings = {},
): Promise<string> {
  if (format !== 'tree' && format !== 'flatfile') throw new CommandError(`a MUSH cannot be written as a ${format}`);
  const isFolder = statSync(output, { throwIfNoEntry: false })?.isDirectory();
  if (isFolder === (format !== 'tree'))
    throw new CommandError(`${output} is a ${isFolder ? 'folder' : 'file'}, and a ${format} is not`);
  if (isFolder && isCompiledFolder(output)) throw new CommandError(`${output} is a compiled folder; choose another`);
  const { world, scheduler } = withScriptsRun(await openMushWorld(path, { ...settings, log: logProblems }));
  scheduler.stop();
  try {
    if (format === 'flatfile') {
      writeFlatfile(output, world);
      return `Wrote ${output}`;
    }
    const { objects, written, removed } = writeTree(output, world);
    return `Exported ${objects} objects to ${output} (files: ${written.length} written, ${removed.length} removed)`;
  } catch (error) {
    const { syscall, cause, message } = error as NodeJS.ErrnoException;
    throw syscall || cause ? new CommandError(cause ? message : `cannot write to ${output}: ${message}`) : error;
  }
}

/** An @function that one file defines is known in all. */
function checkSources(game: Game, sources: readonly Source[]): LocatedDiagnostic[] {
  const defining = sources.filter(({ text }) => /@func/i.test(text)).map(({ text }) => text);
  const functions: SignatureLookup = scriptSource(game, defining.join('\n')).functions;
  return sources.flatMap(({ path, text }) =>
    diagnose(text, scriptSource(game, text).files[0].pieces, functions).map((found) => locate(found, path, text)),
  );
}

export async function mushFindings(path: string): Promise<LocatedDiagnostic[]> {
  const kind = mushKindOf(path);
  const { game, scripts } = await openMushWorld(path);
  if (kind === 'tree' || kind === 'source')
    return checkSources(game, (kind === 'tree' ? sourcePaths(path) : [path]).map(readSource));
  return [...checkWorld(game), ...checkSources(game, scripts)];
}
