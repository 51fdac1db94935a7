import { formatDiagnostic, type LocatedDiagnostic } from '../../compiler/emit/diagnostics.ts';
import { counted } from './support/progress.ts';
import { mushKindOf } from './worlds/mush-kinds.ts';

export interface CheckFlags {
  readonly json?: boolean;
}

/** The version of what `--json` prints. */
const JSON_FORMAT = 1;

/** The errors and likely mistakes in a WORLD or in one file of source, in either language. Nothing is run. */
export async function checkWorld(path: string): Promise<LocatedDiagnostic[]> {
  if (mushKindOf(path)) return (await import('./support/check-mush.ts')).mushFindings(path);
  return (await import('./support/check-moo.ts')).mooFindings(path);
}

export async function check(paths: string[], { json }: CheckFlags): Promise<void> {
  let findings: LocatedDiagnostic[] = [];
  for (const path of paths) findings = findings.concat(await checkWorld(path));
  if (findings.length > 0) process.exitCode = 1;
  if (json) {
    const entries = findings.map(({ place: file, line, column, severity, code, message, sourceLine }) => ({
      file,
      line,
      column,
      severity,
      code,
      message,
      sourceLine,
    }));
    process.stdout.write(`${JSON.stringify({ format: JSON_FORMAT, findings: entries })}\n`);
    return;
  }
  const errors = findings.filter(({ severity }) => severity === 'error').length;
  const summary =
    findings.length === 0
      ? 'Nothing found'
      : `${counted(errors, 'error')}, ${counted(findings.length - errors, 'warning')}`;
  process.stdout.write(`${[...findings.map(formatDiagnostic), summary].join('\n')}\n`);
}
