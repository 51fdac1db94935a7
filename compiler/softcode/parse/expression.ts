/** Reads softcode as PennMUSH does while evaluating it, and records what it would have done. */

import { append, appendText, commaWarning, constantText, type Expression, textOf } from '../ast.ts';
import { widthOf } from '../holes.ts';
import { Mode } from '../modes.ts';
import { parseCall } from './call.ts';
import { skipMarkup } from './scan.ts';
import type { ParseState } from './state.ts';
import { parseDollar, parsePercent } from './substitution.ts';

const CALL_LIMIT = '#-1 CALL LIMIT EXCEEDED';
const SPECIAL = new Uint8Array(256);
for (const char of '%{[(\\ }>]),$\x02\x1b') SPECIAL[char.charCodeAt(0)] = 1;

/** Whether `source` evaluates to itself in every mode. */
export const isPlainText = (source: string): boolean => !/[%{[(\\$]|^ | $| {2}/.test(source);

export class Parser {
  at = 0;

  constructor(
    readonly source: string,
    readonly state: ParseState,
    /** Where `source` starts in the whole text. */
    readonly offset = 0,
    public depth = 0,
    readonly recursion = 0,
    /** Once the call limit is passed, nothing opens any more. */
    public overflowed = false,
  ) {}

  get next(): string {
    return this.source.charAt(this.at);
  }

  /** Steps over `char` if it is next. */
  eat(char: string): boolean {
    if (this.next !== char) return false;
    this.at++;
    return true;
  }

  /** Where the character at `at` is in the whole text. */
  place(at: number): number {
    return this.offset + widthOf(this.source, at);
  }

  report(at: number, code: string, message: string): void {
    this.state.options.report?.(this.place(at), code, message);
  }

  /**
   * Parses up to the first character of `stops` that belongs to no inner expression. `lastOf` names the function whose
   * last argument this is, if that takes commas in with a warning.
   */
  expression(mode: number, stops: string, lastOf?: string): Expression {
    if (mode & Mode.compress) this.skipSpaces();
    if (this.overflowed) return textOf(CALL_LIMIT);
    const { state } = this;
    const start = this.at;
    state.depth = Math.max(state.depth, ++this.depth);
    this.overflowed = this.depth > state.depthLeft;
    const passesLimit = this.overflowed;
    const parts = this.parts(this.next === '{' ? mode : mode & ~Mode.commandBraces, stops, lastOf);
    this.depth--;
    if (passesLimit) parts.unshift({ kind: 'overflow' });
    if (!state.options.trace || !(mode & Mode.evaluate)) return parts;
    const read = this.source.slice(start, this.at);
    const source = mode & Mode.compress ? read.replace(/ +$/, '') : read;
    return constantText(parts) === source ? parts : [{ kind: 'traced', source, body: parts }];
  }

  /** After an opening parenthesis that calls nothing: its contents, and both parentheses. */
  parenthesized(mode: number): Expression {
    const parts = textOf(this.eat(' ') ? '( ' : '(');
    append(parts, this.expression(mode, ')'));
    const keepsSpace = mode & Mode.compress && this.source[this.at - 1] === ' ';
    if (this.eat(')')) appendText(parts, keepsSpace ? ' )' : ')');
    return parts;
  }

  private parts(mode: number, stops: string, lastOf: string | undefined): Expression {
    const { source } = this;
    let parts: Expression = [];
    let sawSpace = false;
    let sawComma = false;
    for (;;) {
      const from = this.at;
      while (this.at < source.length && SPECIAL[source.charCodeAt(this.at)] !== 1) this.at++;
      appendText(parts, source.slice(from, this.at));
      const char = this.next;
      if (char === '' || stops.includes(char)) break;
      const start = this.at++;
      if (char === ' ') {
        sawSpace = true;
        this.skipSpaces();
        appendText(parts, mode & Mode.compress ? ' ' : source.slice(start, this.at));
      } else if (char === '\x02' || char === '\x1b') {
        this.at = skipMarkup(source, start);
        appendText(parts, source.slice(start, this.at));
      } else if (char === '$') {
        append(parts, parseDollar(this, mode));
      } else if (this.overflowed && '{[('.includes(char)) {
        // Dropped.
      } else if (char === '(' && mode & Mode.evaluate && mode & Mode.functionCheck) {
        parts = parseCall(this, parts, mode);
        mode &= ~(Mode.functionCheck | Mode.builtinOnly);
      } else if (char === '(') {
        append(parts, this.parenthesized(mode & ~Mode.stripBraces));
      } else if (mode & Mode.literal) {
        appendText(parts, char);
      } else if (char === '%') {
        append(parts, parsePercent(this, mode));
      } else if (char === '\\') {
        appendText(parts, (mode & Mode.evaluate ? '' : '\\') + this.take());
      } else if (char === '{') {
        append(parts, this.braces(mode));
        mode &= ~Mode.commandBraces;
      } else if (char === '[') {
        append(parts, this.brackets(mode));
      } else {
        if (char === ',' && lastOf && !sawComma) parts.push(commaWarning(lastOf));
        sawComma ||= char === ',';
        if (char === ']' && mode & Mode.evaluate) this.report(start, 'unbalanced-bracket', 'this ] closes nothing');
        appendText(parts, char);
      }
    }
    if (mode & Mode.compress && sawSpace && source[this.at - 1] === ' ') dropLastSpace(parts);
    return parts;
  }

  /** The next character, whatever it is; empty at the end. */
  take(): string {
    const start = this.at;
    if (start < this.source.length) this.at += (this.source.codePointAt(start) as number) > 0xffff ? 2 : 1;
    return this.source.slice(start, this.at);
  }

  private skipSpaces(): void {
    while (this.next === ' ') this.at++;
  }

  private braces(mode: number): Expression {
    const inner = mode & ~(mode & Mode.commandBraces ? Mode.commandBraces : Mode.stripBraces | Mode.functionCheck);
    return this.group('{}', inner, !(mode & (Mode.stripBraces | Mode.commandBraces)));
  }

  private brackets(mode: number): Expression {
    if (mode & Mode.evaluate) return this.group('[]', mode | Mode.functionCheck | Mode.mandatory, false);
    return this.group('[]', mode & ~Mode.stripBraces, true);
  }

  private group(pair: string, mode: number, keepsPair: boolean): Expression {
    const opening = this.at - 1;
    const parts = textOf(keepsPair ? pair[0] : '');
    append(parts, this.expression(mode, pair[1]));
    if (this.eat(pair[1])) appendText(parts, keepsPair ? pair[1] : '');
    else if (mode & Mode.evaluate) this.report(opening, 'unbalanced-bracket', `this ${pair[0]} is never closed`);
    return parts;
  }
}

function dropLastSpace(parts: Expression): void {
  const last = parts.at(-1);
  if (last?.kind !== 'text' || !last.text.endsWith(' ')) return;
  parts.pop();
  appendText(parts, last.text.slice(0, -1));
  if (parts.length > 1) parts.push({ kind: 'trimmed' });
}
