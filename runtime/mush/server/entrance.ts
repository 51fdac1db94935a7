/** A game's ports serve telnet, and also web clients, which are known by their first line. */
import type { Socket } from 'node:net';
import { Connection } from '../../host/net/connection.ts';
import { type HttpOpening, readOpening } from '../../host/net/opening.ts';
import type { WebServer } from '../../host/net/web-server.ts';
import { handlerOf } from '../features/http/responding.ts';
import { gameOf } from '../game/game.ts';
import { checkPassword } from '../world/passwords.ts';
import type { World } from '../world/world.ts';
import { HttpVisitors } from './http-visitors.ts';

export class Entrance {
  private webSockets: Promise<WebServer> | undefined = undefined;
  private readonly visitors: HttpVisitors;

  constructor(
    private readonly world: World,
    private readonly admit: (connection: Connection) => void,
  ) {
    this.visitors = new HttpVisitors(gameOf(world));
  }

  /** Calls `accept` unless the socket turns out to be a web client's. */
  readonly screen = (socket: Socket, accept: () => void): void => {
    const { use_ws, index_html_file } = this.world.config;
    if (!use_ws && !index_html_file && !handlerOf(this.world)) {
      accept();
      return;
    }
    readOpening(socket, (request) => {
      if (request && this.isForWebSocket(request)) this.serveWebSocket(socket);
      else if (request) this.visitors.receive(socket, request);
      else accept();
    });
  };

  close(): void {
    this.webSockets?.then((server) => server.close());
    this.visitors.close();
  }

  private isForWebSocket({ method, target }: HttpOpening): boolean {
    const { use_ws, ws_url } = this.world.config;
    return use_ws && method === 'GET' && target === ws_url;
  }

  private serveWebSocket(socket: Socket): void {
    const { world } = this;
    const options = {
      framing: 'channels' as const,
      // PennMUSH's clients are pages of any site. While God has no password, any site would be God.
      get origins() {
        return checkPassword(world.god, '') ? [] : ['*'];
      },
      onRefusal: (origin: string) => world.log(`A page of ${origin} may not connect while God has no password`),
    };
    this.webSockets ??= import('../../host/net/web-server.ts').then(
      ({ WebServer }) => new WebServer(options, (transport) => this.admit(new Connection(transport))),
    );
    this.webSockets.then((server) => server.serve(socket));
  }
}
