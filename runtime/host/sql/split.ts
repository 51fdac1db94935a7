/** Splits SQLite's SQL into statements, since its libraries for Node take one at a time. */

export interface Parsed {
  /** Joined, they are the SQL. Every parameter is a plain `?`. */
  readonly tokens: readonly string[];
  readonly sql: string;
  /** For each parameter, the position of its value. */
  readonly positions: readonly number[];
}

/** A doubled quote inside a quoted token shows as two tokens with nothing between. */
const TOKEN =
  /[\s\ufeff]+|--[^\n]*|\/\*.*?(?:\*\/|$)|'[^']*'?|"[^"]*"?|`[^`]*`?|\[[^\]]*\]?|\?\d*|[:@]?[\w$\x80-\uffff]+|./gs;
export const BLANK = /^([\s\ufeff]|--|\/\*)/;
const PARAMETER = /^(\?|[:@$].)/;

function tokenise(sql: string): string[] {
  const tokens: string[] = [];
  for (const [token] of sql.matchAll(TOKEN)) {
    const continues = `'"\``.includes(token[0]) && tokens.at(-1)?.[0] === token[0];
    tokens.push(continues ? tokens.pop() + token : token);
  }
  return tokens;
}

/** The body of a trigger holds semicolons of its own, up to `; END`. */
function isComplete(words: string[]): boolean {
  const isTrigger = /^(EXPLAIN (QUERY PLAN )?)?CREATE (TEMP(ORARY)? )?TRIGGER /.test(words.slice(0, 7).join(' '));
  return !isTrigger || (words.at(-2) === ';' && words.at(-1) === 'END');
}

function* split(sql: string): Generator<string[]> {
  let tokens: string[] = [];
  let words: string[] = [];
  for (const token of tokenise(sql)) {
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
function numberParameters(tokens: string[]): Parsed {
  const named = new Map<string, number>();
  const positions: number[] = [];
  let highest = 0;
  const plain = tokens.map((token) => {
    if (!PARAMETER.test(token)) return token;
    const number = token[0] === '?' ? Number(token.slice(1) || highest + 1) : (named.get(token) ?? highest + 1);
    named.set(token, number);
    highest = Math.max(highest, number);
    positions.push(number - 1);
    return '?';
  });
  return { tokens: plain, sql: plain.join(''), positions };
}

export const splitStatements = (sql: string): Parsed[] => Array.from(split(sql), numberParameters);
