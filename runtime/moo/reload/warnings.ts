/** What `check` would say of a saved file, and would not have said before. */
import { type LocatedDiagnostic, newFindings } from '../../../compiler/emit/diagnostics.ts';
import type { WrittenCode } from '../../../compiler/moo/objdef/index.ts';
import type { OlderServer } from '../../../compiler/moo/older/language.ts';
import { checkCode } from '../code/check-code.ts';
import { locateInBytes } from '../code/locate.ts';
import { type TreeFile, verbsOf } from '../formats/tree/files.ts';

const keyOf = ({ dialect, source }: WrittenCode): string => `${dialect} ${source}`;

/** The findings in those verbs of `files` whose text is in none of `others`. */
function findingsIn(files: readonly TreeFile[], others: readonly TreeFile[], as?: OlderServer): LocatedDiagnostic[] {
  const unchanged = new Set(others.flatMap(verbsOf).map(keyOf));
  return files.flatMap((file) =>
    verbsOf(file)
      .filter((verb) => !unchanged.has(keyOf(verb)))
      .flatMap((verb) => checkCode(verb, as))
      .map((found) => locateInBytes(found, file.path, file.text)),
  );
}

/** `was` and `now` are the files that a save replaced or removed, and those that it wrote. */
export function newWarnings(was: readonly TreeFile[], now: readonly TreeFile[], as?: OlderServer): LocatedDiagnostic[] {
  return newFindings(findingsIn(was, now, as), findingsIn(now, was, as));
}
