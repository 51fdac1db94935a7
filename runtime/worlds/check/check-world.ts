import type { LocatedDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import { mushKindOf } from '../mush-kinds.ts';

/** The errors and likely mistakes in a WORLD or in one file of source, in either language. Nothing is run. */
export async function checkWorld(path: string): Promise<LocatedDiagnostic[]> {
  if (mushKindOf(path)) return (await import('./mush.ts')).mushFindings(path);
  return (await import('./moo.ts')).mooFindings(path);
}
