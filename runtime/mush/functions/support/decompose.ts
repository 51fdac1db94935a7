import { sameStyle, showCodes } from '../../values/ansi-codes.ts';
import { StyleStack } from '../../values/render.ts';

/** Softcode that evaluates to a given text, spaces and colours included. */

/** Evaluation keeps a lone space between words, so only every other one needs to be `%b`. */
function spaces(count: number, isFirst: boolean, isLast: boolean): string {
  if (count >= 5) return `[space(${count})]`;
  const lead = isFirst && !(isLast && count === 1) ? '%b' : '';
  const between = count - (lead ? 1 : 0) - (isLast ? 1 : 0);
  return lead + ' %b'.repeat(between >> 1) + ' '.repeat(between % 2) + (isLast ? '%b' : '');
}

function quote(run: string): string {
  return run.replace(/ {2,}|^ | $|\x07{1,5}|[\n\t()[\]{}$^%,;\\]/g, (found, at: number) => {
    if (found[0] === ' ') return spaces(found.length, at === 0, at + found.length === run.length);
    if (found[0] === '\x07') return `[beep(${found.length})]`;
    return found === '\n' ? '%r' : found === '\t' ? '%t' : `\\${found}`;
  });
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
  const code = text.replace(/((?:\x02[^\x03]*\x03?|\x1b[^m]*m?)+)|[^\x02\x1b]+/g, (run, tags?: string) => {
    if (!tags) return quote(run);
    const before = stack.current;
    stack.follow(tags);
    if (sameStyle(before, stack.current)) return htmlCalls(tags, open);
    const closing = isInColor ? ')]' : '';
    const codes = showCodes(stack.current);
    isInColor = codes !== '';
    return htmlCalls(tags, open) + closing + (isInColor ? `[ansi(${codes},` : '');
  });
  return code + (isInColor ? ')]' : '') + open.reverse().map(endTag).join('');
}
