import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import {
  type Diagnostic,
  formatDiagnostic,
  type LocatedDiagnostic,
  type Position,
} from '../../../../compiler/emit/diagnostics.ts';
import {
  type Datum,
  emptyFile,
  isListing,
  type ListedVerb,
  type ObjdefFile,
  parseListing,
  parseObjdef,
  type WrittenCode,
} from '../../../../compiler/moo/objdef/index.ts';
import { InputError, readText } from '../../../host/read-text.ts';
import { pairs } from '../../../host/text/code-points.ts';
import { sourceText } from '../../../host/text/source-text.ts';
import { worldText } from '../../../host/text/world-text.ts';
import { locateInBytes } from '../../code/locate.ts';
import { toByteString } from '../../values/strings.ts';

export const CONSTANTS_FILE = 'constants.moo';
/** Only `stampede test` and `check` read this folder of a tree. */
export const TESTS_FOLDER = 'tests';

export interface SourceText {
  readonly path: string;
  /** As a MOO string. */
  readonly text: string;
}

export interface TreeFile extends SourceText {
  readonly content: ObjdefFile;
  /** For a file of `@program` listings, whose `content` is empty. */
  readonly listed?: readonly ListedVerb[];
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
  readonly diagnostic: LocatedDiagnostic;

  constructor({ path, text }: SourceText, diagnostic: Diagnostic) {
    const located = locateInBytes(diagnostic, path, text);
    super(path, located.line, located.message);
    this.diagnostic = located;
    this.message = formatDiagnostic(located);
  }
}

/** `message` is bytes, as the names in it are. */
export function refuse(file: SourceText, at: Position | undefined, code: string, message: string): never {
  throw new TreeError(file, { severity: 'error', code, message, line: 1, column: 1, ...at });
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

/** A line that is not UTF-8 is taken for Windows-1252: bytes that are meant as bytes are written as escapes. */
export function readSource(path: string): SourceText {
  return { path, text: toByteString(sourceText(readText(path), path)) };
}

export function parseSource(source: SourceText, constants: ReadonlyMap<string, Datum>): TreeFile {
  if (worldText.isUnicode && /\\ud[89ab]/i.test(source.text)) pairs.seen = true;
  const { file, diagnostics } = parseObjdef(source.text, constants, worldText.isUnicode);
  if (file !== null) return { ...source, content: file };
  if (isObjdef(source.text) || !isListing(source.text)) throw new TreeError(source, diagnostics[0]);
  const listing = parseListing(source.text);
  if (listing.diagnostics.length > 0) throw new TreeError(source, listing.diagnostics[0]);
  const command = listing.commands.find(({ text }) => !/^\s*(\/\/|")/.test(text));
  if (command) {
    const message = 'a listing in a tree has only @program; define verbs and properties in an object file';
    refuse(source, { line: command.line, column: 1 }, 'bad-listing', message);
  }
  return { ...source, content: emptyFile(), listed: listing.verbs };
}

export function isObjdef(text: string): boolean {
  return /^[ \t]*(?:object[ \t]+[#\w-]+[ \t]*(?:$|\/[/*]|\w+:)|define[ \t]+\w+[ \t]*=|\/\/ objdef \d|endworld\b)/im.test(
    text,
  );
}

/** All the code in a file. */
export function verbsOf({ content, listed = [] }: TreeFile): WrittenCode[] {
  return [...content.objects.flatMap(({ verbs }) => verbs), ...listed];
}

/** `constants.moo` comes first and other files that define constants next, since a constant is defined before its use. */
export function readingRank({ path, text }: SourceText): number {
  return path.replace(/\.gz$/i, '').endsWith(CONSTANTS_FILE) ? 0 : /^[ \t]*define\s/im.test(text) ? 1 : 2;
}

export function inReadingOrder(sources: readonly SourceText[]): SourceText[] {
  return sources
    .map((source) => ({ source, rank: readingRank(source) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ source }) => source);
}

/** The sources of the standard library: beside `runtime/` in a checkout, and beside `dist/` in a build. */
export function stdlibFolder(): string {
  const places = ['../stdlib', '../../../../stdlib'].map((path) => fileURLToPath(new URL(path, import.meta.url)));
  const found = places.find((place) => existsSync(join(place, 'packages', 'kernel')));
  if (found === undefined) throw new InputError(places[0], null, "the standard library's sources are missing");
  return found;
}

/** It must be known before any file is parsed, because the base's constants are. */
export function declaresBase({ text }: SourceText): boolean {
  return /^[ \t]*world\s+base\s*:\s*"stdlib"/im.test(text);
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
