/** One file of MOOcode on its own: an objdef file, `@program` listings, or the text of a single verb. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { basename, dirname, extname, join, resolve } from 'node:path';
import type { Diagnostic } from '../../compiler/emit/diagnostics.ts';
import { type Datum, isListing, parseListing, parseObjdef } from '../../compiler/moo/objdef/index.ts';
import type { Dialect } from '../../compiler/moo/parse/index.ts';
import { collectInputError, readText } from '../host/read-text.ts';
import { storeLanguageOf } from '../host/store/format.ts';
import {
  CONSTANTS_FILE,
  declaresBase,
  inReadingOrder,
  isObjdef,
  isTreeFileName,
  parseTree,
  readingRank,
  readSource,
  readTree,
  type SourceText,
  stdlibFolder,
  TESTS_FOLDER,
} from '../moo/formats/tree/files.ts';
import { loadTree } from '../moo/formats/tree/load.ts';
import { findWizard } from '../moo/server/console.ts';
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

const PLAIN = { dialect: 'classic', debug: true, lineOffset: 0, columnOffset: 0 } as const;

/** Only its name tells a bare verb from any other text. */
export function isSourceFile(path: string): boolean {
  if (!statSync(path, { throwIfNoEntry: false })?.isFile() || storeLanguageOf(path)) return false;
  const start = readText(path).toString('latin1', 0, 1 << 16);
  if (/^(\*\* LambdaMOO Database|\+V)/.test(start) || extname(path) === '.mush') return false;
  return /\.moo(\.gz)?$/i.test(path) || isObjdef(start) || isListing(start);
}

/** Whether a source file needs no other to make a world with a wizard. */
export function isWholeWorld(path: string): boolean {
  let isWhole = false;
  collectInputError([], () => {
    const tree = parseTree([readSource(path)]);
    isWhole = tree.files[0].content.objects.length > 0 && findWizard(loadTree(tree).world) !== undefined;
  });
  return isWhole;
}

function sourcesAt(paths: readonly string[]): SourceText[] {
  const sources: SourceText[] = [];
  for (const path of paths) collectInputError([], () => sources.push(readSource(path)));
  return sources;
}

function treeFilesIn(folder: string): string[] {
  try {
    return readdirSync(folder)
      .filter(isTreeFileName)
      .map((name) => join(folder, name));
  } catch {
    // A folder above the user's own may be closed to them.
    return [];
  }
}

const isTreeTop = (folder: string): boolean =>
  existsSync(join(folder, CONSTANTS_FILE)) || sourcesAt(treeFilesIn(folder)).some(declaresBase);

/** The nearest folder around a file that has a `constants.moo` or names a base. */
export function treeTopOf(path: string): string | undefined {
  const folders = [dirname(path)];
  for (const folder of folders) if (dirname(folder) !== folder) folders.push(dirname(folder));
  // The constants of a `tests` folder come on top of its tree's.
  return folders.find((folder) => basename(folder) !== TESTS_FOLDER && isTreeTop(folder));
}

/** Those of the tree that the file is in, or else of its own folder. */
function constantsFor(path: string): ReadonlyMap<string, Datum> {
  const root = treeTopOf(path) ?? dirname(path);
  const sources = sourcesAt([...new Set([...treeFilesIn(root), ...treeFilesIn(dirname(path)), path])]);
  const constants = new Map(sources.some(declaresBase) ? readTree(stdlibFolder()).constants : []);
  for (const source of inReadingOrder(sources)) {
    if (source.path === path || readingRank(source) > 1) break;
    for (const [name, value] of parseObjdef(source.text, constants).file?.constants ?? []) constants.set(name, value);
  }
  return constants;
}

function readObjdef(path: string, text: string): SourceFile {
  const { file, diagnostics } = parseObjdef(text, constantsFor(resolve(path)));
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
  const { text } = readSource(path);
  if (isObjdef(text)) return readObjdef(path, text);
  if (!isListing(text))
    return { text, verbs: [{ ...PLAIN, names: basename(path, extname(path)), source: text }], diagnostics: [] };
  const { verbs, diagnostics } = parseListing(text);
  return {
    text,
    verbs: verbs.map(({ name, source, lineOffset }) => ({ ...PLAIN, names: name, source, lineOffset })),
    diagnostics,
  };
}
