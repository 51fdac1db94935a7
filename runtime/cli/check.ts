import { formatDiagnostic, type LocatedDiagnostic } from '../../compiler/emit/diagnostics.ts';
import type { Remembered } from '../host/remembered.ts';
import { checkWorld } from '../worlds/check/check-world.ts';
import { counted } from './progress.ts';

export interface CheckFlags extends Remembered {
  readonly json?: boolean;
}

/** The version of what `--json` prints. */
const JSON_FORMAT = 1;

/** A finding about a whole world has no line to quote. */
function shown(finding: LocatedDiagnostic): string {
  const text = formatDiagnostic(finding);
  return finding.sourceLine === '' ? text.split('\n', 1)[0] : text;
}

export async function check(paths: string[], { json, ...settings }: CheckFlags): Promise<void> {
  let findings: LocatedDiagnostic[] = [];
  for (const path of paths) findings = findings.concat(await checkWorld(path, settings));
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
  process.stdout.write(`${[...findings.map(shown), summary].join('\n')}\n`);
}
