import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { createGame, MushServer, readConfiguration } from '../../../../runtime/mush/server/index.ts';
import { freshWorld } from '../../../../runtime/mush/world/fresh.ts';

export class Client {
  text = '';

  /** `open` makes the socket from the options of `net.connect`. */
  constructor(port, open = connect) {
    this.socket = open({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
    this.socket.on('data', (data) => {
      this.text += data;
    });
  }

  /** What has arrived up to `wanted`. */
  async until(wanted) {
    while (!this.text.includes(wanted)) await once(this.socket, 'data');
    const end = this.text.indexOf(wanted);
    const before = this.text.slice(0, end);
    this.text = this.text.slice(end + wanted.length);
    return before;
  }

  send(...lines) {
    this.socket.write(`${lines.join('\r\n')}\r\nIDLE <end>\r\n`, 'latin1');
    return this.until('<end>\r\n');
  }

  /** The lines that the commands print, and whatever they queue. */
  async lines(...commands) {
    this.socket.write(`${commands.join('\r\n')}\r\n${'@wait 0='.repeat(6)}think <end>\r\n`, 'latin1');
    return (await this.until('<end>\r\n')).split('\r\n').slice(0, -1);
  }
}

/** Serves a game until the test ends, with God connected. */
export async function serve(t, game = createGame()) {
  const server = new MushServer(game);
  const port = await server.listen(0);
  t.teardown(() => server.close());
  const god = new Client(port);
  await god.send('connect one');
  return { game, god, port, server };
}

/** A fresh game that is configured by the `mush.cnf` among `files`, and what it has logged. */
export function configuredGame(t, files) {
  const folder = t.testdir(files);
  const configuration = readConfiguration(join(folder, 'mush.cnf'));
  const game = createGame(freshWorld(configuration.config));
  const log = [];
  game.world.events.on('log', (line) => log.push(line));
  configuration.apply(game);
  return { game, folder, log };
}

const clocks = new WeakMap();

/** Moves the clock on until the test ends, and gives what `client` is told as the game catches up. */
export function skipAhead(t, client, seconds) {
  if (!clocks.has(t)) {
    const { now } = Date;
    clocks.set(t, 0);
    Date.now = () => now() + clocks.get(t) * 1000;
    t.teardown(() => {
      Date.now = now;
    });
  }
  clocks.set(t, clocks.get(t) + seconds);
  return client.lines();
}
