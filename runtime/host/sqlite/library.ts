/** Finds a SQLite: Node's own where it has one, and otherwise the package better-sqlite3. */
import { createRequire } from 'node:module';
import { locatePackage } from '../background.ts';
import { builtInSqlite, type SqliteOpener, sqliteOpener } from './driver.ts';

const PACKAGE = 'better-sqlite3';

/** Completes "… needs". */
export const SQLITE_NEEDS = `Node 22.16 or later, or the package ${PACKAGE}, which is not installed`;

let opener: SqliteOpener | undefined;

/** Undefined if there is no SQLite, or if the package's native part has failed to build. */
export function findSqlite(): SqliteOpener | undefined {
  if (opener !== undefined) return opener;
  const load = createRequire(import.meta.url);
  try {
    const found = sqliteOpener(load, builtInSqlite(load) ?? load(locatePackage(PACKAGE) ?? PACKAGE));
    found(':memory:').close();
    opener = found;
  } catch (error) {
    // Having no descriptor to read the package with says nothing about whether it is there.
    if (/^E[MN]FILE$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
  }
  return opener;
}

/**
 * As `scriptOf`, for a thread or a child process that uses SQLite. `main` may use nothing from the
 * scope around it. Ask `findSqlite` first whether there is one.
 */
export function sqliteScriptOf<Helpers extends CallableFunction[]>(
  main: (load: NodeJS.Require, open: SqliteOpener, ...helpers: Helpers) => void,
  ...helpers: Helpers
): string {
  const library = `(${builtInSqlite})(require) ?? require(${JSON.stringify(locatePackage(PACKAGE) ?? PACKAGE)})`;
  const given = ['require', `(${sqliteOpener})(require, ${library})`, ...helpers];
  return `globalThis.__name = (named) => named; (${main})(${given.join(', ')});`;
}
