/**
 * Decides which lines make one command. Formatters take every indented line for a continuation, but plain files indent
 * whole commands too. So a line continues the one above only where something shows that it does.
 */
import type { Line } from './lines.ts';

const COMMAND_START = /^(?:[@&+]\S|think\b)/i;
const BARE_START = /^(?:drop|get|take|give|go|goto|enter|look|say|pose|page|use)\s|^(?:home|leave|look)\s*$/;
const NEVER_A_COMMAND = /^(?:[[{}),=%$^]|\][^\w@&+]|\]$|#[#@$]|[\w@]+\()/;
const CLOSING_START = /^[\]}),]/;
const BARE_PATTERN = /^(?:[^=]*=\s*)?[$^][^:]*:$/;
const OPEN_END = /[=;{[]$|=.*,$/s;
const TARGET = /^[@&]\S+\s+([^=/]+)(?:\/[^=]*)?=/;

/** How many more brackets, braces and parentheses the text opens than it closes. */
export function bracketBalance(text: string): number {
  let balance = 0;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (character === '\\' || character === '%') at++;
    else if (character === '(' || character === '[' || character === '{') balance++;
    else if (character === ')' || character === ']' || character === '}') balance--;
  }
  return balance;
}

const balanceOf = ({ kind, text }: Line): number => (kind === 'quoted' ? 0 : bracketBalance(text));
const endsOpen = (text: string): boolean => OPEN_END.test(text.trimEnd()) || BARE_PATTERN.test(text.trimEnd());
const targetOf = ({ text }: Line): string | undefined => TARGET.exec(text)?.[1].trim();

/** The lines under the one at `first`: those indented further, and those that close what it opens. */
function blockAt(lines: readonly Line[], first: number): Line[] {
  const head = lines[first];
  const block = [head];
  let balance = balanceOf(head);
  for (let index = first + 1; index < lines.length && lines[index].kind !== 'dash'; index++) {
    const line = lines[index];
    const closes = balance > 0 && CLOSING_START.test(line.text);
    const isPattern = block.length === 1 && /=\s*$/.test(head.text) && /^[$^]/.test(line.text);
    if (line.indent <= head.indent && line.kind !== 'quoted' && !closes && !isPattern) break;
    block.push(line);
    balance += balanceOf(line);
  }
  return block;
}

/** Whether the second line of a block cannot have been meant as a command of its own. */
function mustContinue(block: readonly Line[]): boolean {
  const [head, next] = block;
  const text = head.text.trimEnd();
  if (BARE_PATTERN.test(text) || NEVER_A_COMMAND.test(next.text)) return true;
  const target = targetOf(head);
  const setsOneObject = target !== undefined && block.every((line) => targetOf(line) === target);
  if (setsOneObject) return text.endsWith('=') && next.text.trimEnd().endsWith(';');
  if (OPEN_END.test(text) || (/%[rbt]$/i.test(text) && !COMMAND_START.test(next.text))) return true;
  return balanceOf(head) > 0 && block.reduce((sum, line) => sum + balanceOf(line), 0) === 0;
}

/** Whether the lines before a dash are one command, however they are indented. */
function isOneCommand(lines: readonly Line[]): boolean {
  let balance = 0;
  return lines.every((line, index) => {
    const isAfterEnd = index > 0 && balance <= 0 && !endsOpen(lines[index - 1].text);
    balance += balanceOf(line);
    const startsAnother = COMMAND_START.test(line.text) || BARE_START.test(line.text);
    return !(isAfterEnd && line.indent <= lines[0].indent && startsAnother);
  });
}

function byIndentation(lines: readonly Line[], isFormatted: boolean): Line[][] {
  const groups: Line[][] = [];
  for (let first = 0; first < lines.length; first += groups[groups.length - 1].length) {
    const block = lines[first].kind === 'quoted' ? [lines[first]] : blockAt(lines, first);
    const isJoined = block.length > 1 && (mustContinue(block) || (isFormatted && !COMMAND_START.test(block[1].text)));
    groups.push(isJoined ? block : [lines[first]]);
  }
  return groups;
}

function group(lines: readonly Line[], isFormatted: boolean): Line[][] {
  const sections: Line[][] = [[]];
  for (const line of lines) {
    if (line.kind === 'dash') sections.push([]);
    else if (line.kind === 'code' || line.kind === 'quoted') sections[sections.length - 1].push(line);
  }
  return sections.flatMap((section, index) => {
    const endsInDash = index < sections.length - 1 && section.length > 0;
    return endsInDash && isOneCommand(section) ? [section] : byIndentation(section, isFormatted);
  });
}

/** The lines of each command. Once a file is known to spread commands over lines, indented prose continues too. */
export function groupLines(lines: readonly Line[], isFormatted: boolean): Line[][] {
  const groups = group(lines, isFormatted);
  return !isFormatted && groups.some(({ length }) => length > 1) ? group(lines, true) : groups;
}
