/** How a verb's code sits between its heading and `endverb`. */

/** The line that ends the code. */
export const END_LINE = /^[ \t]*endverb[ \t]*(?:\/\/.*)?$/i;

/** A line that shows that the `endverb` was left out. */
export const OUTSIDE_LINE = /^[ \t]*(?:endobject[ \t]*$|verb[ \t].*\)[ \t]*owner[ \t]*:[ \t]*[#\w-]+[ \t]+flags\b)/i;

/** Removes the indentation that all lines share. A line of blanks alone does not count. */
export function removeMargin(lines: readonly string[]): { source: string; margin: number } {
  let margin = Number.POSITIVE_INFINITY;
  for (const line of lines) {
    const indent = line.search(/[^ \t]/);
    if (indent >= 0 && indent < margin) margin = indent;
  }
  if (!Number.isFinite(margin)) return { source: lines.map(() => '').join('\n'), margin: 0 };
  return { source: lines.map((line) => line.slice(margin)).join('\n'), margin };
}

/** Drops a UTF-8 byte-order mark, and the carriage returns of line ends. */
export function cleanText(text: string): string {
  return text.replace(/^(?:\xef\xbb\xbf|\ufeff)/, '').replaceAll('\r\n', '\n');
}
