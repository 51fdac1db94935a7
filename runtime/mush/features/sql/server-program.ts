/**
 * The program of an engine that talks to a database server. Softcode must have its answer without returning to the
 * event loop, which the drivers need, so they run there. It travels as source, and uses nothing from outside.
 */
import type { ChannelOpener } from '../../../host/sql/channel.ts';
import type { Cell, SqliteReply } from '../../../host/sql/sqlite-program.ts';

export interface Login {
  /** Where the driver's package is installed. */
  readonly library: string;
  /** A name, an address or the path of a socket. */
  readonly host: string;
  readonly port: number | undefined;
  readonly user: string;
  readonly password: string;
  readonly database: string;
  readonly milliseconds: number;
}

export type ServerRequest = { readonly login: Login } | { readonly query: string; readonly mostBytes: number };

export interface ServerReply extends SqliteReply {
  /** The connection has ended. If that was before the query was sent, it is safe to send it again. */
  lost?: 'before' | 'during';
  /** Whether the server now takes a backslash between quotes for an escape. */
  hasEscapes?: boolean;
}

/** Takes the results of a query as they come. */
export interface Collector {
  /** Begins a result, in place of any before it. */
  columns(names: string[]): void;
  row(cells: Cell[]): void;
  changed(count: number): void;
}

export interface Client {
  /** Why the connection ended, once it has. */
  readonly ending: string | undefined;
  readonly hasEscapes: boolean;
  /** Rejects with the error in the words of the server's own client library. */
  query(sql: string, collector: Collector): Promise<void>;
  close(): Promise<unknown>;
}

/** It travels as source too. */
export type Connector = (load: NodeJS.Require, login: Login) => Promise<Client>;

export async function serveServer(load: NodeJS.Require, openChannel: ChannelOpener, connect: Connector): Promise<void> {
  const channel = openChannel<ServerRequest, ServerReply>(load);
  let client: Client | undefined;

  function collectInto(reply: ServerReply, mostBytes: number): Collector {
    let rows: Cell[][] = [];
    let bytes = 0;
    return {
      columns(columns) {
        [rows, bytes] = [[], 0];
        Object.assign(reply, { results: [{ columns, rows }], changed: undefined });
      },
      row(cells) {
        if (bytes > mostBytes) reply.isCut = true;
        else rows.push(cells);
        for (const cell of cells) bytes += 16 + (typeof cell === 'string' ? cell : (cell?.bytes ?? '')).length;
      },
      changed: (changed) => Object.assign(reply, { results: undefined, changed }),
    };
  }

  async function query(connected: Client, sql: string, mostBytes: number): Promise<ServerReply> {
    // Nothing has been read while the engine was idle. These turns show whether the server has hung up meanwhile.
    for (let turn = 0; turn < 3; turn++) await new Promise(setImmediate);
    if (connected.ending !== undefined) return { error: connected.ending, lost: 'before' };
    const reply: ServerReply = {};
    try {
      await connected.query(sql, collectInto(reply, mostBytes));
      return reply;
    } catch (error) {
      return { error: (error as Error).message, lost: connected.ending === undefined ? undefined : 'during' };
    }
  }

  async function answer(request: ServerRequest): Promise<ServerReply> {
    if ('query' in request) return query(client as Client, request.query, request.mostBytes);
    try {
      client = await connect(load, request.login);
      return {};
    } catch (error) {
      return { error: (error as Error).message || `${(error as NodeJS.ErrnoException).code}` };
    }
  }

  for (let request = channel.receive(); request !== undefined; request = channel.receive()) {
    const reply = await answer(request);
    channel.reply({ ...reply, hasEscapes: client?.hasEscapes });
  }
  setTimeout(process.exit, 1000);
  await client?.close().catch(() => {});
  process.exit();
}
