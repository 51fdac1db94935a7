/** The two ways to reach a server on loopback. Both carry bytes, one to a character. */
import { once } from 'node:events';
import { connect } from 'node:net';

export interface Wire {
  write(bytes: string): void;
  destroy(): void;
}

interface Listener {
  received(bytes: string): void;
  closed(): void;
}

// Shared, since each read is turned into text before the next begins.
const READ_BUFFER = Buffer.allocUnsafe(65536);

export async function openTcp(port: number, { received, closed }: Listener): Promise<Wire> {
  const callback = (length: number): boolean => {
    received(READ_BUFFER.toString('latin1', 0, length));
    return true;
  };
  const socket = connect({ host: '127.0.0.1', port, noDelay: true, onread: { buffer: READ_BUFFER, callback } });
  await once(socket.on('close', closed).on('error', closed), 'connect');
  return { write: (bytes) => socket.write(bytes, 'latin1'), destroy: () => socket.destroy() };
}

export async function openWebSocket(port: number, { received, closed }: Listener): Promise<Wire> {
  const { WebSocket } = await import('ws');
  const socket = new WebSocket(`ws://127.0.0.1:${port}/`);
  socket.on('message', (data: Buffer) => received(data.toString('latin1')));
  await once(socket.on('close', closed).on('error', closed), 'open');
  return { write: (bytes) => socket.send(bytes), destroy: () => socket.terminate() };
}
