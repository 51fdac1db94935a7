/** The client behind curl() and @http, against servers on loopback. The outcomes of odd replies are libcurl's. */
import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import t from 'tap';
import { transfer } from '../../../runtime/host/http/client.ts';
import { Failures } from '../../../runtime/host/http/failures.ts';

/** `answer` gets each request's text and its socket, and may give the whole reply. */
async function mock(t, answer) {
  const server = createServer((socket) => {
    socket.on('error', () => {});
    socket.setEncoding('latin1').once('data', (request) => {
      const reply = answer(request, socket);
      if (reply !== undefined) socket.end(reply, 'latin1');
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close());
  return `http://127.0.0.1:${server.address().port}`;
}

const USUAL = { method: 'GET', headers: [], userAgent: 'test', seconds: 600, mostBytes: 5000, redirects: 0 };
const fetchUrl = (url, changes, stop = new AbortController()) => transfer(url, { ...USUAL, ...changes }, stop.signal);
const outcomeOf = (...args) => fetchUrl(...args).then(({ body }) => body, String);
const failed = (kind) => `Error: ${Failures[kind]}`;
const TOO_LARGE = 'Error: Response exceeded the maximum allowed size';

const ok = (headers, body = 'hello') => `HTTP/1.1 200 OK\r\n${headers}\r\n\r\n${body.toString('latin1')}`;
const encoded = (encoding, body) => ok(`Content-Encoding: ${encoding}`, body);
const chunked = (body) => ok('Transfer-Encoding: chunked', body);

const REPLIES = [
  ['lines that end in LF', 'HTTP/1.1 200 OK\nA: b\n\nhello', 'hello'],
  ['a folded header', ok('A: b\r\n  c'), 'hello'],
  ['odd names and values', ok('A b : \x01\xff\r\n: x'), 'hello'],
  ['a status line without a reason', 'http/2 200\r\n\r\nhello', 'hello'],
  ['a repeated length', ok('Content-Length: 5\r\nContent-Length: 3'), 'hel'],
  ['a list of lengths', ok('Content-Length: 3, 3'), 'hel'],
  ['a length beside chunks', ok('Content-Length: 2\r\nTransfer-Encoding: Chunked', '5\r\nhello\r\n0\r\n\r\n'), 'hello'],
  ['chunks with extras', chunked('2;x=y\nhe\n3 \r\nllo\r\n0\r\nT: v\r\n\r\n'), 'hello'],
  ['interim replies', `HTTP/1.1 100 Continue\r\n\r\nHTTP/1.1 103 Hints\r\nA: b\r\n\r\n${ok('B: c')}`, 'hello'],
  ['a change of protocol', 'HTTP/1.1 101 Switching\r\nUpgrade: x\r\nConnection: Upgrade\r\n\r\nhello', 'hello'],
  ['a body where none may be', 'HTTP/1.1 204 None\r\nContent-Length: 5\r\n\r\nhello', ''],
  ['headers that never end', 'HTTP/1.1 200 OK\r\nA: b\r\n', ''],
  ['deflate', encoded('deflate', deflateSync('hello')), 'hello'],
  ['raw deflate', encoded('deflate', deflateRawSync('hello')), 'hello'],
  ['x-gzip', encoded('X-Gzip', gzipSync('hello')), 'hello'],
  ['empty gzip', encoded('gzip', ''), ''],
  ['gzip without its end', encoded('gzip', gzipSync('hello').subarray(0, -6)), 'hello'],
  ['two encodings', encoded('gzip, br', brotliCompressSync(gzipSync('hello'))), 'hello'],
  ['gzip for the transfer', ok('Transfer-Encoding: gzip', gzipSync('hello')), 'hello'],
  ['an unknown encoding', encoded('utf-8'), failed('encoding')],
  ['false gzip', encoded('gzip'), failed('encoding')],
  ['a body that unpacks to too much', encoded('gzip', gzipSync('x'.repeat(5001))), TOO_LARGE],
  ['a long body', ok('A: b', 'x'.repeat(5001)), TOO_LARGE],
  ['an endless header', ok(`A: ${'x'.repeat(200_000)}`), TOO_LARGE],
  ['nothing', '', failed('silence')],
  ['no HTTP', 'hello', failed('protocol')],
  ['a line that is no header', ok('nonsense'), failed('weird')],
  ['a length that is no number', ok('Content-Length: x'), failed('weird')],
  ['a short body', ok('Content-Length: 9'), failed('partial')],
  ['chunks that stop', chunked('5\r\nhello\r\n'), failed('partial')],
  ['a chunk that runs over', chunked('2\r\nhello\r\n0\r\n\r\n'), failed('receiving')],
];

t.test('odd replies', async (t) => {
  const site = await mock(t, (request) => REPLIES[/\d+/.exec(request)[0]][1]);
  for (const [index, [name, , outcome]] of REPLIES.entries())
    t.equal(await outcomeOf(`${site}/${index}`), outcome, name);
  t.match(await fetchUrl(`${site}/1`), { headers: [['A', 'b c']], heads: 'HTTP/1.1 200 OK\r\nA: b\r\n  c\r\n\r\n' });
  t.match(await fetchUrl(`${site}/0`, { takesStart: true, mostBytes: 2 }), { body: /^he$/, isCut: true });
});

t.test('a server that holds the connection open', async (t) => {
  const stop = new AbortController();
  const site = await mock(t, (request, socket) => {
    if (request.includes('/cancel')) stop.abort();
    else socket.write(request.includes('/101') ? REPLIES[9][1] : ok('Content-Length: 5'));
  });
  t.equal(await outcomeOf(site), 'hello');
  t.equal(await outcomeOf(`${site}/101`, { seconds: 0.2 }), failed('timeout'));
  t.equal(await outcomeOf(`${site}/cancel`, {}, stop), failed('timeout'));
});

t.test('requests', async (t) => {
  const elsewhere = await mock(t, (request) => ok('A: b', request));
  const site = await mock(t, (request) => {
    if (request.includes('/away')) return `HTTP/1.1 307 Moved\r\nLocation: ${elsewhere}/a b\xe9\r\n\r\n`;
    const scheme = /\/(basic|digest)/.exec(request)?.[1];
    if (!scheme || request.includes('Authorization')) return ok('A: b', request);
    return `HTTP/1.1 401 Who\r\nWWW-Authenticate: ${scheme} realm="r", nonce="n", qop="auth"\r\n\r\n`;
  });
  const moved = await outcomeOf(`${site}/away`, { redirects: 1, headers: [['Cookie', 'secret']] });
  t.match(moved, /^GET \/a%20b%E9 HTTP/);
  t.notMatch(moved, 'secret');
  t.match(await outcomeOf(site, { headers: [['A', 'b\r\nC: d']] }), 'not allowed');
  const put = await outcomeOf(site, { method: 'PUT', body: 'abc', headers: [['Content-Length', '0']] });
  t.same(put.match(/Content-Length.*/g), ['Content-Length: 3']);

  t.match(await outcomeOf(site.replace('//', '//u:p%40@')), `Authorization: Basic ${btoa('u:p@')}`);
  t.notMatch(await outcomeOf(site, { login: 'u:p' }), 'Authorization', 'a login waits to be asked for');
  t.match(await outcomeOf(`${site}/basic`, { login: 'u:p' }), `Authorization: Basic ${btoa('u:p')}`);
  const digest = await outcomeOf(`${site}/digest`, { login: 'u:p' });
  const md5 = (text) => createHash('md5').update(text).digest('hex');
  const cnonce = /cnonce="(\w+)"/.exec(digest)[1];
  t.match(digest, `response="${md5(`${md5('u:r:p')}:n:00000001:${cnonce}:auth:${md5('GET:/digest')}`)}"`);

  const dictionary = await mock(t, (request) => request);
  t.equal(await outcomeOf(`${dictionary.replace('http', 'dict')}/d:moo`), 'CLIENT test\r\nDEFINE ! moo\r\nQUIT\r\n');
});
