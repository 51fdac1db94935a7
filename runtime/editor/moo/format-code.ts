/** Indents and spaces a verb's code as `@list` does. Its line breaks, comments and spellings stay. */
import { type Dialect, parse } from '../../../compiler/moo/parse/index.ts';
import { unparse } from '../../../compiler/moo/unparse.ts';
import { type Token, tokensOf } from './tokens.ts';

const setOf = (words: string): ReadonlySet<string> => new Set(words.split(' '));

const OPENERS = setOf('if for while until fork try');
const DIVIDERS = setOf('elseif else except finally');
const CLOSERS = setOf('endif endfor endwhile enduntil endfork endtry end');
const NAMING = setOf('while until fork except');
const VALUE_ENDS = setOf("name int float string object error any ) ] } ' $");
const TIGHT_BEFORE = setOf(", ; ) ] } ' . : ..");
const TIGHT_AFTER = setOf('( [ { ` @ ~ . : ..');
const PREFIXES = setOf('- + ! !! ?');
/** A line that starts with one of these goes on with the expression above it. */
const INFIXES = setOf('&& || ? | + - * / % ^ ** == != < <= > >= in !! => . : |. &. ^. << >>');

const STEP = '  ';

class Layout {
  /** Whether each token ends a value. After one, `-` and `^` are operators and `[` is an index. */
  private readonly endsValue: boolean[] = [];

  constructor(private readonly tokens: readonly Token[]) {
    const isHeading: boolean[] = [];
    for (const [index, { type }] of tokens.entries()) {
      const before = tokens[index - 1]?.type ?? '';
      if (type === '(' || type === '[') isHeading.push(this.startsHeading(index));
      const endsHeading = (type === ')' || type === ']') && isHeading.pop() === true;
      const isBound = type === '^' && !this.endsValue[index - 1];
      this.endsValue.push((VALUE_ENDS.has(type) && !endsHeading) || isBound || (before === '$' && type === 'name'));
    }
  }

  /** Whether a bracket opens what follows `if`, `while name`, `for x in` and the like. */
  private startsHeading(index: number): boolean {
    const [before, earlier] = [1, 2].map((back) => this.tokens[index - back]?.type ?? '');
    if (before === 'in') return [3, 5].some((back) => this.tokens[index - back]?.type === 'for');
    return before === 'if' || before === 'elseif' || NAMING.has(before) || (before === 'name' && NAMING.has(earlier));
  }

  gapBefore(index: number): string {
    const [before, { type }] = [this.tokens[index - 1].type, this.tokens[index]];
    if (TIGHT_BEFORE.has(type) || TIGHT_AFTER.has(before) || (before === '$' && type === 'name')) return '';
    if (PREFIXES.has(before) && !this.endsValue[index - 2]) return '';
    if (type === '(') return before === 'name' && !this.startsHeading(index) ? '' : this.callGap(index);
    return type === '[' && this.endsValue[index - 1] ? '' : ' ';
  }

  /** The arguments of `object:(name)(…)` follow the name at once. */
  private callGap(index: number): string {
    return this.tokens[index - 1].type === ')' && this.endsValue[index - 1] ? '' : ' ';
  }

  /** Whether a line that starts with this token is in the middle of an expression. */
  continuesAt(index: number): boolean {
    const before = this.tokens[index - 1]?.type ?? ';';
    const awaitsOperand = before === '=' || before === ',' || (INFIXES.has(before) && !this.endsValue[index - 1]);
    return awaitsOperand || (INFIXES.has(this.tokens[index].type) && this.endsValue[index - 1]);
  }
}

function laidOut(source: string, dialect: Dialect): string[] {
  const tokens = tokensOf(source, dialect);
  const layout = new Layout(tokens);
  let [index, blocks, isInComment] = [0, 0, false];
  /** For each open bracket, the indentation of the line that opened it. */
  const brackets: number[] = [];
  return source.split('\n').map((text, line) => {
    const first = tokens[index]?.line === line ? tokens[index] : undefined;
    let level = brackets.length > 0 ? (brackets.at(-1) as number) + 1 : blocks;
    if (first && (CLOSERS.has(first.type) || DIVIDERS.has(first.type) || ')]}'.includes(first.type))) level--;
    else if (first && brackets.length === 0 && layout.continuesAt(index)) level++;
    const startsInComment = isInComment;
    let [result, end] = ['', 0];
    const addGap = (gap: string, usual: string): void => {
      for (const [mark] of gap.matchAll(/\/\*|\*\/|\/\//g)) {
        if (mark === '//' && !isInComment) break;
        if (mark !== '//') isInComment = mark === '/*';
      }
      result += gap.trim() === '' ? usual : gap;
    };
    for (; tokens[index]?.line === line; index++) {
      const { type, column, spelling } = tokens[index];
      addGap(text.slice(end, column), end === 0 ? '' : layout.gapBefore(index));
      result += spelling;
      end = column + spelling.length;
      if (OPENERS.has(type)) blocks++;
      else if (CLOSERS.has(type)) blocks--;
      else if ('([{'.includes(type)) brackets.push(level);
      else if (')]}'.includes(type)) brackets.pop();
    }
    addGap(text.slice(end), '');
    if (startsInComment || result.trim() === '') return result.trimEnd();
    return STEP.repeat(Math.max(0, level)) + result.trim();
  });
}

function meaningOf(source: string, dialect: Dialect): string | undefined {
  const { program } = parse(source, { dialect, isBuiltin: () => true });
  return program ? unparse(program).join('\n') : undefined;
}

/** A line for each of the code's. Undefined if it does not parse. */
export function formatCode(source: string, dialect: Dialect): string[] | undefined {
  const meaning = meaningOf(source, dialect);
  const lines = meaning === undefined ? undefined : laidOut(source, dialect);
  return lines && meaningOf(lines.join('\n'), dialect) === meaning ? lines : undefined;
}
