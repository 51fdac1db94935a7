/** Spreads a long command over lines, which squash back to the same text. */

const WIDTH = 100;
const STEP = 2;
/** Code that nests deeper stays on its line, which also bounds the recursion. */
const DEEPEST = 12;

interface Group {
  readonly open: number;
  readonly close: number;
}

/** The offsets that are outside every bracket, and the outermost pairs of brackets. */
function survey(text: string): { outside: number[]; groups: Group[] } {
  const [outside, groups]: [number[], Group[]] = [[], []];
  let [depth, open] = [0, 0];
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (depth === 0) outside.push(at);
    if (character === '\\' || character === '%') at++;
    else if ('([{'.includes(character)) open = depth++ === 0 ? at : open;
    else if (')]}'.includes(character) && depth > 0 && --depth === 0) groups.push({ open, close: at });
  }
  return { outside, groups };
}

/** A line loses its leading blanks, and editors strip trailing ones. Only after a semicolon are those of no account. */
function canBreak(text: string, at: number): boolean {
  const isClean = text[at - 1] !== ' ' || text[at - 2] === ';';
  return at > 0 && at < text.length && isClean && !/^(?:\s|@@|\/[/*@])/.test(text.slice(at, at + 2));
}

function cut(text: string, offsets: number[]): string[] {
  const starts = [0, ...offsets.filter((at) => canBreak(text, at))];
  return starts.map((start, index) => text.slice(start, starts[index + 1]));
}

function packed(parts: string[], room: number): string[] {
  const lines = [parts[0]];
  for (const part of parts.slice(1)) {
    if (lines[lines.length - 1].length + part.length <= room) lines[lines.length - 1] += part;
    else lines.push(part);
  }
  return lines;
}

/** Puts what a pair of brackets holds on lines of its own. `[name(` stays together. */
function opened(text: string, { open, close }: Group, level: number): string[] | undefined {
  const inner = text.slice(open + 1, close);
  const [call] = /^\w+\(/.test(inner) ? survey(inner).groups : [];
  const isOneCall = call?.close === inner.length - 1;
  const [start, end] = isOneCall ? [open + call.open + 2, close - 1] : [open + 1, close];
  if (start >= end || !canBreak(text, start) || !canBreak(text, end)) return undefined;
  const [head, body, tail] = [text.slice(0, start), text.slice(start, end), text.slice(end)];
  return [...spreadAt(head, level), ...spreadAt(body, level + 1), ...spreadAt(tail, level)];
}

function spreadAt(text: string, level: number): string[] {
  const room = WIDTH - STEP * level;
  if (text.length <= room || level > DEEPEST) return [text];
  const { outside, groups } = survey(text);
  const after = (pattern: RegExp): string[] =>
    cut(
      text,
      outside.filter((at) => pattern.test(text.slice(Math.max(0, at - 2), at))),
    );
  const last = groups.at(-1);
  const longest = groups.reduce(
    (best, group) => (group.close - group.open > best.close - best.open ? group : best),
    groups[0],
  );
  const inParts = (parts: string[]) => (parts.length > 1 ? parts.flatMap((part) => spreadAt(part, level)) : undefined);
  return (
    inParts(after(/; ?$/)) ??
    inParts(after(/\},$/)) ??
    (last && text[last.open] === '{' ? opened(text, last, level) : undefined) ??
    inParts(packed(after(/,$/), room)) ??
    inParts(packed(after(/\]$|%r$/i), room)) ??
    (longest ? opened(text, longest, level) : undefined) ?? [text]
  );
}

/** The lines are not indented yet. Only an attribute's value is spread, after its pattern if it has one. */
export function spread(command: string): string[] {
  const head = /^[&@][^=]*=(?:[$^](?:\\.|[^\\:])*:)?/.exec(command)?.[0] ?? '';
  if (command.length <= WIDTH || !canBreak(command, head.length)) return [command];
  const lines = spreadAt(command.slice(head.length), 1);
  return lines.length > 1 || lines[0].length + STEP <= WIDTH ? [head, ...lines] : [command];
}

/** Indents each line but the first by the brackets that are open around it. */
export function indented(lines: readonly string[]): string[] {
  /** For each open bracket, the level of the line that opened it. */
  const open: number[] = [];
  return lines.map((line, index) => {
    const around = open.at(-1);
    const level = index === 0 ? 0 : around === undefined ? 1 : around + (/^[)\]}]/.test(line) ? 0 : 1);
    for (const [mark] of line.matchAll(/[\\%].|[()[\]{}]/gs)) {
      if ('([{'.includes(mark)) open.push(level);
      else if (mark.length === 1) open.pop();
    }
    return ' '.repeat(STEP * level) + line;
  });
}
