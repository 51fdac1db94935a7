/** Some of PennMUSH's JSON actions are SQLite's, which also reads JSON5. */

/** A string, a comment, a bare key, a number, or any other word. */
const TOKEN = new RegExp(
  [
    /("(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*')/,
    /(\/\/[^\n]*|\/\*.*?\*\/)/,
    /([a-z_$][\w$]*)(?=\s*:)/,
    /([+-]?(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?|infinity|nan))/,
    /[a-z_$][\w$]*/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gis',
);
const STRING_OR_LAST_COMMA = /("(?:[^"\\]|\\.)*")|(?<=[^\s[{,]\s*),(?=\s*[\]}])/gs;

const ESCAPES = new Map([
  ['"', '\\"'],
  ["\\'", "'"],
  ['\\v', '\\u000b'],
  ['\\0', '\\u0000'],
  ['\\x', '\\u00'],
  ['\\\n', ''],
]);

function standardString(source: string): string {
  return `"${source.slice(1, -1).replace(/\\.|"/gs, (piece) => ESCAPES.get(piece) ?? piece)}"`;
}

function standardNumber(source: string): string {
  const sign = source[0] === '-' ? '-' : '';
  const size = source.replace(/^[+-]/, '');
  if (/^nan/i.test(size)) return 'null';
  if (/^inf/i.test(size)) return `${sign}9e999`;
  if (/^0x/i.test(size)) return sign + BigInt(size);
  return sign + size.replace(/^\./, '0.').replace(/\.(?!\d)/, '.0');
}

/** JSON5 rewritten as JSON. What is neither is left for the parser to refuse. */
export function fromJson5(text: string): string {
  const respelled = text.replace(TOKEN, (token, string, comment, key, number) => {
    if (string) return standardString(string);
    if (number) return standardNumber(number);
    return comment ? ' ' : key ? `"${key}"` : token;
  });
  return respelled.replace(STRING_OR_LAST_COMMA, '$1');
}
