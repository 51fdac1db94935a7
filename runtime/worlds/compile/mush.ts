import { rememberedIn, rememberInFolder } from '../../host/remembered.ts';
import type { CompileReport } from '../../moo/formats/folder/write.ts';
import { writeMushFolder } from '../../mush/formats/folder/folder.ts';
import { readSource, sourcePaths } from '../../mush/formats/tree/files.ts';
import { HEADER } from '../../mush/formats/tree/object-format.ts';
import { mushKindOf } from '../mush-kinds.ts';
import { logProblems, openMushWorld } from '../open-mush.ts';
import type { CompileOptions } from './compile-world.ts';

function objectFilesAt(input: string): Map<number, string> {
  const kind = mushKindOf(input);
  const paths = kind === 'tree' ? sourcePaths(input) : kind === 'source' ? [input] : [];
  const files = new Map<number, string>();
  for (const { text } of paths.map(readSource)) {
    const id = HEADER.exec(text)?.[3];
    if (id !== undefined) files.set(Number(id), text);
  }
  return files;
}

export async function compileMush(input: string, output: string, options: CompileOptions): Promise<CompileReport> {
  const opened = await openMushWorld(input, { ...rememberedIn(options), log: logProblems });
  opened.game.world.enter();
  const { modules, texts, rewritten } = writeMushFolder(
    { ...opened, objectFiles: objectFilesAt(input) },
    output,
    options.onProgress,
  );
  rememberInFolder(output, opened.remembered);
  // Softcode has no syntax errors.
  return { modules, verbs: texts, errors: [], rewritten };
}
