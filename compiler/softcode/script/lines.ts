/** The lines of a `.mush` file, sorted into code, comments and the dashes that end commands. */

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly kind: 'code' | 'quoted' | 'dash' | 'comment' | 'blank';
  /** How many blanks come before `text`. */
  readonly indent: number;
  /** With its trailing blanks, which count when another line follows. */
  readonly text: string;
}

/** `#12 look` forces an object, and a formatter's directives must not be passed over in silence. */
const MARGIN_COMMENT = /^#(?!-?\d|(?:include|define|ascii|ifdef)\b)/;
const BLOCK_COMMENTS = [
  ['/*', '*/'],
  ['/@@', '@@/'],
];

function kindOf(text: string, indent: number): Line['kind'] {
  if (text === '') return 'blank';
  // An indented `@@(` is a call of the function of that name.
  if (text.startsWith('@@')) return indent > 0 && text[2] === '(' ? 'code' : 'comment';
  if (/^\/\/(?:\s|$)/.test(text)) return 'comment';
  if (indent > 0) return 'code';
  if (MARGIN_COMMENT.test(text)) return 'comment';
  if (text[0] === '>') return 'quoted';
  return text.trimEnd() === '-' ? 'dash' : 'code';
}

/** The index of the line that closes a block comment which starts at `first`, or -1. */
function endOfComment(texts: readonly string[], first: number, unclosed: Set<string>): number {
  const start = texts[first].trimStart();
  const closer = BLOCK_COMMENTS.find(([opener]) => start.startsWith(opener))?.[1];
  if (closer === undefined || unclosed.has(closer)) return -1;
  for (let index = first; index < texts.length; index++) {
    if (texts[index].includes(closer)) return texts[index].trimEnd().endsWith(closer) ? index : -1;
  }
  unclosed.add(closer);
  return -1;
}

export function linesOf(source: string): Line[] {
  const texts = source.split(/\r?\n/);
  const unclosed = new Set<string>();
  let commentEnd = -1;
  return texts.map((whole, index) => {
    const text = whole.trimStart();
    const indent = whole.length - text.length;
    if (index > commentEnd && text[0] === '/') commentEnd = endOfComment(texts, index, unclosed);
    return { number: index + 1, kind: index <= commentEnd ? 'comment' : kindOf(text, indent), indent, text };
  });
}
