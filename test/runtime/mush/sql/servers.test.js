/** Softcode against real MariaDB and PostgreSQL servers. The transcripts are PennMUSH's. */
import { join } from 'node:path';
import { setTimeout as pause } from 'node:timers/promises';
import t from 'tap';
import { mysql, needsServer, postgresql, SqlServer } from '../../../harness/sql-servers.js';
import { replayTranscript } from '../commands/replay.js';
import { Table } from '../commands/table.js';

const DIALECTS = {
  mysql: {
    kind: mysql,
    sleep: 'select sleep(600)',
    hangUp: "begin not atomic insert into seen values ('once'); kill connection_id(); do sleep(600); end",
    manyRows: 'select seq from seq_1_to_5000',
    wrongPassword: /Access denied for user/,
    socket: (server) => join(server.folder, 'socket'),
  },
  postgresql: {
    kind: postgresql,
    sleep: 'select pg_sleep(600)',
    hangUp: "begin; insert into seen values ('once'); commit; select pg_terminate_backend(pg_backend_pid())",
    manyRows: 'select generate_series(1, 5000)',
    wrongPassword: /password authentication failed/,
    socket: (server) => `${server.folder}:${server.port}`,
  },
};

/** A game whose event handler reports the SQL events to God. */
function gameOn(platform, config) {
  const table = new Table();
  Object.assign(table.world.config, config, { sql_platform: platform, queue_entry_cpu_time: 0, event_handler: 1 });
  for (const event of ['CONNECT', 'CONNECTFAIL', 'DISCONNECT']) table.type(`&SQL\`${event} me=think ${event} %0 %1`);
  return table;
}

for (const [platform, dialect] of Object.entries(DIALECTS)) {
  t.test(platform, needsServer(dialect.kind), async (t) => {
    const server = new SqlServer(dialect.kind);
    t.teardown(() => server.remove());
    await server.start();

    const plain = new Table();
    Object.assign(plain.world.config, server.config, { sql_platform: platform, queue_entry_cpu_time: 0 });
    replayTranscript(t, new URL(`transcripts/${platform}.txt`, import.meta.url), plain);

    const table = gameOn(platform, server.config);
    const query = (sql) => table.type(`think sql(lit(${sql}))`);
    const connected = `CONNECT ${platform} `;
    t.same(query('select 1'), ['1', connected]);
    t.same(query("select 'caf\xe9', char_length('\xe9')"), ['caf\xe9 1'], 'accents are characters there too');
    t.same(table.type(`think words(mapsql(#lambda/x,lit(${dialect.manyRows} limit 2000)))`), ['2000']);

    query('create table seen (word text)');
    const [error, ...events] = query(dialect.hangUp);
    t.match(error, /^#-1 SQL ERROR: /, 'a connection that is lost during a query is an error');
    t.match([...events, ...query('select 1')].join('\n'), new RegExp(`DISCONNECT ${platform} .*\n${connected}`, 's'));
    t.same(query('select * from seen'), ['once'], 'and the query is not sent again');

    await server.stop();
    await server.start();
    t.match(query('select 2').join('\n'), /^2\nDISCONNECT .*\nCONNECT /s, 'a restart costs no query');

    await server.stop();
    t.match(query('select 3').join('\n'), /^#-1 SQL ERROR: NO DATABASE CONNECTED\nDISCONNECT .*CONNECTFAIL /s);
    t.same(table.type('@sql select 3')[0], 'No SQL database connection.');
    t.same(table.type('think sqlescape(a)').slice(0, 2), ['No SQL database connection.', '#-1']);
    await server.start();
    while (query('select 4')[0] !== '4') await pause(100);

    table.world.config.queue_entry_cpu_time = 20;
    t.equal(table.type(`@sql ${dialect.sleep}`)[0], 'SQL: Error: the query took too long');
    table.world.config.queue_entry_cpu_time = 0;
    t.equal(query('select 5')[0], '5');

    table.world.config.sql_host = dialect.socket(server);
    t.same(query('select 6'), ['6', connected], 'a new setting takes effect, and a path names a socket');
    table.world.config.sql_password = 'wrong';
    t.match(query('select 7')[1], dialect.wrongPassword);
  });
}
