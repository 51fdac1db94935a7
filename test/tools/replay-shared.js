// Replays the cases recorded from the real servers, each language on a fresh server. Exits 1 if any fails.
// usage: node test/tools/replay-shared.js FOLDER [moo|softcode]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { STAMPEDE } from '../harness/command.js';
import { follow } from '../harness/follow.js';

const PATIENCE_MS = 900_000;

const [folder, only] = process.argv.slice(2);
const shared = (...names) => resolve(folder, ...names);
const casesIn = (name) =>
  readdirSync(shared(name))
    .filter((file) => file.endsWith('.jsonl'))
    .map((file) => shared(name, file));

const LANGUAGES = {
  moo: { serve: [shared('moo/Test.db'), 'out.db'], cases: [...casesIn('moo/cases'), shared('new-cases/moo.jsonl')] },
  // The newer cases come first, since one runs @dbck, which would report the rooms that the others leave behind.
  softcode: { serve: ['--mush'], cases: [shared('new-cases/softcode.jsonl'), ...casesIn('softcode')] },
};

async function passes(language, { serve, cases }) {
  const cwd = mkdtempSync(join(tmpdir(), 'stampede-replay-'));
  const options = { cwd, env: { ...process.env, TZ: 'UTC' }, timeout: PATIENCE_MS, killSignal: 'SIGKILL' };
  const server = spawn(process.execPath, [STAMPEDE, 'serve', '-O', '--no-ipv6', '-p', '0', ...serve], options);
  try {
    const [, port] = await follow(server.stderr).until(/LISTEN.*port (\d+)/i);
    const replay = [shared(language, 'replay.mjs'), '--port', port, ...cases];
    const [code] = await once(spawn(process.execPath, replay, { ...options, stdio: 'inherit' }), 'exit');
    return code === 0;
  } finally {
    server.kill('SIGKILL');
    rmSync(cwd, { recursive: true, force: true, maxRetries: 3 });
  }
}

for (const [language, set] of Object.entries(LANGUAGES)) {
  if (only !== undefined && only !== language) continue;
  console.log(`Replaying the ${language} cases`);
  if (!(await passes(language, set))) process.exitCode = 1;
}
