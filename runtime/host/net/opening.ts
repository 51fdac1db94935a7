/** Tells a web client from a player on a port that serves both, by what it sends first. */
import type { Socket } from 'node:net';

export interface HttpOpening {
  readonly method: string;
  /** The path and the query. */
  readonly target: string;
}

/** A web client speaks at once. A player's client may wait to be greeted, and so waits this long. */
const PATIENCE_MS = 500;
const LONGEST_REQUEST_LINE = 8192;
const METHODS = ['GET', 'POST', 'PUT', 'DELETE', 'UPDATE', 'HEAD', 'PATCH', 'OPTIONS'];
const REQUEST_LINE = /^([A-Z]+) (\S+) HTTP\/1\.[01]\r?\n/;

const couldBeRequest = (start: string): boolean =>
  METHODS.some((method) => `${method} `.startsWith(start.slice(0, method.length + 1)));

/**
 * Calls `then` with the first line's request, if it is one. The socket is then paused, with all
 * that it has received still to be read. Nothing is called if the peer vanishes first.
 */
export function readOpening(socket: Socket, then: (request: HttpOpening | undefined) => void): void {
  let start = '';
  let isDone = false;
  const decide = (): void => {
    if (isDone) return;
    isDone = true;
    clearTimeout(timer);
    socket.off('readable', look).off('end', decide);
    if (socket.destroyed) return;
    socket.pause();
    if (start !== '' && !socket.readableEnded) socket.unshift(Buffer.from(start, 'latin1'));
    const [, method, target] = REQUEST_LINE.exec(start) ?? [];
    // Node takes a tick to notice that nothing waits for `readable` any more.
    process.nextTick(then, METHODS.includes(method) ? { method, target } : undefined);
  };
  const look = (): void => {
    start += socket.read()?.toString('latin1') ?? '';
    if (start.includes('\n') || start.length > LONGEST_REQUEST_LINE || !couldBeRequest(start)) decide();
  };
  // After a long task the timer is late, and bytes that came in time must be read before it counts.
  const timer = setTimeout(() => setImmediate(decide), PATIENCE_MS).unref();
  socket.on('readable', look).on('end', decide);
  socket.on('error', () => {});
}
