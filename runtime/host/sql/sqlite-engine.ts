import { sqliteScriptOf } from '../sqlite/library.ts';
import { openChannel } from './channel.ts';
import { Engine } from './engine.ts';
import type { LinkOpener } from './link.ts';
import { type SqliteReply, type SqliteRequest, serveSqlite } from './sqlite-program.ts';

export type SqliteEngine = Engine<SqliteRequest, SqliteReply>;

/** Ask `findSqlite` first whether there is a SQLite. */
export const startSqliteEngine = (link?: LinkOpener): SqliteEngine =>
  new Engine(sqliteScriptOf(serveSqlite, openChannel), link);
