/** How the file builtins turn their arguments into files, and failures into MOO errors. */

import { perWorld } from '../../../host/per-world.ts';
import type { Frame } from '../../tasks/frame.ts';
import { E_FILE, E_INVARG, pace, raise, type Value } from '../../values/index.ts';
import { confine } from './confinement.ts';
import { HandleTable } from './handle-table.ts';
import type { OpenFile } from './open-file.ts';
import { systemMessage } from './system-errors.ts';

export const openFilesOf = perWorld(() => new HandleTable<OpenFile>());

export function fileAt({ world }: Frame, handle: Value): OpenFile {
  return openFilesOf(world).get(handle) ?? raise(E_INVARG, 'Invalid FHANDLE', handle);
}

/** What asking the system about one file costs, in the elements that `pace` counts. */
export const FILE_WORK = 1024;

/** Call before a path is checked, which may take a question to the system for each of its parts. */
export const pacePath = (name: string): void => pace(FILE_WORK * (4 + name.length));

export function pathOf({ world }: Frame, name: string, followsLast = true): Buffer {
  pacePath(name);
  return confine(world.settings.filesFolder, name, followsLast) ?? raise(E_INVARG, 'Invalid pathname', name);
}

/** Raises `E_FILE` when the system refuses, with `subject` as the error's value. */
export function attempt<Result>(subject: string, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    const message = systemMessage(thrown);
    if (message === undefined) throw thrown;
    return raise(E_FILE, message, subject);
  }
}
