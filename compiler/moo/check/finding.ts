import type { Diagnostic, Position } from '../../emit/diagnostics.ts';

/** Findings are warnings: the code compiles, and fails only if it gets there. */
export function finding(code: string, message: string, { line, column }: Position): Diagnostic {
  return { severity: 'warning', code, message, line, column };
}
