/** Builtins that list, describe, move and remove files. */
import {
  chmodSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  renameSync,
  rmdirSync,
  type Stats,
  statSync,
  unlinkSync,
} from 'node:fs';
import { textOf } from '../../../host/text/world-text.ts';
import type { Frame } from '../../tasks/frame.ts';
import { checkList, E_INVARG, isTrue, listOf, pace, raise, type Value } from '../../values/index.ts';
import { builtin } from '../declare.ts';
import { attempt, FILE_WORK, fileAt, pathOf } from './access.ts';
import { confine } from './confinement.ts';

const NAME_WORK = 64;

function kindOf(status: Stats): string {
  if (status.isFile()) return 'reg';
  if (status.isDirectory()) return 'dir';
  if (status.isFIFO()) return 'fifo';
  return status.isBlockDevice() ? 'block' : status.isSocket() ? 'socket' : 'unknown';
}

const modeOf = ({ mode }: Stats): string => (mode & 0o777).toString(8).padStart(3, '0');
const seconds = (milliseconds: number): number => Math.floor(milliseconds / 1000);

function statusOf(frame: Frame, file: Value): Stats {
  if (typeof file === 'string') return attempt(file, () => statSync(pathOf(frame, file)));
  const { name, descriptor } = fileAt(frame, file);
  return attempt(name, () => fstatSync(descriptor));
}

function everyFact(status: Stats): Value {
  const times = [status.atimeMs, status.mtimeMs, status.ctimeMs].map(seconds);
  return listOf([status.size, kindOf(status), modeOf(status), '', '', ...times]);
}

const FACTS: [name: string, returns: 'int' | 'str' | 'list', summary: string, fact: (status: Stats) => Value][] = [
  ['file_size', 'int', 'The size in bytes', ({ size }) => size],
  ['file_mode', 'str', 'The permissions, such as `"644"`,', modeOf],
  ['file_type', 'str', 'The kind, such as `"reg"` or `"dir"`,', kindOf],
  ['file_last_access', 'int', 'The time of the last reading', ({ atimeMs }) => seconds(atimeMs)],
  ['file_last_modify', 'int', 'The time of the last writing', ({ mtimeMs }) => seconds(mtimeMs)],
  ['file_last_change', 'int', 'The time of the last change of status', ({ ctimeMs }) => seconds(ctimeMs)],
  ['file_stat', 'list', '`{size, kind, mode, "", "", access time, modify time, change time}`', everyFact],
];

const CHANGES: [name: string, summary: string, change: (path: Buffer) => void][] = [
  ['file_mkdir', 'Makes a folder.', (path) => mkdirSync(path)],
  ['file_rmdir', 'Removes an empty folder.', (path) => rmdirSync(path)],
  [
    'file_remove',
    'Removes a file or an empty folder.',
    (path) => (lstatSync(path).isDirectory() ? rmdirSync : unlinkSync)(path),
  ],
];

/** A link that leaves the files folder is described as itself, which tells nothing of its target. */
function describeEntry(frame: Frame, folder: Buffer, folderName: string, bytes: string): Value {
  const path = Buffer.concat([folder, Buffer.from(`/${bytes}`, 'latin1')]);
  const entry = textOf(bytes);
  pace(FILE_WORK);
  let status = lstatSync(path);
  if (status.isSymbolicLink() && confine(frame.world.settings.filesFolder, `${folderName}/${entry}`))
    status = statSync(path);
  return listOf([entry, kindOf(status), modeOf(status), status.size]);
}

export const fileFolderBuiltins = [
  ...FACTS.map(([name, returns, summary, fact]) =>
    builtin({
      name,
      params: ['any file'],
      returns,
      wizardOnly: true,
      summary: `${summary} of a path or a handle.`,
      run: (frame, file) => fact(statusOf(frame, file)) as never,
    }),
  ),
  ...CHANGES.map(([name, summary, change]) =>
    builtin({
      name,
      params: ['str path'],
      returns: 'count',
      wizardOnly: true,
      summary,
      run(frame, path) {
        attempt(path, () => change(pathOf(frame, path, false)));
        return 0;
      },
    }),
  ),
  builtin({
    name: 'file_list',
    params: ['str path', 'any detailed?'],
    returns: 'list',
    wizardOnly: true,
    summary: 'The names in a folder, or in detail `{name, kind, mode, size}` for each.',
    run(frame, name, detailed) {
      const folder = pathOf(frame, name);
      return attempt(name, () => {
        const entries = readdirSync(folder, 'latin1');
        pace(entries.length * NAME_WORK);
        return checkList(
          listOf(
            isTrue(detailed ?? 0)
              ? entries.map((entry) => describeEntry(frame, folder, name, entry))
              : entries.map((entry) => textOf(entry)),
          ),
        );
      });
    },
  }),
  builtin({
    name: 'file_rename',
    params: ['str from', 'str to'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Renames or moves a file or folder.',
    run(frame, from, to) {
      const target = pathOf(frame, to, false);
      // As on ToastStunt, a source that is out of bounds is one that does not exist.
      const source = confine(frame.world.settings.filesFolder, from, false) ?? '';
      attempt('rename', () => renameSync(source, target));
      return 0;
    },
  }),
  builtin({
    name: 'file_chmod',
    params: ['str path', 'str mode'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Sets the permissions, given as three octal digits.',
    run(frame, name, mode) {
      if (!/^[0-7]{3}$/.test(mode)) raise(E_INVARG, 'Invalid mode string');
      attempt('chmod', () => chmodSync(pathOf(frame, name), Number.parseInt(mode, 8)));
      return 0;
    },
  }),
];
