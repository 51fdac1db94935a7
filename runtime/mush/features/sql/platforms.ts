/** The databases that `sql_platform` may name. */
import { locatePackage, scriptOf } from '../../../host/background.ts';
import { openChannel } from '../../../host/sql/channel.ts';
import { Engine } from '../../../host/sql/engine.ts';
import type { Config } from '../../world/config.ts';
import type { Platform } from './link.ts';
import { connectMysql } from './mysql.ts';
import { connectPostgresql } from './postgresql.ts';
import { type Connector, type ServerRequest, serveServer } from './server-program.ts';
import { sqlite } from './sqlite.ts';

/** The game stands still while it connects. */
const CONNECTING_MS = 5000;
/** `host`, `host:port`, `[address]:port`, or an IPv6 address alone. */
const HOST_AND_PORT = /^(?:\[(.*)\]|([^:]*))(?::(\d*))?$/;

function server(name: string, driver: string, connect: Connector, escapeText: Platform['escape']): Platform {
  return {
    name,
    isLocal: false,
    escape: escapeText,
    start: () =>
      locatePackage(driver) === undefined
        ? `${name} needs the package ${driver}, which is not installed`
        : new Engine(scriptOf(serveServer, openChannel, connect)),
    opening({ config }): ServerRequest {
      const [, bracketed, plain, port] = HOST_AND_PORT.exec(config.sql_host) ?? [];
      const login = {
        library: locatePackage(driver) ?? driver,
        host: (bracketed ?? plain ?? config.sql_host) || 'localhost',
        port: Number(port) || undefined,
        user: config.sql_username,
        password: config.sql_password,
        database: config.sql_database,
        milliseconds: CONNECTING_MS,
      };
      return { login };
    },
    request: (query, mostBytes): ServerRequest => ({ query, mostBytes }),
  };
}

const MYSQL_ESCAPES = new Map(Object.entries({ '\0': '0', '\n': 'n', '\r': 'r', '\x1a': 'Z' }));

const mysql = server('mysql', 'mysql2', connectMysql, (text, hasEscapes) =>
  hasEscapes
    ? text.replace(/[\0\n\r\x1a\\'"]/g, (special) => `\\${MYSQL_ESCAPES.get(special) ?? special}`)
    : text.replaceAll("'", "''"),
);

const postgresql = server('postgresql', 'pg', connectPostgresql, (text, hasEscapes) =>
  text.replace(hasEscapes ? /['\\]/g : /'/g, '$&$&'),
);

const PLATFORMS = new Map(Object.entries({ mysql, postgresql, postgres: postgresql, sqlite, sqlite3: sqlite }));

export const platformOf = (config: Config): Platform | undefined => PLATFORMS.get(config.sql_platform.toLowerCase());
