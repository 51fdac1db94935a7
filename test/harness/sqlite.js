import { findSqlite, SQLITE_NEEDS } from '../../runtime/host/sqlite/library.ts';

/** The options of a test that uses a store or SQL. A new object each time, since tap writes to it. */
export const needsSqlite = () => ({ skip: findSqlite() === undefined && `needs ${SQLITE_NEEDS}` });
