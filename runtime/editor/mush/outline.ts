import { DocumentSymbol, Range, SymbolKind } from 'vscode-languageserver/node.js';
import { shortened } from '../language.ts';
import { type MushFile, rangeOf } from './file.ts';
import { patternOf } from './objects.ts';

/** Each run of attributes of one object is listed under that object. */
export function outlineOf(file: MushFile): DocumentSymbol[] {
  const names = new Map(file.statements.flatMap((statement) => statement.names));
  const objects: DocumentSymbol[] = [];
  for (const statement of file.statements) {
    const { setting: mention, command } = statement;
    if (!mention?.name) continue;
    const occurrence = { file, statement, mention };
    const { indent, text } = command.lines[command.lines.length - 1];
    const whole = Range.create(command.line - 1, 0, command.lastLine - 1, indent + text.length);
    const pattern = patternOf(occurrence);
    const isCode = /^[\w@]+\(|[[%]|^[@&^]/.test(mention.value ?? '');
    const kind = pattern !== undefined ? SymbolKind.Event : isCode ? SymbolKind.Function : SymbolKind.Property;
    const symbol = DocumentSymbol.create(
      mention.name,
      pattern && `$${shortened(pattern, 80)}`,
      kind,
      whole,
      rangeOf(occurrence),
    );
    const title = mention.object || 'me';
    if (objects.at(-1)?.name !== title)
      objects.push(DocumentSymbol.create(title, names.get(title), SymbolKind.Class, whole, symbol.selectionRange, []));
    const object = objects[objects.length - 1];
    object.range = Range.create(object.range.start, whole.end);
    object.children?.push(symbol);
  }
  return objects;
}
