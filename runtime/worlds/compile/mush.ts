import { rememberedIn, rememberInFolder } from '../../host/remembered.ts';
import type { CompileReport } from '../../moo/formats/folder/write.ts';
import { writeMushFolder } from '../../mush/formats/folder/folder.ts';
import { logProblems, openMushWorld } from '../open-mush.ts';
import type { CompileOptions } from './compile-world.ts';

export async function compileMush(input: string, output: string, options: CompileOptions): Promise<CompileReport> {
  const opened = await openMushWorld(input, { ...rememberedIn(options), log: logProblems });
  opened.game.world.enter();
  const { modules, texts, rewritten } = writeMushFolder(opened, output, options.onProgress);
  rememberInFolder(output, opened.remembered);
  // Softcode has no syntax errors.
  return { modules, verbs: texts, errors: [], rewritten };
}
