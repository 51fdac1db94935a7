import type { CompileReport } from '../../moo/formats/folder/write.ts';
import { writeMushFolder } from '../../mush/formats/folder/folder.ts';
import { logProblems, openMushWorld } from '../open-mush.ts';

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
