/** A SQLite file as a game's database. */
import { splitStatements } from '../../../host/sql/split.ts';
import { startSqliteEngine } from '../../../host/sql/sqlite-engine.ts';
import type { Statement } from '../../../host/sql/sqlite-program.ts';
import { matchWholeText } from '../../../host/sql/sqlite-regexp.ts';
import { findSqlite, SQLITE_NEEDS } from '../../../host/sqlite/library.ts';
import { filePath } from '../../world/config.ts';
import type { Platform } from './link.ts';

const MOST_FILE_BYTES = 1 << 30;
const COMMENTS = /--[^\n]*|\/\*.*?(?:\*\/|$)/gs;
const anyOf = (words: string): string => `(?:${words.trim().split(/\s+/).join('|')})\\b`;
const STATEMENTS = anyOf(`select values with insert replace update delete create drop alter
  begin commit end rollback savepoint release analyze reindex`);
const PRAGMAS = anyOf(`table_x?info table_list index_(?:list|x?info) foreign_key(?:s|_list|_check)
  defer_foreign_keys user_version application_id (?:integrity|quick)_check journal_mode synchronous
  wal_checkpoint optimize encoding page_count freelist_count case_sensitive_like recursive_triggers`);
const ALLOWED = new RegExp(`^(?:${STATEMENTS}|vacuum\\s*$|pragma\\s+${PRAGMAS}(?!\\s*\\.))`, 'i');

/** ATTACH, VACUUM INTO and the other pragmas reach other files or lift the limits. */
function refusalOf(query: string): string | undefined {
  const start = query
    .replace(COMMENTS, ' ')
    .trimStart()
    .replace(/^explain\s+(?:query\s+plan\s+)?/i, '');
  if (ALLOWED.test(start)) return undefined;
  const word = /^\w+/.exec(start)?.[0];
  const isMistake = word !== undefined && !/^(?:attach|detach|vacuum|pragma)$/i.test(word);
  return isMistake ? `near "${word}": syntax error` : 'that kind of statement is not allowed';
}

export const sqlite: Platform = {
  name: 'sqlite3',
  isLocal: true,
  answerer: matchWholeText,
  start: () => (findSqlite() ? startSqliteEngine() : `SQLite needs ${SQLITE_NEEDS}`),
  opening(world) {
    const name = world.config.sql_database;
    const path = name === ':memory:' || name === '' ? name : filePath(world, name);
    return { open: { path, lockWaitMs: 250, mostFileBytes: MOST_FILE_BYTES } };
  },
  /** As on PennMUSH, only the first statement runs, and any parameters are NULL. */
  request(query, mostBytes) {
    const [first] = splitStatements(query);
    if (first === undefined) return { run: [], mostBytes };
    const statement: Statement = [first.sql, ...first.positions.map(() => null)];
    return refusalOf(first.sql) ?? { run: [statement], mostBytes, namesColumns: true };
  },
  escape: (text) => text.replaceAll("'", "''"),
};
