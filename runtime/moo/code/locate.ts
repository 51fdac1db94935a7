import { type Diagnostic, type LocatedDiagnostic, locate } from '../../../compiler/emit/diagnostics.ts';
import { fromByteString } from '../values/strings.ts';

/** As `locate`, for a diagnostic of text that is held as bytes. The result counts and shows characters. */
export function locateInBytes(diagnostic: Diagnostic, place: string, bytes: string): LocatedDiagnostic {
  const { sourceLine, ...rest } = locate(diagnostic, place, bytes);
  const before = sourceLine.slice(0, diagnostic.column - 1);
  return {
    ...rest,
    column: diagnostic.column - before.length + fromByteString(before).length,
    message: fromByteString(diagnostic.message),
    sourceLine: fromByteString(sourceLine),
  };
}
