/** One file of MOOcode on its own: an objdef file, `@program` listings, or the text of a single verb. */
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, extname, join } from 'node:path';
import type { Diagnostic } from '../../compiler/emit/diagnostics.ts';
import { isListing, parseListing, parseObjdef } from '../../compiler/moo/objdef/index.ts';
import type { Dialect } from '../../compiler/moo/parse/index.ts';
import { readText } from '../host/read-text.ts';
import { VerbFlag } from '../moo/world/verb.ts';

export interface SourceVerb {
  readonly names: string;
  readonly source: string;
  readonly dialect: Dialect;
  readonly debug: boolean;
  /** Add these to a position in `source` to get its position in the file. */
  readonly lineOffset: number;
  readonly columnOffset: number;
}

export interface SourceFile {
  readonly text: string;
  readonly verbs: SourceVerb[];
  /** Faults outside the verbs. */
  readonly diagnostics: Diagnostic[];
}

const OBJDEF = /^\s*object\s+[#\w-]+\s*$/m;
const PLAIN = { dialect: 'classic', debug: true, lineOffset: 0, columnOffset: 0 } as const;

/** Only its name tells a bare verb from any other text. */
export function isSourceFile(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const start = readText(path).toString('latin1', 0, 1 << 16);
  if (/^(\*\* LambdaMOO Database|\+V)/.test(start) || extname(path) === '.mush') return false;
  return extname(path) === '.moo' || isListing(start);
}

function readObjdef(path: string, text: string): SourceFile {
  const namesFile = join(dirname(path), 'constants.moo');
  const constants = existsSync(namesFile)
    ? parseObjdef(readText(namesFile).toString('latin1')).file?.constants
    : undefined;
  const { file, diagnostics } = parseObjdef(text, constants);
  const verbs = (file?.objects ?? [])
    .flatMap((object) => object.verbs)
    .flatMap(({ names, source, dialect, flags, lineOffset = 0, columnOffset = 0 }) =>
      source === null
        ? []
        : { names, source, dialect, debug: (flags & VerbFlag.DEBUG) !== 0, lineOffset, columnOffset },
    );
  return { text, verbs, diagnostics };
}

export function readSourceFile(path: string): SourceFile {
  const text = readText(path).toString('latin1');
  if (OBJDEF.test(text)) return readObjdef(path, text);
  if (!isListing(text))
    return { text, verbs: [{ ...PLAIN, names: basename(path, extname(path)), source: text }], diagnostics: [] };
  const { verbs, diagnostics } = parseListing(text);
  return {
    text,
    verbs: verbs.map(({ name, source, lineOffset }) => ({ ...PLAIN, names: name, source, lineOffset })),
    diagnostics,
  };
}
