/**
 * Marks a file as one that a server writes. The mark is a local socket that is named after the file, so it cannot be
 * deleted by mistake, needs no SQLite, and ends with the process however that ends. Nothing is ever sent over it.
 */
import { createHash } from 'node:crypto';
import { closeSync, openSync, rmSync, statSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { basename, dirname } from 'node:path';
import { realTarget } from './real-target.ts';

export interface Reservation {
  release(): void;
}

const NOTHING_TO_RELEASE: Reservation = { release() {} };
const SOCKETS_ARE_FILES = process.platform !== 'linux' && process.platform !== 'win32';

function addressOf(key: string): string {
  const name = `stampede-${createHash('sha256').update(key).digest('hex').slice(0, 32)}`;
  if (SOCKETS_ARE_FILES) return `/tmp/${name}`;
  return process.platform === 'linux' ? `\0${name}` : `\\\\.\\pipe\\${name}`;
}

/** The same under every name that leads to the file, and after it has been replaced. */
function keyOfPlace(path: string): string {
  const target = realTarget(path);
  try {
    const { dev, ino } = statSync(dirname(target), { bigint: true });
    return `${dev} ${ino} ${basename(target)}`;
  } catch {
    return target;
  }
}

/** The key has the folder's number, which the system gives to no other folder while this one is open, even if deleted. */
function openFolderOf(path: string): number | undefined {
  try {
    return openSync(dirname(realTarget(path)), 'r');
  } catch {
    return undefined;
  }
}

function isAnswered(address: string): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(address).on('error', () => resolve(false));
    socket.on('connect', () => resolve(true)).on('connect', () => socket.destroy());
  });
}

async function hold(address: string): Promise<Reservation | null> {
  if (SOCKETS_ARE_FILES) {
    if (await isAnswered(address)) return null;
    rmSync(address, { force: true });
  }
  return new Promise((resolve) => {
    const server = createServer((socket) => socket.destroy()).unref();
    // A system that allows no such socket must still be able to run a world.
    server.on('error', ({ code }: NodeJS.ErrnoException) => resolve(code === 'EADDRINUSE' ? null : NOTHING_TO_RELEASE));
    server.listen({ path: address, exclusive: true }, () => resolve({ release: () => void server.close() }));
  });
}

/** Reserves the name, whether or not a file has it yet. Null if it is reserved already. */
export async function reserve(path: string): Promise<Reservation | null> {
  const held = await hold(addressOf(keyOfPlace(path)));
  if (held === null) return null;
  let folder = openFolderOf(path);
  return {
    release() {
      held.release();
      if (folder !== undefined) closeSync(folder);
      folder = undefined;
    },
  };
}

/** Reserves the file itself, which a hard link or a new name also leads to. Keep it open meanwhile. */
export function reserveContent(path: string): Promise<Reservation | null> {
  const { dev, ino } = statSync(path, { bigint: true });
  return hold(addressOf(`${dev} ${ino}`));
}

export function isReserved(path: string): Promise<boolean> {
  return isAnswered(addressOf(keyOfPlace(path)));
}
