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

type Findings = readonly LocatedDiagnostic[];

/** Takes out of each side the findings that the other has too. */
function withoutShared(before: Findings, after: Findings, keyOf: (finding: LocatedDiagnostic) => string) {
  const unmatched = (findings: Findings, others: Findings): LocatedDiagnostic[] => {
    const counts = new Map<string, number>();
    for (const key of others.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
    return findings.filter((finding) => {
      const count = counts.get(keyOf(finding)) ?? 0;
      counts.set(keyOf(finding), count - 1);
      return count <= 0;
    });
  };
  return [unmatched(before, after), unmatched(after, before)] as const;
}

/** Those of `after` that an edit brought in. It may have moved the old ones, or changed their lines. */
export function newFindings(before: Findings, after: Findings): LocatedDiagnostic[] {
  const onOtherLines = withoutShared(before, after, ({ message, sourceLine }) => `${message} ${sourceLine.trim()}`);
  return withoutShared(...onOtherLines, ({ message }) => message)[1];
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

const MOST_LOGGED = 20;

/** The lines for a server's log. */
export function describeWarnings(warnings: Findings): string[] {
  const lines = warnings.slice(0, MOST_LOGGED).flatMap((warning) => formatDiagnostic(warning).split('\n'));
  const more = warnings.length - MOST_LOGGED;
  return [...lines, ...(more > 0 ? [`and ${more} more, which \`stampede check\` lists`] : [])].map(
    (line) => `### ${line}`,
  );
}
