/**
 * Looks at a store's file and its log before SQLite does. SQLite applies any log that it finds beside a file, and
 * reads zeros beyond the end of one that has been cut short. The offsets are those of sqlite.org/fileformat.html.
 */
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';

export interface Condition {
  /** A log is `missing` when the file was in use and nothing is beside it, and `foreign` when it is another file's. */
  readonly log: 'none' | 'own' | 'missing' | 'foreign';
  /** How many bytes the file has lost from its end. */
  readonly lostBytes: number;
}

const [FILE_HEADER, LOG_HEADER, FRAME_HEADER] = [100, 32, 24];
const STAMP_PAGE = 2;
const STAMP = /stamp (\w{16}) after (\w{16}) schema (\w{8})/;
/** A running server may start its log again while it is being read. */
const MOST_TRIES = 20;

function bytesAt(file: number, offset: number, length: number): Buffer {
  const bytes = Buffer.alloc(length);
  readSync(file, bytes, 0, length, offset);
  return bytes;
}

interface Commits {
  readonly pages: Set<number>;
  readonly stamps: RegExpExecArray[];
  /** How many pages the store has after the last. */
  pageCount: number;
}

function commitsIn(log: number, header: Buffer): Commits {
  const commits: Commits = { pages: new Set(), stamps: [], pageCount: 0 };
  const [pageSize, salt, { size }] = [header.readUInt32BE(8), header.subarray(16, 24), fstatSync(log)];
  if (pageSize < 512 || pageSize > 65536) return commits;
  let stamp: RegExpExecArray | null = null;
  for (let at = LOG_HEADER; at + FRAME_HEADER + pageSize <= size; at += FRAME_HEADER + pageSize) {
    const frame = bytesAt(log, at, FRAME_HEADER);
    // What follows is left over from before the log was started again.
    if (!frame.subarray(8, 16).equals(salt)) break;
    const [page, pageCount] = [frame.readUInt32BE(0), frame.readUInt32BE(4)];
    commits.pages.add(page);
    if (page === STAMP_PAGE) stamp = STAMP.exec(bytesAt(log, at + FRAME_HEADER, pageSize).toString('latin1'));
    if (pageCount === 0) continue;
    commits.pageCount = pageCount;
    if (stamp !== null) commits.stamps.push(stamp);
    stamp = null;
  }
  return commits;
}

/** Every commit names itself and the one before it, so the file's stamp is among those of its own log. */
function continues({ stamps }: Commits, header: Buffer, stampPage: Buffer): boolean {
  if (stamps.length === 0) return true;
  if (header.readUInt32BE(60) < 2) return false;
  // SQLite's own backup copies the stamp, but counts the changes of the schema from the start again.
  if (header.readUInt32BE(40) < Number.parseInt(stamps[0][3], 16)) return false;
  const id = STAMP.exec(stampPage.toString('latin1'))?.[1];
  return id === undefined || stamps.some(([, own, after]) => id === own || id === after);
}

/** Undefined if a server has got in the way. */
function look(file: number, log: number | undefined): Condition | undefined {
  const headerOfLog = (): Buffer => (log === undefined ? Buffer.alloc(LOG_HEADER) : bytesAt(log, 0, LOG_HEADER));
  const logHeader = headerOfLog();
  const header = bytesAt(file, 0, FILE_HEADER);
  const pageSize = header.readUInt16BE(16) === 1 ? 65536 : header.readUInt16BE(16);
  const stampPage = bytesAt(file, pageSize * (STAMP_PAGE - 1), pageSize);
  const { size } = fstatSync(file);
  const commits = log === undefined ? undefined : commitsIn(log, logHeader);
  if (!headerOfLog().equals(logHeader) || !bytesAt(file, 0, FILE_HEADER).equals(header)) return undefined;

  // A backup, or a store that was closed, expects no log.
  const expectsLog = header[18] === 2;
  const hasCommits = commits !== undefined && commits.pageCount > 0;
  const isOwn =
    hasCommits && expectsLog && logHeader.readUInt32BE(8) === pageSize && continues(commits, header, stampPage);
  let lastPage = isOwn ? commits.pageCount : header.readUInt32BE(28);
  while (isOwn && commits.pages.has(lastPage)) lastPage--;
  const lostBytes = Math.max(lastPage * pageSize - size, 0);
  if (hasCommits) return { log: isOwn ? 'own' : 'foreign', lostBytes };
  return { log: expectsLog && log === undefined ? 'missing' : 'none', lostBytes };
}

function openIfThere(path: string): number | undefined {
  try {
    return openSync(path, 'r');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw error;
  }
}

/** Not for a store that this process holds: see `heldStores`. */
export function conditionOf(realPath: string): Condition {
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    const file = openSync(realPath, 'r');
    let log: number | undefined;
    try {
      log = openIfThere(`${realPath}-wal`);
      const condition = look(file, log);
      if (condition !== undefined) return condition;
    } finally {
      closeSync(file);
      if (log !== undefined) closeSync(log);
    }
  }
  // Only a server that has the file open writes its log so busily.
  return { log: 'own', lostBytes: 0 };
}
