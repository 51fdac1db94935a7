import { describeWarnings, type LocatedDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import type { InputError } from '../../host/read-text.ts';
import type { Conflict } from './merge.ts';

export interface ReloadReport {
  /** The files whose changes were applied. */
  readonly files: string[];
  /** If there are any, nothing was applied. */
  readonly errors: InputError[];
  /** What `check` finds in the applied code, and did not find before. */
  readonly warnings: LocatedDiagnostic[];
  readonly conflicts: Conflict[];
  /** Objects whose files are gone. They stay in the world. */
  readonly orphans: number[];
}

/** Code gets lines of its own, from which it can be copied. */
function describeConflict({ file, member, text, outcome }: Conflict): string[] {
  if (outcome === 'restart')
    return [`### RELOAD: the change to ${member} in ${file} takes effect only when the tree is loaded afresh`];
  const isLong = text?.includes('\n') ?? false;
  const state = text === undefined ? 'removed' : isLong ? 'as below' : text || 'empty';
  const sentence = {
    kept: `was also changed inside the world, and stays ${state}; edit it again in ${file} to replace that`,
    replaced: `is now as in ${file}; inside the world it was ${state}`,
    live: `was also changed inside the world, and stays ${state}; the change in ${file} is not applied`,
  }[outcome];
  return [
    `### RELOAD: ${member} ${sentence}`,
    ...(isLong ? (text as string).split('\n').map((line) => `    ${line}`) : []),
  ];
}

/** The lines for a log. */
export function describeReload({ files, errors, warnings, conflicts, orphans }: ReloadReport): string[] {
  if (errors.length > 0) {
    const lines = errors.flatMap(({ message }) => message.split('\n'));
    return [...lines, 'RELOAD: nothing was applied; the old code keeps running'].map((line) => `*** ${line}`);
  }
  return [
    ...describeWarnings(warnings),
    ...conflicts.flatMap(describeConflict),
    ...orphans.map((id) => `### RELOAD: #${id} has no file now, and stays in the world`),
    ...(files.length > 0 ? [`RELOAD: applied ${files.length > 3 ? `${files.length} files` : files.join(', ')}`] : []),
  ];
}
