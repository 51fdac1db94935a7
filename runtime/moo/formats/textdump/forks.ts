/** Forks of LambdaMOO took the format numbers that Stunt and ToastStunt also use, for layouts of their own. */
import { InputError } from '../../../host/read-text.ts';
import { Version } from './format.ts';

const HELLCORE_FORMATS = [5, 6];

/** As LambdaMOO writes it: the name, an empty line, then the flags and seven numbers of objects, all without types. */
const OLD_FIRST_OBJECT = /^\n#0\n.*\n\n(?:-?\d+\n){8}/;

/** Throws an `InputError` for a file that has LambdaMOO's layout under a number that promises a newer one. */
export function refuseFork(text: Buffer, version: number, name: string): void {
  if (version < Version.HIERARCHY_LISTS) return;
  const first = text.indexOf('\n#0\n');
  if (first < 0 || !OLD_FIRST_OBJECT.test(text.toString('latin1', first, first + 4096))) return;
  // A string in a saved task could look like that. In LambdaMOO's layout, only numbers come before the objects.
  if (/[^\d\n-]/.test(text.toString('latin1', text.indexOf('\n'), first))) return;
  const fork = HELLCORE_FORMATS.includes(version)
    ? "HellCore's server, or another fork of LambdaMOO"
    : 'a fork of LambdaMOO';
  const reason =
    `format ${version} here is that of ${fork}, which has its own types and syntax. ` +
    'Only the formats of LambdaMOO, Stunt and ToastStunt can be read';
  throw new InputError(name, 1, reason);
}
