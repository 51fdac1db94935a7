import { createGame } from '../../../../runtime/mush/server/index.ts';
import { Lobby } from '../../../../runtime/mush/server/login.ts';
import { stripMarkup } from '../../../../runtime/mush/values/markup.ts';

/** A fresh game whose players type without a network. Its queue runs only when a command has been typed. */
export class Table {
  game = createGame();
  world = this.game.world;
  /** The lines that each player has received since the last command began. */
  received = new Map();
  sessions = new Map();

  constructor() {
    this.game.scheduler.stop();
    this.connect('One');
  }

  connect(name) {
    const send = (text) => text !== '' && this.received.get(name).push(...stripMarkup(text).split('\n'));
    const session = {
      descriptor: 10 + this.sessions.size,
      host: '127.0.0.1',
      address: '127.0.0.1',
      lastActive: 0,
      width: 78,
      height: 24,
      send,
      sendFramed: send,
      skipLine() {},
    };
    this.received.set(name, []);
    this.sessions.set(name, session);
    this.world.sessions = [session, ...this.world.sessions];
    new Lobby(this.world).handle(session, `connect ${name} pw`);
    this.game.queue.hurry(1000);
  }

  /** Types a command, lets the queue drain, and gives what the typist saw. */
  type(command, name = 'One') {
    if (!this.sessions.has(name)) this.connect(name);
    for (const listener of this.received.keys()) this.received.set(listener, []);
    const session = this.sessions.get(name);
    this.game.type(session.player, command, session);
    this.game.queue.hurry(1000);
    return this.received.get(name);
  }
}
