import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { BANKS } from '../../../bench/durability/banks.ts';
import { LARGE_WORLDS } from '../../../bench/durability/large-worlds.ts';
import { freePort, ServerProcess, stampedeCommand } from '../../../bench/server-process.ts';
import { stampede } from '../../harness/command.js';
import { needsSqlite } from '../../harness/sqlite.js';

const LANGUAGES = {
  moo: {
    name: (name) => `#1.name = "${name}";`,
    fill: 's = ""; for i in [1..300] s = s + encode_base64(random_bytes(6000)); endfor #1.note = s;',
    empty: '#1.note = 0;',
    read: '#1.name',
  },
  mush: {
    name: (name) => `@name #0=${name}`,
    fill: 'think null(iter(lnum(300),attrib_set(me/A%i0,scramble(repeat(abcdefgh,1000)))))',
    empty: '@wipe me/A*',
    read: 'name(#0)',
  },
};

/** No file may grow beyond 1,000 blocks, of 512 or 1,024 bytes. */
async function serveCramped(t, language, folder, ...words) {
  const { dialect, login, world } = BANKS[language];
  const [port, log] = [await freePort(), join(folder, 'log')];
  const command = stampedeCommand('serve', '-O', '--no-ipv6', '-p', `${port}`, ...world(folder), ...words);
  // The hooks that tap puts in NODE_OPTIONS would turn SIGXFSZ, which Node ignores, into an exit.
  const server = new ServerProcess(['sh', '-c', 'unset NODE_OPTIONS; ulimit -f 1000; exec "$@"', 'sh', ...command], {
    log,
  });
  t.teardown(() => server.stop());
  const client = await server.connect(port);
  await dialect.logIn(client, [login]);
  return {
    server,
    run: (code) => dialect.evaluate(client, code),
    checkpoint: () => LARGE_WORLDS[language].checkpoint(client),
    async logged(pattern) {
      while (!pattern.test(readFileSync(log, 'latin1'))) await sleep(10);
    },
  };
}

const evaluated = (world, code) => stampede(['eval', '--world', world, code]).stdout;

t.jobs = 2;

for (const [language, { name, fill, empty, read }] of Object.entries(LANGUAGES)) {
  t.test(`${language}: a checkpoint that does not fit leaves the last one`, async (t) => {
    const folder = t.testdir();
    const output = join(folder, 'out.db');
    const { run, checkpoint, logged } = await serveCramped(t, language, folder, output);
    await checkpoint();
    const before = readFileSync(output);
    await run(fill);
    await t.rejects(checkpoint(), { message: /the checkpoint failed/ });
    await logged(/cannot write .*out.db: the file would be larger than is allowed/);
    t.ok(readFileSync(output).equals(before));
    t.notMatch(readdirSync(folder).join(), /#/, 'no temporary file is left');
    await run(empty);
    await t.resolves(checkpoint());
  });

  t.test(`${language}: a store that does not fit stays as it was, and catches up`, needsSqlite(), async (t) => {
    const folder = t.testdir();
    const store = join(folder, 'store');
    const { server, run, checkpoint, logged } = await serveCramped(t, language, folder, '--store', store);
    await run(fill);
    await run(name('Later'));
    await logged(/\*\*\* STORE: cannot write .*store: the disk refuses it/);
    await t.rejects(checkpoint(), { message: /the checkpoint failed/ });
    t.match(evaluated(store, read), /Root|Room Zero/);
    await run(empty);
    await logged(/has caught up/);
    await server.stop();
    t.match(evaluated(store, read), 'Later');
  });
}
