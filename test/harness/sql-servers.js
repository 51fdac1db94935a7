/** Real database servers, as Debian installs them, each on a free port of loopback with a scratch folder. */
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../bench/server-process.ts';
import { locatePackage } from '../../runtime/host/background.ts';

const NOBODY = 65534;
/** Neither server will run as root. */
const owner = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
const POSTGRESQL_VERSIONS = '/usr/lib/postgresql';

function findProgram(name) {
  const versions = existsSync(POSTGRESQL_VERSIONS) ? readdirSync(POSTGRESQL_VERSIONS) : [];
  const folders = [
    ...process.env.PATH.split(':'),
    '/usr/sbin',
    ...versions.map((one) => join(POSTGRESQL_VERSIONS, one, 'bin')),
  ];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

export const mysql = {
  program: 'mariadbd',
  driver: 'mysql2',
  database: 'game',
  ready: 'ready for connections',
  stopSignal: 'SIGKILL',
  small: ['--no-defaults', '--innodb-log-file-size=4M', '--innodb-buffer-pool-size=16M'],
  prepare(folder, run) {
    run('mariadb-install-db', [...this.small, `--datadir=${folder}/data`, '--skip-test-db', '--skip-name-resolve']);
    const setup = [
      'CREATE DATABASE IF NOT EXISTS game CHARACTER SET utf8mb4;',
      "GRANT ALL ON game.* TO mush@'%' IDENTIFIED BY 'pass word';",
    ];
    writeFileSync(join(folder, 'setup.sql'), `${setup.join('\n')}\n`);
  },
  args(folder, port) {
    const paths = [`--datadir=${folder}/data`, `--socket=${folder}/socket`, `--init-file=${folder}/setup.sql`];
    return [...this.small, ...paths, '--bind-address=127.0.0.1', `--port=${port}`, '--skip-name-resolve'];
  },
};

export const postgresql = {
  program: 'postgres',
  driver: 'pg',
  database: 'postgres',
  ready: 'ready to accept connections',
  stopSignal: 'SIGINT',
  prepare(folder, run) {
    writeFileSync(join(folder, 'password'), 'pass word');
    const login = ['--username=mush', `--pwfile=${folder}/password`, '--auth=scram-sha-256'];
    run('initdb', [`--pgdata=${folder}/data`, '--no-sync', '--no-locale', '--encoding=UTF8', ...login]);
  },
  args: (folder, port) => ['-D', `${folder}/data`, '-F', '-h', '127.0.0.1', '-p', `${port}`, '-k', folder],
};

/** The options of a test that needs this kind of server. */
export function needsServer({ program, driver }) {
  if (findProgram(program) === undefined) return { skip: `needs the server ${program}, which is not installed` };
  return { skip: locatePackage(driver) === undefined && `needs the package ${driver}, which is not installed` };
}

export class SqlServer {
  folder = mkdtempSync(join(tmpdir(), 'stampede-sql-'));

  constructor(kind) {
    this.kind = kind;
    if (owner.uid) chownSync(this.folder, owner.uid, owner.gid);
    const env = { PATH: process.env.PATH, TMPDIR: this.folder };
    this.options = { ...owner, cwd: this.folder, env, stdio: ['ignore', 'ignore', 'pipe'] };
    kind.prepare(this.folder, (name, args) => execFileSync(findProgram(name), args, this.options));
  }

  /** The options that reach it. */
  get config() {
    const login = { sql_username: 'mush', sql_password: 'pass word' };
    return { sql_host: `127.0.0.1:${this.port}`, sql_database: this.kind.database, ...login };
  }

  async start() {
    const { kind, folder } = this;
    this.port ??= await freePort();
    this.child = spawn(findProgram(kind.program), kind.args(folder, this.port), this.options);
    this.exited = once(this.child, 'exit');
    let log = '';
    await new Promise((resolve, reject) => {
      this.child.stderr.on('data', (text) => {
        log += text;
        if (log.includes(kind.ready)) resolve();
      });
      this.exited.then(() => reject(new Error(log)));
    });
  }

  async stop() {
    this.child?.kill(this.kind.stopSignal);
    await this.exited;
  }

  async remove() {
    await this.stop();
    rmSync(this.folder, { recursive: true, force: true });
  }
}
