/** MOOcode for the language server. */
import '../../moo/builtins/all.ts';
import { isDeepStrictEqual } from 'node:util';
import { LRUCache } from 'lru-cache';
import type { Diagnostic as EditorDiagnostic, Position } from 'vscode-languageserver/node.js';
import type { Diagnostic } from '../../../compiler/emit/diagnostics.ts';
import { collectInputError, type InputError } from '../../host/read-text.ts';
import { type Remembered, rememberedByFolder } from '../../host/remembered.ts';
import { checkCode } from '../../moo/code/check-code.ts';
import {
  declaresBase,
  isTreeFileName,
  listTreeFiles,
  readingRank,
  stdlibFolder,
} from '../../moo/formats/tree/files.ts';
import { TreeReader } from '../../moo/reload/tree-reader.ts';
import { buildingFaults } from '../../worlds/check/moo.ts';
import { treeTopOf } from '../../worlds/source-file.ts';
import { Folder, type OpenTexts } from '../folder.ts';
import { forEditor, type Project } from '../language.ts';
import type { Language } from '../workspace.ts';
import { completionsAt } from './completion.ts';
import { type Code, type Constants, MooFile } from './file.ts';
import { formatFile } from './format.ts';
import { hoverOn } from './hover.ts';
import { definitionsOf, mentionAt, referencesTo } from './navigation.ts';
import { Objects } from './objects.ts';
import { outlineOf } from './outline.ts';

/** What is known of a file's text before it is parsed. */
interface Entry {
  readonly path: string;
  readonly text: string;
  readonly rank: number;
  readonly hasBase: boolean;
  parsed?: MooFile;
  /** The constants that later files see. */
  passesOn?: Constants;
}

interface Parsed {
  readonly files: MooFile[];
  readonly constants: Constants;
}

const NO_CONSTANTS: Constants = new Map();

function parsedWith(entry: Entry, constants: Constants): MooFile {
  if (entry.parsed?.constants === constants) return entry.parsed;
  entry.parsed = new MooFile(entry.path, entry.text, constants);
  const own = entry.parsed.content.constants;
  const merged = own.size === 0 ? constants : new Map([...constants, ...own]);
  // An edit that leaves the constants as they were must not have every other file parsed again.
  if (own.size === 0 || !isDeepStrictEqual(merged, entry.passesOn)) entry.passesOn = merged;
  return entry.parsed;
}

class MooProject implements Project {
  private readonly folder: Folder;
  private readonly onDisk: TreeReader | undefined;
  private readonly settings: Remembered = {};
  private base: Parsed | undefined;
  private entries = new Map<string, Entry>();
  private known: Objects | undefined;
  /** The texts of verbs in which nothing was found, so that a keystroke checks only the verb that it is in. */
  private readonly clean = new LRUCache<string, true>({ maxSize: 20_000_000, sizeCalculation: (_, key) => key.length });

  /** `top` is given for a tree that must load as a whole. */
  constructor(list: () => string[], open: OpenTexts, top?: string) {
    this.folder = new Folder(list, open);
    if (top === undefined) return;
    this.onDisk = new TreeReader(top, true);
    collectInputError([], () => Object.assign(this.settings, rememberedByFolder(top)));
  }

  refresh(): void {
    this.folder.refresh();
  }

  paths(): string[] {
    return this.folder.paths();
  }

  private inReadingOrder(): Entry[] {
    const entries = this.folder.paths().map((path): Entry => {
      const [source, old] = [{ path, text: this.folder.text(path) }, this.entries.get(path)];
      if (old?.text === source.text) return old;
      return { ...source, rank: readingRank(source), hasBase: declaresBase(source), passesOn: old?.passesOn };
    });
    this.entries = new Map(entries.map((entry) => [entry.path, entry]));
    if (!entries.some(({ hasBase }) => hasBase)) this.base = undefined;
    else this.base ??= new MooProject(() => listTreeFiles(stdlibFolder()), new Map()).files();
    return entries.sort((a, b) => a.rank - b.rank);
  }

  /** Parses the files that are wanted, and those that define constants for them. A base's files come first. */
  private files(isWanted: (path: string) => boolean = () => true): Parsed {
    const entries = this.inReadingOrder();
    const files = [...(this.base?.files ?? [])];
    let constants = this.base?.constants ?? NO_CONSTANTS;
    for (const entry of entries) {
      if (entry.rank > 1 && !isWanted(entry.path)) continue;
      files.push(parsedWith(entry, constants));
      constants = entry.passesOn ?? constants;
    }
    return { files, constants };
  }

  *readAhead() {
    const { constants } = this.files(() => false);
    for (const entry of this.entries.values()) yield entry.parsed ?? parsedWith(entry, constants);
  }

  private file(path: string): MooFile {
    return this.files((other) => other === path).files.findLast((file) => file.path === path) as MooFile;
  }

  private objects(): Objects {
    const { files } = this.files();
    const before = this.known?.files;
    const isSame = before?.length === files.length && files.every((file, index) => file === before[index]);
    if (!this.known || !isSame) this.known = new Objects(files);
    return this.known;
  }

  private check(code: Code): Diagnostic[] {
    const key = `${code.dialect} ${code.source}`;
    if (this.clean.get(key)) return [];
    const found = checkCode(code, this.settings.as);
    if (found.length === 0) this.clean.set(key, true);
    return found;
  }

  diagnostics(path: string): EditorDiagnostic[] {
    const { faults, codes, lines } = this.file(path);
    return [...faults, ...codes.flatMap((code) => this.check(code))].map((found) => forEditor(found, lines));
  }

  faultsOnDisk(): Map<string, EditorDiagnostic[]> {
    // Files that cannot be read have their own diagnostics.
    const unreadable: InputError[] = [];
    const tree = this.onDisk?.read(unreadable);
    const faults = tree && unreadable.length === 0 ? buildingFaults(tree) : [];
    return new Map(faults.map((fault) => [fault.place, [forEditor(fault, this.folder.text(fault.place).split('\n'))]]));
  }

  complete(path: string, position: Position) {
    return completionsAt(this.objects(), this.file(path), position);
  }

  hover(path: string, position: Position) {
    const mention = mentionAt(this.file(path), position);
    const contents = mention && hoverOn(this.objects(), mention);
    return contents && { contents, range: mention.range };
  }

  definitions(path: string, position: Position) {
    const file = this.file(path);
    const mention = mentionAt(file, position);
    return mention ? definitionsOf(this.objects(), file, mention) : [];
  }

  references(path: string, position: Position, withDeclarations: boolean) {
    const file = this.file(path);
    const mention = mentionAt(file, position);
    return mention ? referencesTo(this.objects(), file, mention, withDeclarations) : [];
  }

  outline(path: string) {
    return outlineOf(this.file(path));
  }

  format(path: string) {
    return formatFile(this.file(path));
  }
}

export const moo: Language = {
  treeTopOf,
  listTree: (top) => listTreeFiles(top, true),
  isSourceName: isTreeFileName,
  openProject: (list, open, top) => new MooProject(list, open, top),
};
