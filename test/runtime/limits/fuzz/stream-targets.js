/** What the fuzzer feeds to the readers of telnet and HTTP, and to the check of paths. Each `run` throws only at a defect. */
import assert from 'node:assert/strict';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { TelnetDecoder } from '../../../../runtime/host/net/telnet.ts';
import { HttpReader } from '../../../../runtime/moo/server/http-reader.ts';
import { toLiteral } from '../../../../runtime/moo/values/index.ts';
import { negotiate } from '../../../../runtime/mush/server/negotiation.ts';
import { run, smallWorld } from '../../moo/world/small-world.js';
import { damaged, jumbled } from './damage.js';

/** How the network cuts a stream into packets must make no difference. */
const howeverSplit = (read) => (bytes) => {
  const whole = read([bytes]);
  assert.deepEqual(read(bytes.match(/.{1,7}/gs) ?? []), whole);
  return /^\["error"/.test(whole) ? 'refused' : 'read';
};

const TELNET = [
  ...'\xff\xfa\xf0\xfb\xfd\x18\x1f\r\n\b',
  '\xff\xfa\x1f',
  '\xff\xf0',
  '\xff\xff',
  'look',
  '\xff\xfa\x2a\x01',
  '\xff\xfa\xc9Core.Hello ',
];
const telnet = damaged(jumbled(TELNET), TELNET);

const REQUESTS = [
  'POST http://a.b:80/c?d#e HTTP/1.1\r\nContent-Length: 3\r\nA: b\r\n c\r\n\r\nxyz',
  'PUT / HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n2;x\r\nab\r\n0\r\nT: 1\r\n\r\n',
];

const SECRET = 'hidden';
const PATH_PIECES = [
  '/',
  '/',
  '.',
  '..',
  '../',
  'sub',
  'in',
  'out',
  'up',
  'leak',
  'dangling',
  'private',
  'secret',
  ' ',
];
const FILE_USES = `
  file_readline(file_open(name, "r-tn")); file_writeline(file_open(name, "a-tf"), "x"); file_list(name);
  file_mkdir(name); file_rename(name, "taken"); file_readline(file_open("taken", "r-tn")); file_rename("own", name);
  file_chmod(name, "700"); file_remove(name); file_rmdir(name)`.split(';');

/** Tries a name in a files folder whose links lead to a neighbouring folder. */
async function tryFileName(name) {
  const root = mkdtempSync(join(tmpdir(), 'stampede-fuzz-'));
  // The folders lie deeper than any name climbs, so that even a defect could touch nothing else.
  const base = join(root, 'a/b/c/d/e/f/g/h/i/j/k/l/m/n');
  for (const folder of ['files/sub', 'private']) mkdirSync(join(base, folder), { recursive: true });
  writeFileSync(join(base, 'private/secret'), SECRET);
  writeFileSync(join(base, 'files/own'), 'own');
  const links = { in: 'sub', 'sub/up': '..', up: '..', out: '../private', leak: '../private/secret' };
  for (const [link, target] of Object.entries({ ...links, dangling: '../private/new' }))
    symlinkSync(target, join(base, 'files', link));
  const uses = FILE_USES.map((use) => `\`${use} ! ANY'`);
  const closing = 'for handle in (file_handles()) file_close(handle); endfor';
  try {
    const world = smallWorld({ filesFolder: join(base, 'files') });
    const answers = await run(world, `name = "${name}"; answers = {${uses}}; ${closing} return answers;`);
    assert.doesNotMatch(answers, /hidden|\{"secret"\}|"files"/);
    assert.deepEqual([readdirSync(base), readdirSync(join(base, 'private'))], [['files', 'private'], ['secret']]);
    assert.equal(readFileSync(join(base, 'private/secret'), 'utf8'), SECRET);
    return answers.startsWith('{E_INVARG') ? 'refused' : 'used';
  } finally {
    rmSync(root, { recursive: true });
  }
}

export const streamTargets = {
  'telnet to a MOO': {
    inputs: telnet,
    run: howeverSplit((packets) => {
      const heard = { lines: [], commands: '' };
      const decoder = new TelnetDecoder({
        line: (line) => heard.lines.push(line),
        command: (command) => {
          heard.commands += command;
        },
      });
      for (const packet of packets) decoder.feed(packet);
      return heard;
    }),
  },
  'telnet to a MUSH': {
    inputs: telnet,
    run: howeverSplit((packets) => {
      const connection = { transport: {}, decode: String, encode: String };
      const peer = { connection, options: {}, writeBytes: () => {}, describeGame: () => [] };
      const lines = [];
      const decoder = new TelnetDecoder({
        keepsByte255: true,
        line: (line) => lines.push(line),
        command: (command) => negotiate(peer, command),
      });
      decoder.longest = 40;
      for (const packet of packets) decoder.feed(packet);
      for (const line of lines) assert.doesNotMatch(line, /[^\t -~\x80-\xff]/);
      return lines;
    }),
  },
  HTTP: {
    inputs: damaged(fc.constantFrom(...REQUESTS), [...':; %', '\r\n', 'ffffffffffffffff']),
    run: howeverSplit((packets) => {
      const reader = new HttpReader('request', 1000);
      for (const packet of packets) {
        const message = reader.feed(packet);
        if (message !== undefined) return toLiteral(message);
      }
      return 'unfinished';
    }),
  },
  'file names': {
    inputs: fc.array(fc.noBias(fc.constantFrom(...PATH_PIECES)), { maxLength: 5 }).map((pieces) => pieces.join('')),
    run: tryFileName,
  },
};
