import { once } from 'node:events';
import net from 'node:net';

/** A wizard's connection to a MOO on loopback whose `;` answers between marker lines, as the conformance database does. */
export async function connectWizard(port) {
  const socket = net.connect(port, '127.0.0.1').setNoDelay().setEncoding('latin1');
  let text = '';
  let wake = () => {};
  socket.on('data', (chunk) => {
    text += chunk;
    wake();
  });
  socket.on('close', () => wake()).on('error', () => {});
  await once(socket, 'connect');
  socket.write('connect wizard\r\n');
  return {
    close: () => socket.destroy(),
    /** Gives `{1, value}` or the like as text, or null if the server goes away. */
    async evaluate(code) {
      text = '';
      socket.write(`; ${code}\r\n`, 'latin1');
      while (!/(-=!-v-!=-|\(End of traceback\))\r\n$/.test(text) && !socket.destroyed)
        await new Promise((resolve) => (wake = resolve));
      return socket.destroyed ? null : text.split('\r\n').findLast((line) => !line.startsWith('-=!') && line !== '');
    },
  };
}
