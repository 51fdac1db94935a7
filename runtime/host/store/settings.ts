/** A store's remembered settings. They have a table to themselves, which a store that uses none lacks. */
import type Sqlite from 'better-sqlite3';
import { type Remembered, worthKeeping } from '../remembered.ts';

export function readSettings(database: Sqlite.Database): unknown {
  if (database.prepare("SELECT 1 FROM sqlite_master WHERE name = 'settings'").get() === undefined) return {};
  const rows = database.prepare<[], [string, string]>('SELECT name, json FROM settings').raw().all();
  return Object.fromEntries(rows.map(([name, json]) => [name, JSON.parse(json)]));
}

/** Call it inside a transaction. */
export function writeSettings(database: Sqlite.Database, options: Remembered): void {
  const settings = worthKeeping(options);
  if (JSON.stringify(settings) === JSON.stringify(readSettings(database))) return;
  database.exec('CREATE TABLE IF NOT EXISTS settings (name TEXT NOT NULL, json TEXT NOT NULL); DELETE FROM settings');
  const insert = database.prepare('INSERT INTO settings VALUES (?, ?)');
  for (const [name, value] of Object.entries(settings)) insert.run(name, JSON.stringify(value));
}
