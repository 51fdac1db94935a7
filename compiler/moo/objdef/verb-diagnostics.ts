/** Turns what the parser says of a verb's code into what a reader of its file needs. */
import type { Diagnostic } from '../../emit/diagnostics.ts';
import { RESERVED_WORDS } from '../parse/tokens.ts';
import type { WrittenCode } from './description.ts';
import { moorExtension } from './scanner.ts';

const LINE_COMMENT =
  "`//' comments belong to the extended dialect; add `dialect: extended' to the verb's heading, or write /* */";

/** How mooR's additions to the language look, on a line that we have failed to parse. */
const SYNTAX: readonly [feature: string, pattern: RegExp][] = [
  ["declarations with `let', `const' and `global'", /\b(?:let|const|global)\s+[\w{]/i],
  ["`fn' functions", /\bfn\b\s*[\w(]|\bendfn\b/i],
  ["`begin' blocks", /^\s*begin\s*$/i],
  ['lambdas', /\}\s*=>/],
  ['comprehensions', /\S\s+for\s+\w+\s+in\b/i],
  ['flyweights', /[=(,{]\s*<|\breturn\s*</i],
  ['symbols', /(?:^|[\s(,{[=])'[a-z_]/i],
  ['binary literals', /\bb"/],
  ["logical shifts with `>>>'", />>>/],
  ['errors with a message', /\bE_\w+\(/i],
  ["`return' expressions", /[&|?]\s*return\b/i],
  ['numbers with underscores', /\b\d+_\d/],
];

/** The one message that names a second line. */
const BLOCK_START = /(?<=\(the block starts on line )\d+(?=\)$)/;

/** These parse, as variables that are never set. */
const NAMES = /\b(?:(TYPE_(?:INT|NUM|FLOAT|STR|ERR|OBJ|LIST|MAP|BOOL|FLYWEIGHT|BINARY|LAMBDA|SYM))|E_[A-Z_]+)\b/g;

/** Keeps every column where it was. */
function blankStrings(line: string): string {
  return line.replace(/\\./g, '  ').replace(/"[^"]*"/g, (text) => `"${' '.repeat(text.length - 2)}"`);
}

function extensionNames(lines: string[]): Diagnostic[] {
  const found: Diagnostic[] = [];
  const seen = new Set<string>();
  for (const [index, line] of lines.entries()) {
    for (const { 0: name, 1: isType, index: offset } of line.matchAll(NAMES)) {
      if (seen.has(name) || RESERVED_WORDS.has(name.toLowerCase()) || /[.:$]/.test(line.charAt(offset - 1))) continue;
      seen.add(name);
      if (/^\s*=[^=>]/.test(line.slice(offset + name.length))) continue;
      const feature = isType
        ? `type constants such as ${name} (write ${name.slice(5)})`
        : `custom errors such as ${name}`;
      found.push({ severity: 'warning', ...moorExtension(feature), line: index + 1, column: offset + 1 });
    }
  }
  return found;
}

/** Moves diagnostics of a verb's `source` to their places in its file, and names the extensions of mooR's behind them. */
export function diagnosticsInFile(verb: WrittenCode, diagnostics: readonly Diagnostic[]): Diagnostic[] {
  let explained = diagnostics;
  if (verb.dialect === 'classic') {
    const lines = (verb.source ?? '').split('\n').map(blankStrings);
    explained = diagnostics.map((diagnostic) => {
      if (diagnostic.code !== 'syntax-error') return diagnostic;
      const slashes = (lines[diagnostic.line - 1] ?? '').indexOf('//') + 1;
      if (slashes > 0 && slashes <= diagnostic.column) return { ...diagnostic, column: slashes, message: LINE_COMMENT };
      // A word that starts a block is taken for a variable, so the fault shows only on the next line.
      const suspects = [
        lines[diagnostic.line - 1] ?? '',
        lines[diagnostic.line - 2]?.match(/^\s*begin\s*$/i)?.[0] ?? '',
      ];
      const feature = SYNTAX.find(([, pattern]) => suspects.some((line) => pattern.test(line)))?.[0];
      return feature ? { ...diagnostic, ...moorExtension(feature) } : diagnostic;
    });
    const named = extensionNames(lines);
    const isNamed = ({ code, line, column }: Diagnostic): boolean =>
      code === 'unset-variable' && named.some((other) => other.line === line && other.column === column);
    explained = explained.filter((diagnostic) => !isNamed(diagnostic)).concat(named);
  }
  const { lineOffset = 0 } = verb;
  return explained.map(({ severity, code, message, line, column }) => ({
    severity,
    code,
    message: message.replace(BLOCK_START, (start) => `${Number(start) + lineOffset}`),
    line: line + lineOffset,
    column: column + (verb.columnOffset ?? 0),
  }));
}
