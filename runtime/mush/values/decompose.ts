import { sameStyle, showCodes } from './ansi-codes.ts';
import { ESCAPE, nextTag, skipTag, TAG_START } from './markup.ts';
import { StyleStack } from './render.ts';

/** Softcode that evaluates to a given text, spaces and colours included. */

/** Evaluation keeps a lone space between words, so only every other one needs to be `%b`. */
function spaces(count: number, isFirst: boolean, isLast: boolean): string {
  if (count >= 5) return `[space(${count})]`;
  const lead = isFirst && !(isLast && count === 1) ? '%b' : '';
  const between = count - (lead ? 1 : 0) - (isLast ? 1 : 0);
  return lead + ' %b'.repeat(between >> 1) + ' '.repeat(between % 2) + (isLast ? '%b' : '');
}

const SPECIAL = / {2,}|^ | $|\x07{1,5}|[\n\t()[\]{}$^%,;\\]/g;

function quote(run: string): string {
  let result = '';
  let copied = 0;
  for (let match = SPECIAL.exec(run); match; match = SPECIAL.exec(run)) {
    const [found] = match;
    result += run.slice(copied, match.index);
    copied = match.index + found.length;
    if (found[0] === ' ') result += spaces(found.length, match.index === 0, copied === run.length);
    else if (found[0] === '\x07') result += `[beep(${found.length})]`;
    else result += found === '\n' ? '%r' : found === '\t' ? '%t' : `\\${found}`;
  }
  return result + run.slice(copied);
}

const endTag = (name: string | undefined): string => (name === undefined ? '' : `[endtag(${name})]`);

/** `open` holds the names of the tags that have not been closed. */
function htmlCalls(tags: string, open: string[]): string {
  if (!tags.includes('\x02p')) return '';
  let calls = '';
  for (const [, slash, name, attributes] of tags.matchAll(/\x02p(\/?)([^\s\x03]+)([^\x03]*)/g)) {
    const pairs = [...attributes.matchAll(/ ([^=]*)=(?:"([^"]*)"|(\S*))/g)];
    const rest = pairs.map(([, key, quoted, bare]) => `,${key}="${quoted ?? bare}"`).join('');
    if (!slash) open.push(name);
    calls += slash ? endTag(open.pop()) : `[tag(${name}${rest})]`;
  }
  return calls;
}

export function decompose(text: string): string {
  const stack = new StyleStack();
  const open: string[] = [];
  let isInColor = false;
  const hasEscapes = text.includes(ESCAPE);
  let code = '';
  for (let at = 0; at < text.length; ) {
    const start = nextTag(text, at, hasEscapes);
    code += quote(text.slice(at, start));
    for (at = start; at < text.length && (text[at] === TAG_START || text[at] === ESCAPE); ) at = skipTag(text, at);
    const tags = text.slice(start, at);
    const before = stack.current;
    stack.follow(tags);
    code += htmlCalls(tags, open);
    if (sameStyle(before, stack.current)) continue;
    if (isInColor) code += ')]';
    const codes = showCodes(stack.current);
    isInColor = codes !== '';
    if (isInColor) code += `[ansi(${codes},`;
  }
  return code + (isInColor ? ')]' : '') + open.reverse().map(endTag).join('');
}
