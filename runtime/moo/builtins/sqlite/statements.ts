/** Splits SQL into statements, and keeps each away from files outside the files folder. */
import { isAbsolute, relative, resolve } from 'node:path';
import { fromByteString, toByteString } from '../../values/index.ts';
import { confine } from '../files/confinement.ts';

/** A value for a `?`. */
export type Binding = null | bigint | number | string | Uint8Array;

export interface Statement {
  /** Joined, they are the SQL. Every parameter is a plain `?`. */
  readonly tokens: string[];
  readonly bindings: Binding[];
}

/** Its message is the builtin's result, as SQLite's own are. */
export class SqlRefusal extends Error {}

/** A doubled quote inside a quoted token shows as two tokens with nothing between. */
const TOKEN =
  /[\s\ufeff]+|--[^\n]*|\/\*.*?(?:\*\/|$)|'[^']*'?|"[^"]*"?|`[^`]*`?|\[[^\]]*\]?|\?\d*|[:@]?[\w$\x80-\uffff]+|./gs;
const BLANK = /^([\s\ufeff]|--|\/\*)/;
const PARAMETER = /^(\?|[:@$].)/;

/** Anything else is refused here, so that nothing that this file misreads can hide an `ATTACH`. */
const OPENERS = new Set(
  'ALTER ANALYZE ATTACH BEGIN COMMIT CREATE DELETE DETACH DROP END EXPLAIN INSERT PRAGMA REINDEX RELEASE REPLACE ROLLBACK SAVEPOINT SELECT UPDATE VACUUM VALUES WITH'.split(
    ' ',
  ),
);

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

/** Numbers the parameters as SQLite does. One without a value is NULL. */
function bind(tokens: string[], values: readonly Binding[]): Statement {
  const named = new Map<string, number>();
  const bindings: Binding[] = [];
  let highest = 0;
  const plain = tokens.map((token) => {
    if (!PARAMETER.test(token)) return token;
    const number = token[0] === '?' ? Number(token.slice(1) || highest + 1) : (named.get(token) ?? highest + 1);
    named.set(token, number);
    highest = Math.max(highest, number);
    bindings.push(values[number - 1] ?? null);
    return '?';
  });
  return { tokens: plain, bindings };
}

/** The path of a database under the files folder, or null. */
export function databasePath(folder: string, name: string): string | null {
  // better-sqlite3 trims the path, so the trimmed one must be the one that was checked.
  const path = confine(folder, toByteString(name.trimEnd()))?.toString();
  return path === undefined || path.includes('\ufffd') ? null : path;
}

/** On ToastStunt these paths count from the server's folder, so `files/a.db` and `a.db` both name the same file. */
function confinedTarget(folder: string, name: Binding): string {
  if (name === '' || name === ':memory:') return name;
  if (typeof name !== 'string') throw new SqlRefusal('the file must be named by a string or a parameter');
  const fromFolder = relative(folder, resolve(name));
  const isInside = !fromFolder.startsWith('..') && !isAbsolute(fromFolder);
  const path = isInside || !isAbsolute(name) ? databasePath(folder, isInside ? fromFolder : name) : null;
  if (path === null) throw new SqlRefusal(`unable to open database: ${name}`);
  return path;
}

function unquoted(token = ''): Binding {
  return /^(['"]).*\1$/s.test(token) ? token.slice(1, -1).replaceAll(token[0] + token[0], token[0]) : null;
}

/** `ATTACH` and `VACUUM INTO` get their file as a checked parameter. An expression could name any file. */
function confined(statement: Statement, folder: string): Statement {
  const tokens = statement.tokens.filter((token) => !BLANK.test(token));
  const words = tokens.map((token) => token.toUpperCase());
  if (!OPENERS.has(words[0])) throw new SqlRefusal(`near "${tokens[0]}": syntax error`);
  if (words.includes('PRAGMA') && words.some((word) => word.includes('_STORE_DIRECTORY')))
    throw new SqlRefusal('not authorized');
  const attaches = words[0] === 'ATTACH';
  if (!attaches && !(words[0] === 'VACUUM' && words.includes('INTO'))) return statement;
  const at = attaches ? (words[1] === 'DATABASE' ? 2 : 1) : words.indexOf('INTO') + 1;
  const standsAlone = words[at + 1] === (attaches ? 'AS' : undefined);
  const isParameter = tokens[at] === '?';
  const path = confinedTarget(folder, !standsAlone ? null : isParameter ? statement.bindings[0] : unquoted(tokens[at]));
  return {
    tokens: tokens.with(at, '?').flatMap((token) => [token, ' ']),
    bindings: [path, ...statement.bindings.slice(Number(isParameter))],
  };
}

/** Throws `SqlRefusal` on reaching a statement that may not run. */
export function* statementsOf(sql: string, values: readonly Binding[], folder: string): Generator<Statement> {
  for (const tokens of split(fromByteString(sql))) yield confined(bind(tokens, values), folder);
}
