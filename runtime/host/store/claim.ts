import { accessSync, closeSync, constants, existsSync, openSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../read-text.ts';
import { realTarget } from '../real-target.ts';
import { type Remembered, worthKeeping } from '../remembered.ts';
import { type Reservation, reserve, reserveContent } from '../reservation.ts';
import type { SqliteDatabase } from '../sqlite/driver.ts';
import { FACTS_TABLE, type Facts, factsRow } from './facts.ts';
import { heldStores, isStorePart, type Language, type Row, STORE_FORMAT, storeLanguageOf } from './format.ts';
import { conditionOf } from './log.ts';
import { readStore, type StoreReader } from './read.ts';
import { fillStore, replaceStore, setLogAside } from './replace.ts';
import { type Failure, openSqlite, whileWriting } from './sqlite.ts';

const IN_USE = 'another server is using this store';

const sizeOf = (path: string): number => statSync(path, { throwIfNoEntry: false })?.size ?? 0;

function* rowsIn(store: StoreReader): Generator<Row> {
  for (const table of store.tableNames) for (const [id, data] of store.rows(table)) yield { table, id, data };
}

function* withFacts(rows: Iterable<Row | undefined>, facts: Facts): Generator<Row | undefined> {
  yield* rows;
  yield factsRow(facts);
}

/** The sole right to write one store. It ends with the process, however that ends. */
export class Claim {
  readonly realPath: string;
  /** Whether there was no store yet. */
  isNew = false;
  /** Change them before the store is started. */
  facts: Facts = {};
  private stamp: string | undefined;
  private format = STORE_FORMAT;
  private name: Reservation | null = null;
  private content: Promise<Reservation | null> | undefined;
  /** Seen also by servers in other containers, which do not see reservations. */
  private lock: SqliteDatabase | undefined;

  private constructor(
    readonly path: string,
    private readonly language: Language,
    private readonly log: (line: string) => void,
  ) {
    this.realPath = realTarget(path);
  }

  /** Only keeps servers away: the file may be missing, damaged or anything else. */
  static async toReplace(path: string, language: Language, log: (line: string) => void = () => {}): Promise<Claim> {
    const claim = new Claim(path, language, log);
    try {
      await claim.exclude();
      return claim;
    } catch (error) {
      await claim.release();
      throw error;
    }
  }

  static async take(path: string, language: Language, log: (line: string) => void = () => {}): Promise<Claim> {
    checkKind(path, language);
    const claim = await Claim.toReplace(path, language, log);
    try {
      whileWriting(path, () => claim.inspect());
      heldStores.set(claim.realPath, language);
      return claim;
    } catch (error) {
      await claim.release();
      throw error;
    }
  }

  /** Call it before the store is started. */
  remember(settings: Remembered): void {
    this.facts = { ...this.facts, settings: worthKeeping(settings) };
  }

  /**
   * Makes a new store of `rows`, or brings one of an older format up to date; its world has been read by now, so one
   * that cannot be read is left alone. Gives the id of the commit that the world is at.
   */
  prepare(tables: readonly string[], rows: () => Iterable<Row | undefined>): string {
    if (this.stamp !== undefined) return this.stamp;
    let stamp = '';
    const fill = (path: string, source: Iterable<Row | undefined>): void => {
      const all = withFacts(source, this.facts);
      stamp = whileWriting(this.path, () => fillStore(path, this.language, [FACTS_TABLE, ...tables], all));
    };
    const make = (path: string): void =>
      this.isNew ? fill(path, rows()) : readStore(this.path, (store) => fill(path, rowsIn(store)));
    const kept = whileWriting(this.path, () => replaceStore(this.realPath, make, !this.isNew));
    if (kept !== undefined)
      this.log(`### STORE: ${this.path} now has format ${STORE_FORMAT}. In format ${this.format} it stays as ${kept}`);
    void this.content?.then((reservation) => reservation?.release());
    this.content = reserveContent(this.realPath);
    return stamp;
  }

  async release(): Promise<void> {
    if (this.lock !== undefined) heldStores.delete(this.realPath);
    this.lock?.close();
    this.name?.release();
    const { content } = this;
    [this.lock, this.name, this.content] = [undefined, null, undefined];
    (await content)?.release();
  }

  private async exclude(): Promise<void> {
    const { path, realPath } = this;
    if (!existsSync(dirname(realPath))) throw new InputError(path, null, 'its folder does not exist');
    if (isStorePart(path)) throw new InputError(path, null, 'this is one of the files of another store');
    this.name = await reserve(realPath);
    if (this.name && existsSync(realPath)) this.content = reserveContent(realPath);
    if (this.name === null || (await this.content) === null) throw new InputError(path, null, IN_USE);
    whileWriting(path, () => {
      // SQLite would open what it cannot write for reading only, and fail later.
      for (const each of [dirname(realPath), realPath].filter(existsSync)) accessSync(each, constants.W_OK);
      const lock = openSqlite(`${realPath}-lock`, { timeoutMs: 250 }, path);
      try {
        lock.exec('PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE');
        this.lock = lock;
      } catch (error) {
        lock.close();
        throw (error as Failure).code === 'SQLITE_BUSY' ? new InputError(path, null, IN_USE) : error;
      }
    });
  }

  private inspect(): void {
    const { path, realPath } = this;
    this.isNew = sizeOf(realPath) === 0;
    const orphaned = sizeOf(`${realPath}-wal`) > 0 ? 'foreign' : 'none';
    const { log } = this.isNew ? { log: orphaned } : conditionOf(realPath);
    if (log === 'foreign') {
      const kept = setLogAside(realPath);
      this.log(
        `*** STORE: ${path}-wal is the log of another file than ${path}. It is not applied, and stays as ${kept}`,
      );
    } else if (log === 'missing') {
      this.log(`### STORE: ${path} was not shut down. If ${path}-wal was deleted or left behind, changes are missing.`);
    }
    if (this.isNew) return;
    readStore(path, (store) => {
      if (store.format === STORE_FORMAT) store.checkStructure();
      [this.format, this.stamp, this.facts] = [store.format, store.stamp, store.facts()];
    });
  }
}

function checkKind(path: string, language: Language): void {
  const refuse = (reason: string): never => {
    throw new InputError(path, null, reason);
  };
  if (!existsSync(path)) return;
  if (!statSync(path).isFile()) refuse('a store is a file, and this is not');
  const found = sizeOf(path) === 0 ? language : storeLanguageOf(path);
  if (found === undefined) {
    // It may only be that the file cannot be opened.
    whileWriting(path, () => closeSync(openSync(path, 'r')));
    refuse('this is not a Stampede store, so it is left alone; name a new file to make one');
  } else if (found !== language) refuse(`this store holds a ${found.toUpperCase()}, not a ${language.toUpperCase()}`);
}
