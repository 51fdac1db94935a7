/** Splits SQLite's SQL into statements, since its libraries for Node take one at a time. */

export interface Parsed {
  /** Joined, they are the SQL. Every parameter is a plain `?`. */
  readonly tokens: readonly string[];
  readonly sql: string;
  /** For each parameter, the position of its value. */
  readonly positions: readonly number[];
}

const TOKEN =
  /[\s\ufeff]+|--[^\n]*|\/\*.*?(?:\*\/|$)|'[^']*'?|"[^"]*"?|`[^`]*`?|\[[^\]]*\]?|\?\d*|[:@]?[\w$\x80-\uffff]+|./gs;
export const BLANK = /^([\s\ufeff]|--|\/\*)/;
const PARAMETER = /^(\?|[:@$].)/;

/** `TOKEN` finds a doubled quote inside a quoted token as two tokens with nothing between, which are joined here. */
function* tokensOf(sql: string, onToken: () => void): Generator<string> {
  let start = 0;
  for (const { 0: piece, index } of sql.matchAll(TOKEN)) {
    onToken();
    const end = index + piece.length;
    if (`'"\``.includes(piece[0]) && sql[end] === piece[0]) continue;
    yield sql.slice(start, end);
    start = end;
  }
}

/** The body of a trigger holds semicolons of its own, up to `; END`. */
function isComplete(words: string[]): boolean {
  const isTrigger = /^(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP(ORARY)? )?TRIGGER /.test(words.slice(0, 7).join(' '));
  return !isTrigger || (words.at(-2) === ';' && words.at(-1) === 'END');
}

function* split(sql: string, onToken: () => void): Generator<string[]> {
  let tokens: string[] = [];
  let words: string[] = [];
  for (const token of tokensOf(sql, onToken)) {
    if (token === ';' && isComplete(words)) {
      if (words.length > 0) yield tokens;
      [tokens, words] = [[], []];
    } else if (!BLANK.test(token)) {
      tokens.push(token);
      words.push(token.toUpperCase());
    } else if (tokens.length > 0) {
      tokens.push(token);
    }
  }
  if (words.length > 0) yield tokens;
}

/** Numbers the parameters as SQLite does. */
function numberParameters(tokens: string[], onToken: () => void): Parsed {
  const named = new Map<string, number>();
  const positions: number[] = [];
  let highest = 0;
  const plain = tokens.map((token) => {
    onToken();
    if (!PARAMETER.test(token)) return token;
    const number = token[0] === '?' ? Number(token.slice(1) || highest + 1) : (named.get(token) ?? highest + 1);
    named.set(token, number);
    highest = Math.max(highest, number);
    positions.push(number - 1);
    return '?';
  });
  return { tokens: plain, sql: plain.join(''), positions };
}

/** `onToken` is called as the work goes on, and may throw to end it. */
export function splitStatements(sql: string, onToken = (): void => {}): Parsed[] {
  return Array.from(split(sql, onToken), (tokens) => numberParameters(tokens, onToken));
}
