/** Carries the layout and the comments of an object's file over to what an export writes in its place. */
import { readScript } from '../../../../compiler/softcode/script/index.ts';
import { upper } from '../../world/text.ts';
import { HEADER, NOTE } from './object-format.ts';

interface Written {
  readonly value: string;
  /** The comments and blank lines above the command. */
  readonly above: string[];
  readonly lines: string[];
}

const subjectOf = (command: string): string => upper(command.split('=', 1)[0]).replace(/\s+/g, ' ').trim();
const valueIn = (command: string): string => command.slice(command.indexOf('=') + 1).trimStart();

/** The export writes notes afresh, and dashes would no longer have the same lines between them. */
const isKept = (line: string): boolean => !NOTE.test(line.trimStart()) && !HEADER.test(line) && line.trimEnd() !== '-';

function meaningOf(text: string): string {
  return readScript(text)
    .commands.map((command) => `${subjectOf(command.text)}=${valueIn(command.text)}`)
    .join('\n');
}

function layOut(printed: string, old: string): string {
  const savedLines = old.split('\n');
  const between = (from: number, to?: number): string[] => savedLines.slice(from, to).filter(isKept);
  const bySubject = new Map<string, Written>();
  let end = 0;
  for (const { text, line, lastLine } of readScript(old).commands) {
    const written = { value: valueIn(text), above: between(end, line - 1), lines: between(line - 1, lastLine) };
    bySubject.set(subjectOf(text), written);
    end = lastLine;
  }
  const lines: string[] = [];
  for (const line of printed.replace(/\n$/, '').split('\n')) {
    const written = line.startsWith('@@') ? undefined : bySubject.get(subjectOf(line));
    const above = written?.above ?? [];
    // The export has a blank line of its own before the first attribute.
    lines.push(...(lines.at(-1) === '' && above[0] === '' ? above.slice(1) : above));
    lines.push(...(written?.value === valueIn(line) ? written.lines : [line]));
  }
  return `${[...lines, ...between(end)].join('\n').replace(/(?<![\t\n ])[\t\n ]+$/, '')}\n`;
}

/**
 * `printed` has one command on each line. `old` is the file as the game reads it. A command that has changed keeps
 * only the comments above it.
 */
export function keepLayout(printed: string, old: string): string {
  const laidOut = layOut(printed, old);
  return meaningOf(laidOut) === meaningOf(printed) ? laidOut : printed;
}
