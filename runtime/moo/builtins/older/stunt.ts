/** Builtins that Stunt introduced, and whose results ToastStunt then changed. */
import type { Frame } from '../../tasks/frame.ts';
import { E_FILE, type Int, List, listFrom, raise, toArray, type Value } from '../../values/index.ts';
import { fileAt } from '../files/access.ts';
import type { OpenFile } from '../files/open-file.ts';
import { fromJson, toJson } from '../json/builtins.ts';
import { checkWizard } from '../object-arguments.ts';
import { type Usual, vary } from './variants.ts';

/** Stunt leaves it to the system to refuse a file that is open in the other direction. */
function openFor(use: 'isReadable' | 'isWritable', frame: Frame, handle: Int): OpenFile {
  checkWizard(frame);
  const file = fileAt(frame, handle);
  return file[use] ? file : raise(E_FILE, 'Bad file descriptor', file.name);
}

const withoutNewline = (line: Value): string => (line as string).replace(/~0A$/, '');

function varyFiles(): void {
  const needing = (use: 'isReadable' | 'isWritable') => (usual: Usual) => (frame: Frame, handle: Int, rest: Value) => {
    openFor(use, frame, handle);
    return usual(frame, handle, rest);
  };
  vary(['stunt'], 'file_read', { around: needing('isReadable') });
  vary(['stunt'], 'file_write file_writeline', { around: needing('isWritable') });
  vary<[Int, Int?, Int?]>(['stunt'], 'file_readline file_readlines', {
    around: (usual) => (frame, handle, first, last) => {
      const { isBinary } = openFor('isReadable', frame, handle);
      const read = usual(frame, handle, first, last) as Value;
      if (!isBinary) return read;
      return read instanceof List ? listFrom(toArray(read), withoutNewline) : withoutNewline(read);
    },
  });
}

export function varyStuntsOwn(): void {
  varyFiles();
  vary<[string, string?]>(['stunt'], 'parse_json', {
    around: () => (frame, text, mode) => fromJson(frame.world, text, mode, { asStunt: true }),
  });
  vary<[Value, string?]>(['stunt'], 'generate_json', {
    types: 'any str?',
    around: () => (_frame, value, mode) => toJson(value, mode, { asStunt: true }),
  });
}
