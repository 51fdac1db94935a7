/** Reads verbs in the form in which they are pasted into a MOO: `@program obj:verb`, the code, and a lone dot. */
import type { Diagnostic } from '../../emit/diagnostics.ts';
import { cleanText } from './verb-text.ts';

export interface ListedVerb {
  /** As written: `#12`, `$room`, `me`. */
  readonly object: string;
  readonly name: string;
  /** What follows the name, such as `this none this`. Usually empty. */
  readonly specifiers: string;
  readonly dialect: 'classic';
  readonly source: string;
  /** The line of the `@program`. Add it to a line of `source` to get its line in the file. */
  readonly lineOffset: number;
}

export interface VerbListing {
  readonly verbs: ListedVerb[];
  /** The other lines that are not blank, such as the `@verb` and `@property` commands of an `@dump`. */
  readonly commands: { readonly line: number; readonly text: string }[];
  readonly diagnostics: Diagnostic[];
}

const COMMAND = /^[ \t]*[@.]prog(?:r(?:am?)?)?(?:[ \t]+|$)/im;
const TARGET = /^([^:]+):(?:"([^"]+)"|(\S+))(.*)$/;

export function isListing(text: string): boolean {
  return COMMAND.test(cleanText(text));
}

export function parseListing(text: string): VerbListing {
  const listing: VerbListing = { verbs: [], commands: [], diagnostics: [] };
  const lines = cleanText(text).split('\n');
  for (let index = 0; index < lines.length; index++) {
    const heading = lines[index];
    const line = index + 1;
    if (!COMMAND.test(heading)) {
      if (heading.trim() !== '') listing.commands.push({ line, text: heading });
      continue;
    }
    let end = line;
    while (end < lines.length && lines[end].trim() !== '.' && !COMMAND.test(lines[end])) end++;
    const isClosed = lines[end]?.trim() === '.';
    index = isClosed ? end : end - 1;

    const target = TARGET.exec(heading.replace(COMMAND, ''));
    if (target && isClosed) {
      const [, object, quoted, bare, rest] = target;
      const source = lines.slice(line, end).join('\n');
      listing.verbs.push({
        object: object.trim(),
        name: quoted ?? bare,
        specifiers: rest.trim(),
        dialect: 'classic',
        source,
        lineOffset: line,
      });
    } else {
      const message = target ? "this verb's code does not end with a lone `.'" : "expected `@program OBJECT:VERB'";
      listing.diagnostics.push({ severity: 'error', code: 'bad-listing', message, line, column: 1 });
    }
  }
  return listing;
}
