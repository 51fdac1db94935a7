import { sqliteScriptOf } from '../sqlite/library.ts';
import { openChannel } from './channel.ts';
import { Engine } from './engine.ts';
import { type SqliteReply, type SqliteRequest, serveSqlite } from './sqlite-program.ts';

export type SqliteEngine = Engine<SqliteRequest, SqliteReply>;

/** Ask `findSqlite` first whether there is a SQLite. */
export const startSqliteEngine = (): SqliteEngine => new Engine(sqliteScriptOf(serveSqlite, openChannel));
