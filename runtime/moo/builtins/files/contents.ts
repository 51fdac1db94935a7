/** Builtins that open, read and write files. */

import { bytesOf, textOf, worldText } from '../../../host/text/world-text.ts';
import type { Frame } from '../../tasks/frame.ts';
import {
  append,
  beforeZeroByte,
  binaryResult,
  E_FILE,
  E_INVARG,
  E_PERM,
  E_QUOTA,
  EMPTY_LIST,
  foldCase,
  fromBinary,
  type Int,
  indexCaseless,
  type List,
  listOf,
  pace,
  raise,
} from '../../values/index.ts';
import { isWizard } from '../../world/record.ts';
import { builtin } from '../declare.ts';
import { attempt, fileAt, openFilesOf, pathOf } from './access.ts';
import { OPEN_MODE, OpenFile } from './open-file.ts';

const MOST_FILES = 256;
const LINE_WORK = 16;

const atEnd = (): never => raise(E_FILE, 'End of file', 'End of file');

function readable(frame: Frame, handle: Int): OpenFile {
  const file = fileAt(frame, handle);
  return file.isReadable ? file : raise(E_INVARG, 'File is open write-only', handle);
}

/** A text file loses what is not printable, its newlines included. Without `--unicode`, only ASCII is. */
function incoming(file: OpenFile, bytes: string): string {
  // The pieces that were read are about to be joined, and then copied.
  pace(bytes.length, 2 * bytes.length);
  if (file.isBinary) return binaryResult(bytes);
  return worldText.isUnicode ? textOf(bytes).replace(/\p{Cc}+/gu, '') : bytes.replace(/[^ -~]+/g, '');
}

/** The start of a character in UTF-8 that lacks its last bytes. */
const UNFINISHED = /(?:[\xc2-\xf4]|[\xe0-\xf4][\x80-\xbf]|[\xf0-\xf4][\x80-\xbf]{2})$/;

/** With `--unicode`, text is read on to the end of a character. */
function readWhole(file: OpenFile, count: number): string {
  let bytes = file.read(count);
  if (file.isBinary || !worldText.isUnicode) return bytes;
  for (let extra = 0; extra < 3 && UNFINISHED.test(bytes.slice(-3)); extra++) bytes += file.read(1);
  return bytes;
}

function write(frame: Frame, handle: Int, text: string, isLine: boolean): number {
  const file = fileAt(frame, handle);
  if (!file.isWritable) raise(E_INVARG, 'File is open read-only', handle);
  const bytes = file.isBinary ? (fromBinary(text) ?? raise(E_INVARG, 'Invalid binary string', handle)) : bytesOf(text);
  attempt(file.name, () => file.write(isLine ? `${beforeZeroByte(bytes)}\n` : bytes));
  return bytes.length;
}

/** From the start. However long the file, the task's seconds end the reading. */
function* linesOf(file: OpenFile): Generator<string> {
  file.seek(0);
  const next = () => file.readLine();
  for (let line = attempt('readline', next); line !== ''; line = attempt('readline', next)) {
    pace(LINE_WORK);
    yield line;
  }
}

/** Leaves the position at the first line that it gives. */
function readLines(file: OpenFile, first: Int, last: Int): List {
  let lines = EMPTY_LIST;
  let count = 0;
  let start = 0;
  for (const line of linesOf(file)) {
    if (++count < first) start = file.position;
    else lines = append(lines, incoming(file, line));
    if (count >= last) break;
  }
  if (count + 1 < first) atEnd();
  file.seek(start);
  return lines;
}

export const fileContentBuiltins = [
  builtin({
    name: 'file_version',
    params: [],
    returns: 'str',
    origin: 'Stunt',
    summary: 'The version of the File I/O package whose interface the `file_` builtins have.',
    run: () => 'FIO/1.5p4',
  }),
  builtin({
    name: 'file_open',
    params: ['str path', 'str mode'],
    returns: 'int',
    wizardOnly: true,
    summary:
      'Opens a file under the files folder and gives its handle. The mode is four letters, as in `"r-tn"`: ' +
      '`r`, `w` or `a`; `+` (read and write) or `-`; `t` (text) or `b` (binary strings); `f` or `n`.',
    run(frame, name, mode) {
      const path = pathOf(frame, name);
      if (!OPEN_MODE.test(mode)) raise(E_INVARG, 'Invalid mode string', mode);
      const files = openFilesOf(frame.world);
      if (files.items.size >= frame.world.options.int('file_io_max_files', MOST_FILES))
        raise(E_QUOTA, 'Too many files open');
      return files.add(attempt('file_open', () => new OpenFile(path, name, mode)));
    },
  }),
  builtin({
    name: 'file_close',
    params: ['int handle'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Closes the file.',
    run(frame, handle) {
      const file = fileAt(frame, handle);
      openFilesOf(frame.world).delete(handle);
      attempt(file.name, () => file.close());
      return 0;
    },
  }),
  builtin({
    name: 'file_handles',
    params: [],
    returns: 'list',
    wizardOnly: true,
    summary: 'The handles of the open files, the latest first.',
    run: ({ world }) => listOf([...openFilesOf(world).items.keys()].reverse()),
  }),
  builtin({
    name: 'file_name',
    params: ['int handle'],
    returns: 'str',
    wizardOnly: true,
    summary: 'The path that the file was opened by.',
    run: (frame, handle) => fileAt(frame, handle).name,
  }),
  builtin({
    name: 'file_openmode',
    params: ['int handle'],
    returns: 'str',
    wizardOnly: true,
    summary: 'The mode of the file. As on ToastStunt, it starts with `r+` if the file can be read, and otherwise `w+`.',
    run(frame, handle) {
      const { isReadable, mode } = fileAt(frame, handle);
      return (isReadable ? 'r+' : 'w+') + mode.slice(2);
    },
  }),
  builtin({
    name: 'file_read',
    params: ['int handle', 'int count'],
    returns: 'str',
    wizardOnly: true,
    summary: 'Reads up to that many bytes. Raises `E_FILE` at the end of the file.',
    run(frame, handle, count) {
      const file = readable(frame, handle);
      const wanted = count < 0 ? 4096 : Number(count);
      return incoming(file, attempt(file.name, () => readWhole(file, wanted)) || atEnd());
    },
  }),
  builtin({
    name: 'file_readline',
    params: ['int handle'],
    returns: 'str',
    wizardOnly: true,
    summary: 'Reads a line. Raises `E_FILE` at the end of the file.',
    run(frame, handle) {
      const file = readable(frame, handle);
      return incoming(file, attempt('readline', () => file.readLine()) || atEnd());
    },
  }),
  builtin({
    name: 'file_readlines',
    params: ['int handle', 'int first', 'int last'],
    returns: 'list',
    summary: 'Reads a range of lines, and leaves the position at the first of them. For wizards only.',
    run(frame, handle, first, last) {
      if (first < 1 || first > last) raise(E_INVARG);
      if (!isWizard(frame.programmer)) raise(E_PERM);
      return readLines(readable(frame, handle), first, last);
    },
  }),
  builtin({
    name: 'file_count_lines',
    params: ['int handle'],
    returns: 'int',
    wizardOnly: true,
    summary: 'Counts the lines of the whole file.',
    run(frame, handle) {
      let count = 0;
      for (const _line of linesOf(readable(frame, handle))) count++;
      return count;
    },
  }),
  builtin({
    name: 'file_grep',
    params: ['int handle', 'str text', 'int findAll?'],
    returns: 'list',
    wizardOnly: true,
    summary: 'Gives `{line, number}` for the first line, or every line, that contains the text in any case.',
    run(frame, handle, text, findAll) {
      let found = EMPTY_LIST;
      let number = 0;
      for (const bytes of linesOf(readable(frame, handle))) {
        pace(bytes.length, 2 * bytes.length);
        const line = textOf(bytes);
        number++;
        if (indexCaseless(line, text, 0) < 0) continue;
        found = append(found, listOf([beforeZeroByte(line.endsWith('\n') ? line.slice(0, -1) : line), number]));
        if (!findAll) break;
      }
      return found;
    },
  }),
  builtin({
    name: 'file_write',
    params: ['int handle', 'str text'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Writes the text and gives the number of bytes. Writing nothing raises `E_FILE`.',
    run: (frame, handle, text) => write(frame, handle, text, false) || atEnd(),
  }),
  builtin({
    name: 'file_writeline',
    params: ['int handle', 'str line'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Writes the line and a newline.',
    run(frame, handle, line) {
      write(frame, handle, line, true);
      return 0;
    },
  }),
  builtin({
    name: 'file_flush',
    params: ['int handle'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Forgets what was read ahead. Writes need no flush: each goes to the system at once.',
    run(frame, handle) {
      fileAt(frame, handle).flush();
      return 0;
    },
  }),
  builtin({
    name: 'file_seek',
    params: ['int handle', 'int offset', 'str whence'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Moves the position, counting from `"SEEK_SET"`, `"SEEK_CUR"` or `"SEEK_END"`.',
    run(frame, handle, offset, whence) {
      const file = fileAt(frame, handle);
      const origin = ['seek_set', 'seek_cur', 'seek_end'].indexOf(foldCase(whence));
      if (origin < 0) raise(E_INVARG, 'Invalid whence');
      const position = [0, file.position, file.size][origin] + Number(offset);
      if (position < 0 || position > 2 ** 52) raise(E_FILE, 'Invalid argument', file.name);
      file.seek(position);
      return 0;
    },
  }),
  builtin({
    name: 'file_tell',
    params: ['int handle'],
    returns: 'int',
    wizardOnly: true,
    summary: 'The position, in bytes from the start.',
    run: (frame, handle) => fileAt(frame, handle).position,
  }),
  builtin({
    name: 'file_eof',
    params: ['int handle'],
    returns: 'count',
    wizardOnly: true,
    summary: 'Whether a read has met the end of the file.',
    run: (frame, handle) => Number(fileAt(frame, handle).hitEnd),
  }),
];
