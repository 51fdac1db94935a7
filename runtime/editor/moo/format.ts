/** Lays a file out as `stampede export` does. */
import { TextEdit } from 'vscode-languageserver/node.js';
import { END_LINE } from '../../../compiler/moo/objdef/verb-text.ts';
import { rangeOn } from '../language.ts';
import type { MooFile } from './file.ts';
import { formatCode } from './format-code.ts';

const MEMBER_MARGIN = '  ';
const CODE_MARGIN = '    ';

/** Values keep their lines, since a string may run over several. */
function indentHeadings({ content, codes }: MooFile, lines: string[]): void {
  const indent = (index: number, margin: string): void => {
    lines[index] = margin + lines[index].trimStart();
  };
  for (const { at, verbs, properties, overrides } of content.objects) {
    const top = (at?.line ?? 1) - 1;
    indent(top, '');
    const members = [...verbs, ...properties, ...overrides].map((member) => (member.at?.line ?? 1) - 1);
    for (const index of members) if (index > top) indent(index, MEMBER_MARGIN);
    for (let index = top + 1; /^\s*(?:\w+:[^"]*(?:"(?:\\.|[^"\\])*")?\s*)?$/.test(lines[index] ?? '.'); index++)
      if (lines[index].trim() !== '') indent(index, MEMBER_MARGIN);
  }
  for (const { lineOffset, lineCount } of codes) {
    const end = lineOffset + lineCount;
    if (END_LINE.test(lines[end] ?? '')) indent(end, MEMBER_MARGIN);
  }
  const lastWord = lines.findLastIndex((line) => line.trim() !== '');
  if (/^\s*endobject\s*$/i.test(lines[lastWord] ?? '')) indent(lastWord, '');
}

/** Code that does not parse is left as it is. */
export function formatFile(file: MooFile): TextEdit[] {
  const lines = [...file.lines];
  if (file.isObjdef && file.faults.length === 0) indentHeadings(file, lines);
  for (const { source, dialect, lineOffset, lineCount } of file.codes) {
    const formatted = lineCount > 0 && source !== '' ? (formatCode(source, dialect) ?? []) : [];
    const margin = file.isObjdef ? CODE_MARGIN : '';
    for (const [index, line] of formatted.entries()) lines[lineOffset + index] = line && margin + line;
  }
  return file.lines.flatMap((old, line) =>
    old === lines[line] ? [] : TextEdit.replace(rangeOn(line, 0, old.length), lines[line]),
  );
}
