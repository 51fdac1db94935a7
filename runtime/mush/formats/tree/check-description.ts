/** Mistakes in the lines of an object's file that describe it, as opposed to its softcode. */
import type { Diagnostic } from '../../../../compiler/emit/diagnostics.ts';
import { collectInputError, type InputError } from '../../../host/read-text.ts';
import { upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import { flagKeys, lineOf } from '../flatfile/records.ts';
import type { Source } from './files.ts';
import { parseObjectFile } from './parse-object.ts';

/** A script has none. */
export function checkDescription(world: World, { path, text }: Source): Diagnostic[] {
  const errors: InputError[] = [];
  const found: Diagnostic[] = [];
  collectInputError(errors, () => {
    const record = parseObjectFile(world, path, text, errors);
    if (!record) return;
    for (const kind of ['flags', 'powers'] as const) {
      for (const key of flagKeys(world, kind, record[kind]).filter((each) => !world[kind].get(each))) {
        const line = lineOf(record, `${kind} ${upper(key)}`);
        const column = Math.max(0, text.split('\n')[line - 1].lastIndexOf(key)) + 1;
        const message = `${key} is not among the game's ${kind}`;
        found.push({ severity: 'warning', code: 'unknown-flag', message, line, column });
      }
    }
  });
  const faults = errors.map(
    ({ line, reason }): Diagnostic => ({
      severity: 'error',
      code: 'bad-description',
      message: reason,
      line: line ?? 1,
      column: 1,
    }),
  );
  return [...faults, ...found];
}
