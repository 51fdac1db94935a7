/** MySQL and MariaDB, through the package mysql2. */
import type Mysql from 'mysql2';
import type { Cell } from '../../../host/sql/sqlite-program.ts';
import type { Client, Collector, Login } from './server-program.ts';

/** It travels as source, so it uses nothing from outside. */
export async function connectMysql(load: NodeJS.Require, login: Login): Promise<Client> {
  const NO_BACKSLASH_ESCAPES = 512;
  const mysql: typeof Mysql = load(login.library);
  const { isUtf8 }: typeof import('node:buffer') = load('node:buffer');
  const { host, port, user, password, database } = login;

  /** To MySQL's own clients, `localhost` means the socket. */
  function socketPath(): string | undefined {
    if (host.startsWith('/')) return host;
    if (host !== 'localhost' || port !== undefined) return undefined;
    const usual = ['/run/mysqld/mysqld.sock', '/var/lib/mysql/mysql.sock', '/tmp/mysql.sock'];
    return process.env.MYSQL_UNIX_PORT ?? usual.find(load('node:fs').existsSync);
  }

  const connection = mysql.createConnection({
    ...{ host, port, user, password, database },
    socketPath: socketPath(),
    connectTimeout: login.milliseconds,
    charset: 'utf8mb4_general_ci',
    // The driver's own choices would count unchanged rows as affected, reserve words, and offer our files.
    flags: ['-FOUND_ROWS', '-IGNORE_SPACE', '-LOCAL_FILES'],
    rowsAsArray: true,
    typeCast: false,
  });
  const client = { ending: undefined as string | undefined, hasEscapes: true, query, close };
  let abandon = (_error: Error): void => {};

  function noteEnd(): void {
    client.ending ??= 'Server has gone away';
    abandon(new Error('Lost connection to server during query'));
  }

  function toCell(bytes: Buffer | null): Cell {
    if (bytes === null) return null;
    return isUtf8(bytes) ? bytes.toString() : { bytes: bytes.toString('latin1') };
  }

  /** A procedure gives several results, and only the first counts. */
  function query(sql: string, collector: Collector): Promise<void> {
    return new Promise((resolve, reject) => {
      let results = 0;
      abandon = reject;
      const running = connection.query(sql);
      running.on('fields', (fields?: Mysql.FieldPacket[]) => {
        if (++results === 1 && fields) collector.columns(fields.map(({ name }) => name));
      });
      running.on('result', (result: unknown) => {
        if (Array.isArray(result)) return results === 1 && collector.row(result.map(toCell));
        const { affectedRows, serverStatus } = result as Mysql.ResultSetHeader;
        client.hasEscapes = (serverStatus & NO_BACKSLASH_ESCAPES) === 0;
        return results === 1 && collector.changed(affectedRows);
      });
      running.on('error', (error) => (error.fatal ? noteEnd() : reject(error))).on('end', resolve);
    });
  }

  function close(): Promise<unknown> {
    return new Promise((resolve) => connection.end(resolve));
  }

  connection.on('error', noteEnd).on('end', noteEnd);
  await new Promise((resolve, reject) => connection.connect((error) => (error ? reject(error) : resolve(undefined))));
  // This tells whether the server takes backslashes for escapes.
  await query('DO 0', { columns() {}, row() {}, changed() {} });
  return client;
}
