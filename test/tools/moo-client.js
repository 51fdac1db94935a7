import { once } from 'node:events';
import net from 'node:net';

/**
 * A connection to a MOO on loopback. `ask` sends a line and gives what arrives up to the line `ending`, or null if the
 * server goes away.
 */
export async function dial(port) {
  const socket = net.connect(port, '127.0.0.1').setNoDelay().setEncoding('latin1');
  let text = '';
  let wake = () => {};
  socket.on('data', (chunk) => {
    text += chunk;
    wake();
  });
  socket.on('close', () => wake()).on('error', () => {});
  await once(socket, 'connect');
  const send = (line) => socket.write(`${line}\r\n`, 'latin1');
  async function ask(line, ending) {
    text = '';
    send(line);
    const hasEnded = () => [ending, '(End of traceback)'].some((last) => text.endsWith(`${last}\r\n`));
    while (!hasEnded() && !socket.destroyed) await new Promise((resolve) => (wake = resolve));
    return socket.destroyed ? null : text;
  }
  return { send, ask, close: () => socket.destroy() };
}

/** A wizard's connection to a MOO whose `;` answers between marker lines, as the conformance database does. */
export async function connectWizard(port) {
  const { send, ask, close } = await dial(port);
  send('connect wizard');
  /** Gives `{1, value}` or the like as text, or null if the server goes away. */
  async function evaluate(code) {
    const text = await ask(`; ${code}`, '-=!-v-!=-');
    return text === null ? null : text.split('\r\n').findLast((line) => !line.startsWith('-=!') && line !== '');
  }
  return { evaluate, close };
}
