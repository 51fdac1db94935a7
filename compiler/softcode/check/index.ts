import type { Diagnostic } from '../../emit/diagnostics.ts';
import { parseSoftcode } from '../compile.ts';
import { locator, type Piece } from '../emit/module.ts';
import type { SignatureLookup } from '../signature.ts';

/** Likely mistakes in the pieces of a file, in order. All are warnings, since any text can be evaluated. */
export function diagnose(file: string, pieces: Iterable<Piece>, functions: SignatureLookup): Diagnostic[] {
  const locate = locator(file);
  const found = new Map<string, Diagnostic>();
  for (const { source, mode, offset } of pieces) {
    const report = (at: number, code: string, message: string): void => {
      found.set(`${offset + at} ${code}`, { ...locate(offset + at), severity: 'warning', code, message });
    };
    parseSoftcode(source, mode, { functions, report });
  }
  return [...found.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}
