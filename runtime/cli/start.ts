/** `npm start`: serves the default world, and keeps it in the current folder. Arguments go on to `serve`. */
import { once } from 'node:events';
import './early-signals.ts';
import { copyFileSync, existsSync } from 'node:fs';
import { createServer } from 'node:net';
import { rememberedByFolder, rememberInFolder } from '../host/remembered.ts';
import { findSqlite } from '../host/sqlite/library.ts';
import { compiledCore } from '../worlds/open-world.ts';

const STORE = 'world.store';
const TEXTDUMP = 'world.db';
const WEB_PORT = 8080;

function worldArguments(): string[] {
  if (existsSync(STORE)) return ['--store', STORE];
  const isNew = !existsSync(TEXTDUMP);
  const unicode = isNew || rememberedByFolder('.').unicode ? ['--unicode'] : [];
  if (findSqlite()) return [...(isNew ? [] : [TEXTDUMP]), '--store', STORE, ...unicode];
  console.error(
    `Without Node 22.16 or the package better-sqlite3, the world is saved to ${TEXTDUMP} only hourly and at shutdown.`,
  );
  if (isNew) {
    // A textdump has no place for settings.
    rememberInFolder('.', { unicode: !process.argv.includes('--no-unicode') });
    return [compiledCore(), TEXTDUMP, ...unicode];
  }
  // A server never writes the file that it was started from.
  copyFileSync(TEXTDUMP, `${TEXTDUMP}.old`);
  return [`${TEXTDUMP}.old`, TEXTDUMP, ...unicode];
}

/** Other programs like the usual port too, and the log shows which one was taken. */
async function webArguments(): Promise<string[]> {
  if (process.argv.some((word) => word.startsWith('--web-port'))) return [];
  const probe = createServer().listen(WEB_PORT, '127.0.0.1');
  const isFree = await once(probe, 'listening').then(
    () => true,
    () => false,
  );
  if (isFree) await once(probe.close(), 'close');
  return ['--web-port', String(isFree ? WEB_PORT : 0)];
}

process.argv.splice(2, 0, 'serve', ...worldArguments(), ...(await webArguments()));
await import('./main.ts');
