import { DocumentSymbol, Range, SymbolKind } from 'vscode-languageserver/node.js';
import type { ObjectDefinition } from '../../../compiler/moo/objdef/index.ts';
import { labelOf } from '../../moo/formats/tree/definitions.ts';
import { rangeOn } from '../language.ts';
import type { MooFile } from './file.ts';

/** From a name's line to the last line before `limit` that says anything. */
function extent({ lines }: MooFile, name: Range, limit: number): Range {
  let last = Math.max(name.end.line, limit - 1);
  while (last > name.end.line && /^\s*(?:\/\/.*)?$/.test(lines[last])) last--;
  return Range.create(name.start.line, 0, last, lines[last].length);
}

function objectSymbol(file: MooFile, object: ObjectDefinition, limit: number): DocumentSymbol {
  const name = file.nameAfter(object.at);
  const closing = file.lines.findIndex(
    (text, line) => line >= name.start.line && line < limit && /^\s*endobject\b/i.test(text),
  );
  const members = [
    ...object.verbs.map(({ names, at }) => ({ title: names, kind: SymbolKind.Method, range: file.nameAfter(at) })),
    ...[...object.properties, ...object.overrides].map(({ name: title, at }) => ({
      title,
      kind: SymbolKind.Property,
      range: file.nameAfter(at),
    })),
  ].sort((a, b) => a.range.start.line - b.range.start.line);
  const children = members.map(({ title, kind, range }, index) => {
    const next = members[index + 1]?.range.start.line ?? (closing < 0 ? limit : closing);
    return DocumentSymbol.create(title.trim() || '""', undefined, kind, extent(file, range, next), range);
  });
  const written = file.lines[name.start.line].slice(name.start.character, name.end.character);
  const range = extent(file, name, closing < 0 ? limit : closing + 1);
  return DocumentSymbol.create(written || labelOf(object), object.name, SymbolKind.Class, range, name, children);
}

export function outlineOf(file: MooFile): DocumentSymbol[] {
  const { objects } = file.content;
  const defines = [...file.defines()].map(([name, range]) =>
    DocumentSymbol.create(name, undefined, SymbolKind.Constant, range, range),
  );
  const listed = file.codes.flatMap(({ listed: verb, lineOffset, lineCount }) => {
    if (!verb) return [];
    const heading = rangeOn(lineOffset - 1, 0, file.lines[lineOffset - 1].length);
    const range = extent(file, heading, Math.min(lineOffset + lineCount + 1, file.lines.length));
    return DocumentSymbol.create(`${verb.object}:${verb.name}`, undefined, SymbolKind.Method, range, heading);
  });
  const limitOf = (index: number): number => (objects[index + 1]?.at?.line ?? file.lines.length + 1) - 1;
  return [...defines, ...objects.map((object, index) => objectSymbol(file, object, limitOf(index))), ...listed];
}
