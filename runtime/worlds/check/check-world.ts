import type { LocatedDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import { type Remembered, rememberedIn } from '../../host/remembered.ts';
import { mushKindOf } from '../mush-kinds.ts';

/** The errors and likely mistakes in a WORLD or in one file of source, in either language. Nothing is run. */
export async function checkWorld(path: string, options: Remembered = {}): Promise<LocatedDiagnostic[]> {
  const settings = rememberedIn(options);
  if (mushKindOf(path)) return (await import('./mush.ts')).mushFindings(path, settings);
  return (await import('./moo.ts')).mooFindings(path, rememberedIn(options));
}
