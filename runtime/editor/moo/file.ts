/** One `.moo` file, read as far as it can be: objects, `@program` listings, or the code of a single verb. */
import { basename } from 'node:path';
import type { Position, Range } from 'vscode-languageserver/node.js';
import type { Diagnostic, Position as SourcePosition } from '../../../compiler/emit/diagnostics.ts';
import {
  type Datum,
  emptyFile,
  isListing,
  type ListedVerb,
  type ObjdefFile,
  type ObjectDefinition,
  parseListing,
  parseObjdefLeniently,
  type VerbDefinition,
  type WrittenCode,
} from '../../../compiler/moo/objdef/index.ts';
import { isObjdef } from '../../moo/formats/tree/files.ts';
import { rangeOn } from '../language.ts';

export type Constants = ReadonlyMap<string, Datum>;

/** The code of one verb. */
export interface Code extends Required<WrittenCode> {
  readonly source: string;
  readonly names: string;
  /** How many of the file's lines it has. None if it is written as a list of strings, or beside its heading. */
  readonly lineCount: number;
  readonly holder?: ObjectDefinition;
  readonly verb?: VerbDefinition;
  readonly listed?: ListedVerb;
}

const DECLARED_NAME = /^(\w+\s+)("(?:\\.|[^"\\])*"|[#\w-]+)/;

export class MooFile {
  readonly lines: string[];
  readonly content: ObjdefFile = emptyFile();
  /** Those outside the code of verbs. */
  readonly faults: Diagnostic[] = [];
  readonly codes: Code[];
  readonly isObjdef: boolean;

  constructor(
    readonly path: string,
    readonly text: string,
    readonly constants: Constants,
  ) {
    this.lines = text.split('\n');
    this.isObjdef =
      isObjdef(text) || /^\s*(?:(?:\/\/.*|dialect \w+;)\s+)*(?:world\s+\w+\s*:|object\s+[#\w])/.test(text);
    if (this.isObjdef) {
      ({ file: this.content, diagnostics: this.faults } = parseObjdefLeniently(text, constants));
      this.codes = this.content.objects.flatMap((holder) => holder.verbs.flatMap((verb) => this.codeOf(holder, verb)));
    } else if (isListing(text)) {
      const { verbs, diagnostics } = parseListing(text);
      this.faults = diagnostics;
      this.codes = verbs.map((listed) => {
        const lineCount = listed.source.split('\n').length;
        return { ...listed, names: listed.name, columnOffset: 0, lineCount, listed };
      });
    } else {
      const names = basename(path).replace(/\.moo$/i, '');
      const lineCount = this.lines.length;
      this.codes = [{ names, source: text, dialect: 'classic', lineOffset: 0, columnOffset: 0, lineCount }];
    }
  }

  private codeOf(holder: ObjectDefinition, verb: VerbDefinition): Code[] {
    const { names, source, dialect, lineOffset = 0, columnOffset = 0 } = verb;
    if (source === null) return [];
    const own = source.split('\n');
    const standsBare = own.every((line, index) => this.lines[lineOffset + index]?.slice(columnOffset) === line);
    // The lines of a verb that has only blanks are empty, whatever their indentation.
    const isBlank = source.trim() === '' && this.lines[lineOffset]?.trim() === '';
    const lineCount = standsBare || isBlank ? own.length : 0;
    return [{ names, source, dialect, lineOffset, columnOffset, lineCount, holder, verb }];
  }

  codeAt({ line }: Position): Code | undefined {
    return this.codes.find(({ lineOffset, lineCount }) => line >= lineOffset && line < lineOffset + lineCount);
  }

  objectAt({ line }: Position): ObjectDefinition | undefined {
    return this.content.objects.findLast(({ at }) => at !== undefined && at.line <= line + 1);
  }

  /** The name after the keyword, such as `verb`, that is at a position. */
  nameAfter({ line, column }: SourcePosition = { line: 1, column: 1 }): Range {
    const [, keyword = '', name = ''] = DECLARED_NAME.exec(this.lines[line - 1].slice(column - 1)) ?? [];
    return rangeOn(line - 1, column - 1 + keyword.length, name.length);
  }

  /** The line of each `define`, by its name in capitals. */
  defines(): Map<string, Range> {
    const ranges = new Map<string, Range>();
    for (const [line, text] of this.content.constants.size > 0 ? this.lines.entries() : []) {
      const [, before, name] = /^(\s*define\s+)(\w+)/i.exec(text) ?? [];
      if (name) ranges.set(name.toUpperCase(), rangeOn(line, before.length, name.length));
    }
    return ranges;
  }
}
