/** PostgreSQL, through the package pg. */
import type Pg from 'pg';
import type { Client, Collector, Login } from './server-program.ts';

/** It travels as source, so it uses nothing from outside. */
export async function connectPostgresql(load: NodeJS.Require, login: Login): Promise<Client> {
  const pg: typeof Pg = load(login.library);
  const { host, port = 5432, user, password, database } = login;
  const client = { ending: undefined as string | undefined, hasEscapes: false, query, close: () => session.end() };

  /** The line of the query that an error is about, cut to 60 columns around the place, and a caret under it. */
  function pointAt(sql: string, position: number): string {
    const before = sql.slice(0, position - 1).split('\n');
    const line = sql.split('\n')[before.length - 1].replaceAll('\t', ' ');
    const column = (before.at(-1) as string).length;
    const end = Math.min(line.length, Math.max(60, column + 10));
    const start = Math.max(0, end - 60);
    const label = `LINE ${before.length}: ${start > 0 ? '...' : ''}`;
    const shown = `${label}${line.slice(start, end)}${end < line.length ? '...' : ''}`;
    return `${shown}\n${' '.repeat(label.length + column - start)}^\n`;
  }

  /** Softcode sees the error as PostgreSQL's C library words it. */
  function describe(error: Pg.DatabaseError, sql: string): string {
    const { severity, message, position, detail, hint, internalQuery, internalPosition, where } = error;
    if (severity === undefined) return message;
    const [text, place] = position ? [sql, position] : [internalQuery, internalPosition];
    const notes = Object.entries({ DETAIL: detail, HINT: hint, QUERY: internalQuery, CONTEXT: where });
    const lines = notes.map(([label, note]) => (note ? `${label}:  ${note}\n` : ''));
    return `${severity}:  ${message}\n${text && place ? pointAt(text, Number(place)) : ''}${lines.join('')}`;
  }

  /** Of several statements, the last one's result counts. */
  function query(sql: string, collector: Collector): Promise<void> {
    return new Promise((resolve, reject) => {
      let hasRows = false;
      const handlers = {
        submit: (connection: Pg.Connection) => connection.query(sql),
        handleRowDescription({ fields }: { fields: Pg.FieldDef[] }) {
          hasRows = true;
          collector.columns(fields.map(({ name }) => name));
        },
        handleDataRow: ({ fields }: { fields: (string | null)[] }) => collector.row(fields),
        handleCommandComplete({ text }: { text: string }) {
          if (!hasRows) collector.changed(Number(/ (\d+)$/.exec(text)?.[1] ?? 0));
          hasRows = false;
        },
        handleCopyInResponse: (connection: { sendCopyFail(why: string): void }) =>
          connection.sendCopyFail('softcode has no data to send'),
        handleCopyData() {},
        handleEmptyQuery() {},
        handleError(error: Pg.DatabaseError) {
          const isFatal = error.severity === undefined || /^(57P|08)/.test(error.code ?? '');
          if (isFatal) client.ending ??= describe(error, sql);
          reject(new Error(describe(error, sql)));
        },
        handleReadyForQuery: () => resolve(),
      };
      session.query(handlers);
    });
  }

  async function open(ssl: Pg.ClientConfig['ssl']): Promise<Pg.Client> {
    const settings = { host, port, user, password, database, ssl, connectionTimeoutMillis: login.milliseconds };
    const opened = new pg.Client(settings);
    opened.on('error', (error) => {
      client.ending ??= describe(error as Pg.DatabaseError, '');
    });
    opened.connection.on('parameterStatus', ({ parameterName, parameterValue }) => {
      if (parameterName === 'standard_conforming_strings') client.hasEscapes = parameterValue === 'off';
    });
    await opened.connect();
    return opened;
  }

  // As the C library does, it prefers encryption without checking the certificate, unless PGSSLMODE says otherwise.
  const prefersTls = (process.env.PGSSLMODE ?? 'prefer') === 'prefer';
  const session = await (prefersTls && !host.startsWith('/')
    ? open({ rejectUnauthorized: false }).catch((error) =>
        /does not support SSL|pg_hba/.test(error.message) ? open(false) : Promise.reject(error),
      )
    : open(prefersTls ? false : undefined));
  return client;
}
