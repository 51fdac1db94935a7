/**
 * How rows lie in SQLite. Each has a checksum, and the stamp holds the sum of each table's checksums, so a row that is
 * changed, lost or out of date is noticed. A long row is cut where its content says, and kept as the hashes of its
 * chunks: a small change to it then writes a few chunks, whatever the row describes.
 */
import type { SqliteDatabase, SqliteStatement } from '../sqlite/driver.ts';

/** Names one commit. `log.ts` finds it in the file's second page, so it is the first table, and never changes length. */
export interface Stamp {
  readonly id: string;
  /** By table. */
  readonly totals: Map<string, number>;
}

export interface Tables {
  /** Throws if it is damaged. */
  stamp(): Stamp;
  /** In order of id. Throws, at the latest after the last, if they are not as they were written. */
  rows(table: string): Generator<[id: number, data: Buffer]>;
  create(names: readonly string[]): void;
  /** Call it inside a transaction. Null data deletes a row. Gives the id of the new stamp. */
  write(changes: Iterable<readonly [table: string, id: number, data: Uint8Array | null]>): string;
}

/** This travels as source to the thread that writes, so it uses nothing from outside. */
export function tablesOf(load: NodeJS.Require, database: SqliteDatabase): Tables {
  const LONGEST_WHOLE_ROW = 1 << 15;
  const [SHORTEST_CHUNK, LONGEST_CHUNK] = [1 << 11, 1 << 15];
  /** A chunk ends where the rolling hash has this many leading zeros: every 4 KiB past the shortest. */
  const BOUNDARY_BITS = 12;
  const HASH_BYTES = 16;
  const NO_STAMP = '0'.repeat(16);
  const { createHash, randomBytes }: typeof import('node:crypto') = load('node:crypto');
  const zlib: typeof import('node:zlib') = load('node:zlib');
  // Before Node 20.15, the same sum is to be had only from the end of a gzip.
  const crc32 = zlib.crc32 ?? ((data: Uint8Array) => zlib.gzipSync(data, { level: 0 }).subarray(-8).readUInt32LE());
  const gears = Int32Array.from({ length: 256 }, (_, byte) => crc32(Uint8Array.of(byte, byte * byte, byte >> 3)));
  const statements = new Map<string, SqliteStatement>();
  let schema: number | undefined;

  const hex = (number: number): string => (number >>> 0).toString(16).padStart(8, '0');
  const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  const checksumOf = (id: number, data: Uint8Array): number => crc32(data) ^ Math.imul(id + 1, 0x9e3779b1);

  function damaged(what: string): never {
    throw new Error(`it is damaged: ${what}`);
  }

  function sql(text: string): SqliteStatement {
    if (!statements.has(text)) statements.set(text, database.prepare(text));
    return statements.get(text) as SqliteStatement;
  }

  function chunkEnd(data: Uint8Array, start: number): number {
    const last = Math.min(start + LONGEST_CHUNK, data.length);
    for (let at = start + SHORTEST_CHUNK, rolling = -1; at < last; at++) {
      rolling = ((rolling << 1) + gears[data[at]]) | 0;
      if (rolling >>> (32 - BOUNDARY_BITS) === 0) return at + 1;
    }
    return last;
  }

  /** The hashes that a split row lists, a character to a byte. */
  function* hashesIn(list: Uint8Array): Generator<string> {
    const text = asBuffer(list).toString('latin1');
    for (let at = 0; at < text.length; at += HASH_BYTES) yield text.slice(at, at + HASH_BYTES);
  }

  /** By hash: how many uses a commit adds to a chunk, or takes from it. For most of a changed row that is none. */
  type Uses = Map<string, { gain: number; data?: Uint8Array }>;

  function use(uses: Uses, hash: string, gain: number, data?: Uint8Array): void {
    const known = uses.get(hash);
    uses.set(hash, { gain: gain + (known?.gain ?? 0), data: data ?? known?.data });
  }

  function split(data: Uint8Array, uses: Uses): Buffer {
    let list = '';
    for (let start = 0; start < data.length; ) {
      const chunk = data.subarray(start, chunkEnd(data, start));
      const hash = createHash('sha256').update(chunk).digest('binary').slice(0, HASH_BYTES);
      use(uses, hash, 1, chunk);
      list += hash;
      start += chunk.length;
    }
    return Buffer.from(list, 'latin1');
  }

  function joined(list: Uint8Array): Buffer {
    const chunks = Array.from(hashesIn(list), (hash) => {
      const [row] = sql('SELECT data FROM chunks WHERE hash = ?').rows(Buffer.from(hash, 'latin1'));
      return row?.[0] instanceof Uint8Array ? row[0] : Buffer.alloc(0);
    });
    return Buffer.concat(chunks);
  }

  function writeChunks(uses: Uses): void {
    for (const [name, { gain, data }] of uses) {
      if (gain === 0) continue;
      const hash = Buffer.from(name, 'latin1');
      if (gain < 0 && sql('DELETE FROM chunks WHERE hash = ? AND uses <= ?').run(hash, -gain).changes > 0) continue;
      if (sql('UPDATE chunks SET uses = uses + ? WHERE hash = ?').run(gain, hash).changes > 0) continue;
      if (data) sql('INSERT INTO chunks VALUES (?, ?, ?)').run(hash, gain, data);
    }
  }

  /** Gives what the table's total gains. */
  function writeRow(table: string, id: number, data: Uint8Array | null, uses: Uses, mayExist: boolean): number {
    const [old] = mayExist
      ? sql(`SELECT checksum, iif(is_split, data, NULL) FROM "${table}" WHERE id = ?`).rows(id)
      : [];
    for (const hash of old?.[1] ? hashesIn(old[1] as Uint8Array) : []) use(uses, hash, -1);
    const checksum = data === null ? 0 : checksumOf(id, data);
    if (data === null) sql(`DELETE FROM "${table}" WHERE id = ?`).run(id);
    else {
      const isSplit = data.length > LONGEST_WHOLE_ROW;
      const stored = isSplit ? split(data, uses) : data;
      sql(`INSERT OR REPLACE INTO "${table}" VALUES (?, ?, ?, ?)`).run(id, checksum, Number(isSplit), stored);
    }
    return checksum - Number(old?.[0] ?? 0);
  }

  function stampText(id: string, after: string, totals: Stamp['totals']): string {
    schema ??= Number(database.value('PRAGMA schema_version'));
    const sums = Array.from(totals, ([table, total]) => `${table}=${hex(total)}`);
    return `stamp ${id} after ${after} schema ${hex(schema)} ${sums.join(' ')}`;
  }

  function stamp(): Stamp {
    const [row] = sql('SELECT text FROM stamp').rows();
    const [, id, sums] =
      /^stamp (\w{16}) after \w{16} schema \w{8} (.*)$/.exec(`${row?.[0]}`) ?? damaged('its stamp cannot be read');
    const pairs = sums.split(' ').map((sum) => sum.split('='));
    return { id, totals: new Map(pairs.map(([table, total]) => [table, Number.parseInt(total, 16) | 0])) };
  }

  return {
    stamp,
    *rows(table) {
      const expected = stamp().totals.get(table);
      let total = 0;
      for (const cells of database.prepare(`SELECT * FROM "${table}" ORDER BY id`).rows()) {
        const [id, checksum, isSplit, stored] = cells as [number, number, number, unknown];
        const data = stored instanceof Uint8Array ? (isSplit ? joined : asBuffer)(stored) : null;
        if (data === null || checksumOf(id, data) !== checksum)
          damaged(`the checksum is wrong in row ${id} of "${table}"`);
        total = (total + checksum) | 0;
        yield [id, data];
      }
      if (total !== expected) damaged(`rows of "${table}" are missing or out of date`);
    },
    create(names) {
      database.exec(`CREATE TABLE stamp (text TEXT NOT NULL);
        CREATE TABLE chunks (hash BLOB PRIMARY KEY, uses INTEGER NOT NULL, data BLOB NOT NULL)`);
      const columns =
        'id INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, is_split INTEGER NOT NULL, data BLOB NOT NULL';
      for (const name of names) database.exec(`CREATE TABLE "${name}" (${columns})`);
      sql('INSERT INTO stamp VALUES (?)').run(stampText(NO_STAMP, NO_STAMP, new Map(names.map((name) => [name, 0]))));
    },
    write(changes) {
      const { id: after, totals } = stamp();
      const uses: Uses = new Map();
      const highest = new Map<string, number>();
      for (const [table, id, data] of changes) {
        // A new store is filled mostly in order, and is too large for its chunks to wait.
        const mayExist = after !== NO_STAMP || id <= (highest.get(table) ?? -1);
        if (!mayExist) highest.set(table, id);
        totals.set(table, ((totals.get(table) as number) + writeRow(table, id, data, uses, mayExist)) | 0);
        if (after !== NO_STAMP || uses.size === 0) continue;
        writeChunks(uses);
        uses.clear();
      }
      writeChunks(uses);
      const id = randomBytes(8).toString('hex');
      sql('UPDATE stamp SET text = ?').run(stampText(id, after, totals));
      return id;
    },
  };
}
