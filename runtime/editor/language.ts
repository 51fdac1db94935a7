/** What the language server asks of each language. Positions are the protocol's: from 0, in UTF-16 code units. */
import {
  type CompletionItem,
  DiagnosticSeverity,
  type DocumentSymbol,
  type Diagnostic as EditorDiagnostic,
  type MarkupContent,
  type Position,
  Range,
  type TextEdit,
} from 'vscode-languageserver/node.js';
import type { Diagnostic } from '../../compiler/emit/diagnostics.ts';

export interface Place {
  readonly path: string;
  readonly range: Range;
}

/** The files that belong together: a source tree, or the loose files of one folder. */
export interface Project {
  /** Looks at the disk again. Open files are always as the editor has them. */
  refresh(): void;
  paths(): string[];
  /** Reads one file at each step, so that the first request that needs them all finds them read. */
  readAhead(): Iterator<unknown>;
  diagnostics(path: string): EditorDiagnostic[];
  /** What is wrong with the saved files as a whole, by path. It is too slow to be asked at each keystroke. */
  faultsOnDisk?(): Map<string, EditorDiagnostic[]>;
  complete(path: string, position: Position): CompletionItem[];
  hover(path: string, position: Position): { contents: MarkupContent; range: Range } | undefined;
  definitions(path: string, position: Position): Place[];
  references(path: string, position: Position, withDeclarations: boolean): Place[];
  outline(path: string): DocumentSymbol[];
  format(path: string): TextEdit[];
}

export const rangeOn = (line: number, start: number, length: number): Range =>
  Range.create(line, start, line, start + length);

const isAfter = (a: Position, b: Position): boolean =>
  a.line > b.line || (a.line === b.line && a.character > b.character);

export const holds = ({ start, end }: Range, position: Position): boolean =>
  !isAfter(start, position) && !isAfter(position, end);

/** A cursor between two names is on the second. */
export const itemAt = <Item extends { readonly range: Range }>(items: readonly Item[], position: Position) =>
  items.findLast(({ range }) => holds(range, position));

/** Underlines the word or the character that a diagnostic points at. */
export function forEditor(diagnostic: Diagnostic, lines: readonly string[]): EditorDiagnostic {
  const { severity, code, message } = diagnostic;
  const line = Math.min(diagnostic.line, lines.length) - 1;
  const text = lines[line];
  const start = Math.max(0, Math.min(diagnostic.column, text.length) - 1);
  const length = /^(?:[@&]?\w+|.)/u.exec(text.slice(start))?.[0].length ?? 0;
  const level = severity === 'error' ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning;
  return { range: rangeOn(line, start, length), severity: level, source: 'stampede', code, message };
}

/** A world's own text goes only in `code`, where Markdown does not read it. */
export function explanation(language: 'moo' | 'mush', code: string, prose = ''): MarkupContent {
  const longestRun = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longestRun + 1);
  return { kind: 'markdown', value: `${fence}${language}\n${code}\n${fence}${prose && `\n\n${prose}`}` };
}

export const shortened = (text: string, most = 400): string => (text.length > most ? `${text.slice(0, most)}…` : text);
