/** `npm start`: serves the default world, and keeps it in the current folder. Arguments go on to `serve`. */
import { copyFileSync, existsSync } from 'node:fs';
import { rememberedByFolder, rememberInFolder } from '../host/remembered.ts';
import { openSqlite } from '../host/store/sqlite.ts';
import { compiledCore } from '../worlds/open-world.ts';

const STORE = 'world.store';
const TEXTDUMP = 'world.db';

/** The package is optional, and its native part may have failed to build. */
function hasSqlite(): boolean {
  try {
    openSqlite(':memory:').close();
    return true;
  } catch {
    return false;
  }
}

function worldArguments(): string[] {
  if (existsSync(STORE)) return ['--store', STORE];
  const isNew = !existsSync(TEXTDUMP);
  const unicode = isNew || rememberedByFolder('.').unicode ? ['--unicode'] : [];
  if (hasSqlite()) return [...(isNew ? [] : [TEXTDUMP]), '--store', STORE, ...unicode];
  console.error(`Without the package better-sqlite3, the world is saved to ${TEXTDUMP} only hourly and at shutdown.`);
  if (isNew) {
    // A textdump has no place for settings.
    rememberInFolder('.', { unicode: !process.argv.includes('--no-unicode') });
    return [compiledCore(), TEXTDUMP, ...unicode];
  }
  // A server never writes the file that it was started from.
  copyFileSync(TEXTDUMP, `${TEXTDUMP}.old`);
  return [`${TEXTDUMP}.old`, TEXTDUMP, ...unicode];
}

process.argv.splice(2, 0, 'serve', ...worldArguments());
await import('./main.ts');
