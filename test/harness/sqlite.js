import { openSqlite } from '../../runtime/host/store/sqlite.ts';

function reasonToSkip() {
  try {
    openSqlite(':memory:').close();
    return false;
  } catch {
    return 'needs the optional package better-sqlite3';
  }
}

/** The options of a test that uses a store or SQL. A new object each time, since tap writes to it. */
export const needsSqlite = () => ({ skip: reasonToSkip() });
