/** Gives statements their values, and keeps each away from files outside the files folder. */
import { isAbsolute, relative, resolve } from 'node:path';
import { LRUCache } from 'lru-cache';
import { BLANK, type Parsed, splitStatements } from '../../../host/sql/split.ts';
import type { Binding, Statement } from '../../../host/sql/sqlite-program.ts';
import { fromByteString, pace, toByteString } from '../../values/index.ts';
import { pacePath } from '../files/access.ts';
import { confine } from '../files/confinement.ts';

/** Its message is the builtin's result, as SQLite's own are. */
export class SqlRefusal extends Error {}

/** A statement that begins so can reach no other file. */
const ORDINARY = /^(?:select|insert|update|delete|replace) /i;

/** Anything else is refused here, so that nothing that this file misreads can hide an `ATTACH`. */
const OPENERS = new Set(
  'ALTER ANALYZE ATTACH BEGIN COMMIT CREATE DELETE DETACH DROP END EXPLAIN INSERT PRAGMA REINDEX RELEASE REPLACE ROLLBACK SAVEPOINT SELECT UPDATE VACUUM VALUES WITH'.split(
    ' ',
  ),
);

/** What one token costs, in the elements that `pace` counts. */
const TOKEN_WORK = 16;
const TOKEN_BYTES = 48;

let parsedTexts: LRUCache<string, Parsed[]> | undefined;

function parse(text: string): readonly Parsed[] {
  // A statement with its values written in is seldom seen twice, and most often needs no splitting.
  if (ORDINARY.test(text) && !/[;?:@$\x80-\uffff]/.test(text)) return [{ tokens: [], sql: text, positions: [] }];
  parsedTexts ??= new LRUCache({ max: 200, maxSize: 1 << 18, sizeCalculation: (_parsed, key) => key.length + 1 });
  const sql = fromByteString(text);
  let parsed = parsedTexts.get(sql);
  if (parsed === undefined) {
    parsed = splitStatements(sql, () => pace(TOKEN_WORK));
    parsedTexts.set(sql, parsed);
  }
  return parsed;
}

/** The path of a database under the files folder, or null. */
export function databasePath(folder: string, name: string): string | null {
  pacePath(name);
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
function confined(parsed: Parsed, bindings: Binding[], folder: string): Statement {
  pace(parsed.tokens.length * TOKEN_WORK, parsed.tokens.length * TOKEN_BYTES);
  const tokens = parsed.tokens.filter((token) => !BLANK.test(token));
  const words = tokens.map((token) => token.toUpperCase());
  if (!OPENERS.has(words[0])) throw new SqlRefusal(`near "${tokens[0]}": syntax error`);
  if (words.includes('PRAGMA') && words.some((word) => word.includes('_STORE_DIRECTORY')))
    throw new SqlRefusal('not authorized');
  const attaches = words[0] === 'ATTACH';
  if (!attaches && !(words[0] === 'VACUUM' && words.includes('INTO'))) return [parsed.sql, ...bindings];
  const at = attaches ? (words[1] === 'DATABASE' ? 2 : 1) : words.indexOf('INTO') + 1;
  const standsAlone = words[at + 1] === (attaches ? 'AS' : undefined);
  const isParameter = tokens[at] === '?';
  const path = confinedTarget(folder, !standsAlone ? null : isParameter ? bindings[0] : unquoted(tokens[at]));
  return [tokens.with(at, '?').join(' '), path, ...bindings.slice(Number(isParameter))];
}

/** Gives each statement to `take`, until one that may not run, for which it throws `SqlRefusal`. */
export function eachStatement(
  text: string,
  values: readonly Binding[] | undefined,
  folder: string,
  take: (statement: Statement) => void,
): void {
  for (const parsed of parse(text)) {
    // A parameter without a value is NULL.
    const bindings = parsed.positions.map((position) => values?.[position] ?? null);
    take(ORDINARY.test(parsed.sql) ? [parsed.sql, ...bindings] : confined(parsed, bindings, folder));
    // `sqlite_execute`, which is what gives values, runs only the first statement.
    if (values !== undefined) return;
  }
}
