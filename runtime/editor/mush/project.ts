/** Softcode for the language server. */
import { existsSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Position } from 'vscode-languageserver/node.js';
import { collectInputError } from '../../host/read-text.ts';
import { readDatabase } from '../../mush/formats/flatfile/read.ts';
import { Scanner } from '../../mush/formats/flatfile/scanner.ts';
import { isSourceName, sourcePaths, TABLES_FILE } from '../../mush/formats/tree/files.ts';
import { readSources } from '../../mush/formats/tree/read.ts';
import { Configuration, createGame, type Game } from '../../mush/server/index.ts';
import { readDatabaseFile } from '../../mush/values/encoding.ts';
import { World } from '../../mush/world/world.ts';
import { Folder, type OpenTexts } from '../folder.ts';
import { forEditor, type Place, type Project, rangeOn } from '../language.ts';
import type { Language } from '../workspace.ts';
import { Checker } from './checker.ts';
import { completionsAt } from './completion.ts';
import { MushFile, type Occurrence, rangeOf } from './file.ts';
import { formatFile } from './format.ts';
import { hoverOn } from './hover.ts';
import { type Reading, readCommand } from './mentions.ts';
import { Objects } from './objects.ts';
import { outlineOf } from './outline.ts';

/** A game in which nothing runs. It has the tree's flags and standard attributes, and none of its objects. */
function gameFor(top: string | undefined): Game {
  let game: Game | undefined;
  if (top !== undefined) {
    collectInputError([], () => {
      const [world, path] = [new World(new Configuration().config), join(top, TABLES_FILE)];
      readDatabase(new Scanner(readDatabaseFile(path), path), world);
      readSources(world, [], top);
      game = createGame(world);
    });
  }
  game ??= createGame();
  game.scheduler.stop();
  return game;
}

const placeOf = (occurrence: Occurrence): Place => ({ path: occurrence.file.path, range: rangeOf(occurrence) });

class MushProject implements Project {
  private readonly folder: Folder;
  private readonly game: Game;
  private readonly checker: Checker;
  private parsed = new Map<string, MushFile>();
  private known: Objects | undefined;

  constructor(list: () => string[], open: OpenTexts, top: string | undefined) {
    this.folder = new Folder(list, open);
    this.game = gameFor(top);
    this.checker = new Checker(this.game);
  }

  refresh(): void {
    this.folder.refresh();
  }

  paths(): string[] {
    return this.folder.paths();
  }

  private file(path: string): MushFile {
    const [text, old] = [this.folder.text(path), this.parsed.get(path)];
    if (old?.text === text) return old;
    // A keystroke reads only the command that it is in.
    const unchanged = new Map<string, Reading>(old?.statements.map((statement) => [statement.command.text, statement]));
    const file = new MushFile(path, text, (command) => unchanged.get(command) ?? readCommand(this.game, command));
    this.parsed.set(path, file);
    this.known = undefined;
    return file;
  }

  *readAhead() {
    for (const path of this.paths()) yield this.file(path);
  }

  private files(): MushFile[] {
    const files = this.paths().map((path) => this.file(path));
    if (files.length !== this.parsed.size) {
      this.parsed = new Map(files.map((file) => [file.path, file]));
      this.known = undefined;
    }
    return files;
  }

  private objects(): Objects {
    const files = this.files();
    this.known ??= new Objects(files);
    return this.known;
  }

  diagnostics(path: string) {
    const file = this.file(path);
    const lines = file.text.split('\n');
    return this.checker.check(file, this.files()).map((found) => forEditor(found, lines));
  }

  complete(path: string, position: Position) {
    return completionsAt(this.game, this.objects(), this.file(path), position);
  }

  hover(path: string, position: Position) {
    const occurrence = this.file(path).occurrenceAt(position);
    const contents = occurrence && hoverOn(this.game, this.objects(), occurrence);
    return contents && { contents, range: rangeOf(occurrence) };
  }

  definitions(path: string, position: Position): Place[] {
    const [occurrence, objects] = [this.file(path).occurrenceAt(position), this.objects()];
    if (!occurrence) return [];
    const { kind, name } = occurrence.mention;
    const naming = kind === 'object' ? objects.namings.get(name) : undefined;
    if (naming) return [{ path: naming.file.path, range: rangeOn(naming.statement.command.line - 1, 0, 0) }];
    return objects.settingsFor(occurrence).map(placeOf);
  }

  references(path: string, position: Position, withDeclarations: boolean): Place[] {
    const [occurrence, objects] = [this.file(path).occurrenceAt(position), this.objects()];
    if (!occurrence) return [];
    const { kind, name } = occurrence.mention;
    const settings = objects.settingsFor(occurrence);
    const isReference = (other: Occurrence): boolean =>
      settings.length === 0
        ? other.mention.kind === kind && other.mention.name === name
        : settings.some((setting) => objects.canMean(other, setting));
    return objects.files
      .flatMap((file) => file.occurrences())
      .filter((other) => (withDeclarations || other.mention !== other.statement.setting) && isReference(other))
      .map(placeOf);
  }

  outline(path: string) {
    return outlineOf(this.file(path));
  }

  format(path: string) {
    return formatFile(this.file(path));
  }
}

function treeTopOf(path: string): string | undefined {
  for (let folder = dirname(path); ; folder = dirname(folder)) {
    if (existsSync(join(folder, TABLES_FILE))) return folder;
    if (dirname(folder) === folder) return undefined;
  }
}

export const mush: Language = {
  treeTopOf,
  listTree: sourcePaths,
  isSourceName,
  openProject: (list, open, top) => new MushProject(list, open, top),
};
