/**
 * PennMUSH splices `##`, `#@` and `#$` into a body as text and then parses it. When the spliced text has nothing
 * that the parser cares about, the parse is the same whatever it is. So a body is parsed once with a hole, one
 * private-use character, in place of each token.
 */
const FIRST_HOLE = 0xe000;
const MOST_HOLES = 0x800;
const FIRST_PARAMETER = FIRST_HOLE + MOST_HOLES;
export const MOST_PARAMETERS = 0x800;
const HOLE = /([\ue000-\uefff])/;

/** The first character after one of these is read as part of it; an escaped space is trimmed only after a plain one. */
const FRAGILE = /(?:[%\\$#]|%[qvwxi$])[\ue000-\ue7ff]|[%\\] /i;

/** Words with single spaces between them, dbrefs and whole colour tags. */
const INERT = /^(?! )(?:[^%{}[\]()\\,>$#\x02\x1b ]|#(?=[\d-])| (?=[^ ])|\x02c[\w/+#!]+\x03)+$/;

/** Longer text could push the end of the body out of the buffer. */
const LONGEST_INERT = 512;

export const LOOP_TOKENS = ['##', '#@'] as const;
export const SWITCH_TOKENS = ['#$'] as const;

export const hasHoles = (text: string): boolean => HOLE.test(text);

/** Text and holes in turn, starting and ending with text. */
export const splitHoles = (text: string): string[] => (hasHoles(text) ? text.split(HOLE) : [text]);

/** The holes of a skeleton, which are numbered. */
export const parameterHole = (index: number): string => String.fromCharCode(FIRST_PARAMETER + index);

/** Negative for the hole of a token. */
export const parameterIndex = (hole: string): number => hole.charCodeAt(0) - FIRST_PARAMETER;

/** Whether `text` can stand in a hole. */
export const isInert = (text: string): boolean => text.length <= LONGEST_INERT && INERT.test(text);

/** What the code of an action list requires of the text in its holes: `word` if a space would change a command. */
export type Filling = 'word' | 'words';

/** These end a command or one side of it, or are taken out of a line before it is read. */
const DIVIDES_LIST = /[;=\0-\x1f]/;

/** Whether `text` can stand in a hole of an action list. */
export const fillsList = (text: string, filling: Filling): boolean =>
  isInert(text) && !DIVIDES_LIST.test(text) && (filling === 'words' || !text.includes(' '));

/** How long the first `length` characters of `text` were in the source, where each token took two. */
export function widthOf(text: string, length: number): number {
  if (length === 0 || !hasHoles(text)) return length;
  let width = length;
  for (let at = 0; at < length; at++) {
    const code = text.charCodeAt(at);
    if (code >= FIRST_HOLE && code < FIRST_PARAMETER) width++;
  }
  return width;
}

/** Replaces each token, left to right, with what `fill` gives for it. */
export function spliceTokens(source: string, tokens: readonly string[], fill: (token: string) => string): string {
  let spliced = '';
  let copied = 0;
  for (let at = source.indexOf('#'); at >= 0; at = source.indexOf('#', Math.max(at + 1, copied))) {
    const next = source[at + 1];
    if (next !== '#' && next !== '@' && next !== '$') continue;
    const token = tokens.find((each) => each[1] === next);
    if (token === undefined) continue;
    spliced += source.slice(copied, at) + fill(token);
    copied = at + 2;
  }
  return spliced + source.slice(copied);
}

/** Hands out the holes of one piece of source. */
export class HoleSupply {
  private used = 0;

  /** `source` with holes for its tokens, or undefined if even inert text could change how it parses. */
  punch(source: string, tokens: readonly string[]): { source: string; holes: Map<string, string> } | undefined {
    const holes = new Map<string, string>();
    const punched = spliceTokens(source, tokens, (token) => {
      if (!holes.has(token)) holes.set(token, String.fromCharCode(FIRST_HOLE + this.used++));
      return holes.get(token) as string;
    });
    return holes.size > 0 && (this.used > MOST_HOLES || FRAGILE.test(punched)) ? undefined : { source: punched, holes };
  }
}

/** From the holes to a plane in which Unicode has no characters. */
const SET_ASIDE = 0xd0000;

/** A source's own private-use characters must not be mistaken for holes, so they are set aside while it is compiled. */
export const withoutHoles = (source: string): string =>
  hasHoles(source)
    ? source.replace(/[\ue000-\uefff]/g, (own) => String.fromCodePoint(own.charCodeAt(0) + SET_ASIDE))
    : source;

/** Undoes `withoutHoles`. */
export const asGiven = (text: string): string =>
  text.replace(/[\u{de000}-\u{defff}]/gu, (aside) => String.fromCharCode((aside.codePointAt(0) as number) - SET_ASIDE));
