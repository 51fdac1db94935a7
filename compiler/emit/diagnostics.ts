/** A place in source text. Lines and columns count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Diagnostic extends Position {
  readonly severity: 'error' | 'warning';
  /** Stable, in kebab case, for editors and for filtering. */
  readonly code: string;
  readonly message: string;
}

/** A diagnostic together with what a reader needs to find it. */
export interface LocatedDiagnostic extends Diagnostic {
  /** A file name, or `#obj:verb`. */
  readonly place: string;
  readonly sourceLine: string;
}

export function locate(diagnostic: Diagnostic, place: string, source: string): LocatedDiagnostic {
  return { ...diagnostic, place, sourceLine: source.split('\n', diagnostic.line)[diagnostic.line - 1] ?? '' };
}

const EXCERPT_WIDTH = 160;

/** Renders `place:line:column: severity code: message`, the offending line and a caret under it. */
export function formatDiagnostic(diagnostic: LocatedDiagnostic): string {
  const { place, line, column, severity, code, message, sourceLine } = diagnostic;
  const start = column > EXCERPT_WIDTH ? column - EXCERPT_WIDTH / 2 : 0;
  const excerpt = sourceLine.slice(start, start + EXCERPT_WIDTH).replace(/[\x00-\x08\x0a-\x1f\x7f]/g, ' ');
  const indent = excerpt.slice(0, column - 1 - start).replace(/[^\t]/g, ' ');
  return `${place}:${line}:${column}: ${severity} ${code}: ${message}\n  ${excerpt}\n  ${indent}^`;
}
