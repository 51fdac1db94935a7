/** Finds and parses the files of a source tree. Nothing here needs a world. */
import { isUtf8 } from 'node:buffer';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Diagnostic, formatDiagnostic, locate, type Position } from '../../../compiler/emit/diagnostics.ts';
import { type Datum, type ObjdefFile, parseObjdef } from '../../../compiler/moo/objdef/index.ts';
import { InputError, readText } from '../../host/read-text.ts';
import { fromByteString } from '../values/strings.ts';

export const CONSTANTS_FILE = 'constants.moo';
/** Only `stampede test` loads this folder of a tree. */
export const TESTS_FOLDER = 'tests';

export interface SourceText {
  readonly path: string;
  /** Bytes, one to a character. */
  readonly text: string;
}

export interface TreeFile extends SourceText {
  readonly content: ObjdefFile;
}

export interface SourceTree {
  readonly files: readonly TreeFile[];
  /** Its own and its base's, by name as written. */
  readonly constants: ReadonlyMap<string, Datum>;
  /** The tree that it builds on. */
  readonly base: SourceTree | null;
}

/** A fault at a place in a tree's file. */
export class TreeError extends InputError {
  constructor(
    { path, text }: SourceText,
    readonly diagnostic: Diagnostic,
  ) {
    super(path, diagnostic.line, diagnostic.message);
    this.message = formatDiagnostic(locate(diagnostic, path, fromByteString(text)));
  }
}

/** `message` is bytes, as the names in it are. */
export function refuse(file: SourceText, at: Position | undefined, code: string, message: string): never {
  throw new TreeError(file, { severity: 'error', code, message: fromByteString(message), line: 1, column: 1, ...at });
}

/** Editors keep their backups and locks under names that start so. */
const isHidden = (name: string): boolean => /^[.#]|^node_modules$/.test(name);

export function isTreeFileName(name: string): boolean {
  return !isHidden(name) && /\.moo(\.gz)?$/i.test(name);
}

/** In a fixed order. Links to files are followed, and links to folders are not. */
export function listTreeFiles(folder: string, withTests = false): string[] {
  const entries = readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  return entries.flatMap((entry) => {
    const path = join(folder, entry.name);
    if (!entry.isDirectory()) return isTreeFileName(entry.name) ? path : [];
    return isHidden(entry.name) || (entry.name === TESTS_FOLDER && !withTests) ? [] : listTreeFiles(path, true);
  });
}

/** A file that is not UTF-8 is taken for Latin-1: bytes that are meant as bytes are written as escapes. */
export function readSource(path: string): SourceText {
  const bytes = readText(path);
  return { path, text: (isUtf8(bytes) ? bytes : Buffer.from(bytes.toString('latin1'))).toString('latin1') };
}

export function parseSource(source: SourceText, constants: ReadonlyMap<string, Datum>): TreeFile {
  const { file, diagnostics } = parseObjdef(source.text, constants);
  if (file === null) throw new TreeError(source, diagnostics[0]);
  return { ...source, content: file };
}

/** Puts `constants.moo` first and other files that define constants next, since a constant is defined before its use. */
export function inReadingOrder(sources: readonly SourceText[]): SourceText[] {
  const rank = ({ path, text }: SourceText): number =>
    path.endsWith(CONSTANTS_FILE) ? 0 : /^\s*define\s/im.test(text) ? 1 : 2;
  return sources
    .map((source) => ({ source, rank: rank(source) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ source }) => source);
}

/** The sources of the standard library: beside `runtime/` in a checkout, and beside `dist/` in a build. */
export function stdlibFolder(): string {
  const places = ['../stdlib', '../../../stdlib'].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  const found = places.find((place) => existsSync(join(place, 'packages', 'kernel')));
  if (found === undefined) throw new InputError(places[0], null, "the standard library's sources are missing");
  return found;
}

/** It must be known before any file is parsed, because the base's constants are. */
export function declaresBase({ text }: SourceText): boolean {
  return /^\s*world\s+base\s*:\s*"stdlib"/im.test(text);
}

export function parseTree(sources: readonly SourceText[]): SourceTree {
  const base = sources.some(declaresBase) ? readTree(stdlibFolder()) : null;
  const constants = new Map(base?.constants);
  const files = inReadingOrder(sources).map((source) => {
    const file = parseSource(source, constants);
    for (const [name, value] of file.content.constants) constants.set(name, value);
    return file;
  });
  return { files, constants, base };
}

/** Throws a `TreeError` for the first file that cannot be parsed. The code of verbs is not parsed. */
export function readTree(folder: string, withTests = false): SourceTree {
  return parseTree(listTreeFiles(folder, withTests).map(readSource));
}
