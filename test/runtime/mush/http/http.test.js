/** A game that answers HTTP requests, and makes them of a server on loopback. */
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { connect } from 'node:net';
import { join } from 'node:path';
import t from 'tap';
import { fetchesOf } from '../../../../runtime/mush/features/http/fetching.ts';
import { replayTranscript } from '../commands/replay.js';
import { Client, serve } from '../server/client.js';

t.test('refusals, as on PennMUSH', async (t) => replayTranscript(t, new URL('respond.txt', import.meta.url)));

async function request(port, text) {
  const socket = connect(port, '127.0.0.1').setEncoding('latin1');
  socket.write(text, 'latin1');
  return (await socket.toArray()).join('');
}

const bodyOf = (response) => response.slice(response.indexOf('\r\n\r\n') + 4);

t.test('answering', async (t) => {
  const { game, god, port } = await serve(t);
  const get = (path, headers = '') => request(port, `GET ${path} HTTP/1.1\r\n${headers}\r\n`);
  const post = async (headers, body) => bodyOf(await request(port, `POST / HTTP/1.1\n${headers}\n\n${body}`));
  await god.lines(
    '@config/set event_handler=#1',
    '&HTTP`COMMAND me=think command %0 %1 %2 %3 %4 %5 %6',
    '&HTTP`FAIL me=think fail %1 %2',
    '&HTTP`BLOCKED me=think blocked %1 %2 %3 %4',
    '@pcreate Web=pw',
    '&GET *Web=think %0|%#|%q<headers>|%q<hdr.a>|[lwho()]; @wait 0=think late',
    '&POST *Web=@respond 201 Made; @respond/type text/html; @respond/header X-A=%1; think strlen(%1)',
  );
  Object.assign(game.world.config, { mud_name: '<Game>', mud_url: 'https://game.invalid/' });
  t.match(await get('/'), /^HTTP\/1.1 200 OK.*&#60;Game&#62;.*href="https:\/\/game.invalid\/"/s);
  t.same(await god.lines(''), ['fail 127.0.0.1 No HTTPHandler']);

  await god.lines('@config/set http_handler=[num(*Web)]', '@config/set http_per_second=1000');
  const body = '/a?[add(1,2)]|#3|A B?C|1\r\n2|#1\r\n';
  t.equal(
    await get('/a?[add(1,2)]', 'A: 1\r\na: 2\r\nB(c: 3\r\n'),
    `HTTP/1.1 200 OK\r\nContent-Type: text/plain\r\nConnection: close\r\nContent-Length: ${body.length}\r\n\r\n${body}`,
  );
  t.same(await god.lines(''), [
    `command 127.0.0.1 GET /a?[add(1,2)] HTTP/1.1 200 OK Content-Type: text/plain 0 ${body.length}`,
  ]);

  const made = await request(port, 'POST / HTTP/1.0\r\nContent-Length: 2\r\n\r\nhi');
  t.match(made, /^HTTP\/1.1 201 Made\r\nContent-Type: text\/html\r\nX-A: hi\r\n.*\r\n\r\n2\r\n$/s);
  const injected = await request(port, 'POST / HTTP/1.0\r\nContent-Length: 7\r\n\r\na\r\nB: c');
  t.notMatch(injected, 'B: c', "a visitor's text does not become a header");
  t.equal(await post('Transfer-Encoding: chunked', '2\r\nab\r\n1\r\nc\r\n0\r\n\r\n'), '3\r\n');
  t.equal(await post('Content-Type: a; charset=utf-8\nContent-Length: 2', '\xc3\xa9'), '1\r\n');
  t.equal(await post('Content-Length: 4', '\x02cr\x03'), '2\r\n', 'nor colour');
  t.equal(await post('Content-Length: 100000', 'x'.repeat(100_000)), `${game.world.config.buffer_length}\r\n`);
  t.equal(await post('A: b', 'no length'), '9\r\n');
  t.equal(bodyOf(await request(port, 'PUT / HTTP/1.1\r\nContent-Length: 0\r\n\r\n')), 'No such attribute.\r\n');

  game.world.config.index_html_file = join(t.testdir(), 'index.html');
  writeFileSync(game.world.config.index_html_file, '<p>Ours');
  await god.lines('@sitelock *`GET`/private*=!connect,*Web');
  t.equal(bodyOf(await get('/private/x')), '<p>Ours');
  t.equal(bodyOf(await get('/', 'nonsense\r\n')), '<p>Ours');
  t.same(await god.lines(''), [
    'blocked 127.0.0.1 GET /private/x http: path sitelocked !connect',
    'fail 127.0.0.1 Malformed header',
  ]);

  game.world.config.http_per_second = 5;
  const began = performance.now();
  const answers = await Promise.all(Array.from({ length: 8 }, () => get('/many')));
  t.ok(answers.every((answer) => answer.includes('/many|')));
  t.ok(performance.now() - began > 500, 'requests beyond the rate wait their turn');
});

t.test('fetching', async (t) => {
  const site = createServer(async (request, response) => {
    const { url, method, headers } = request;
    const body = Buffer.concat(await request.toArray());
    if (url === '/moved') response.writeHead(302, { location: '/' }).end();
    else if (url === '/long') response.end('x'.repeat(1_000_000));
    else if (url === '/gone') request.socket.end();
    else if (url === '/locked' && !headers.authorization)
      response.writeHead(401, { 'www-authenticate': 'Basic' }).end();
    else {
      const seen = [method, headers['content-type'], body.toString('hex'), headers.authorization, '[add(1,2)] é'];
      response.writeHead(202, { 'content-type': 'text/plain; charset=utf-8' }).end(seen.join('|'));
    }
  }).listen(0, '127.0.0.1');
  await once(site, 'listening');
  t.teardown(() => site.close().closeAllConnections());
  const url = `http://127.0.0.1:${site.address().port}`;
  const { game, god, port } = await serve(t);
  await god.lines('&GOT me=think %q<status>|%q<content-type>|%qa|%0.', '&SIZE me=think [strlen(%0)].');
  const outcome = async (actions, end = '.\r\n') => {
    god.socket.write(`@force me={${actions}}\r\n`, 'latin1');
    return god.until(end);
  };

  t.equal(await outcome(`@http me/GOT=${url}`), 'Outbound network connections are disabled');
  fetchesOf(game).isAllowed = true;
  t.equal(
    await outcome(`think setq(a,kept); @http me/GOT=${url}/moved`),
    '202|text/plain; charset=utf-8|kept|GET||||[add(1,2)] \xe9',
  );
  t.match(await outcome(`@http/post me/GOT=${url},\xe9`), '|POST|application/x-www-form-urlencoded|e9|');
  const asUtf8 = 'think setq(content-type,a/b\\; charset=utf-8)';
  t.match(await outcome(`${asUtf8}; @http/put me/GOT=${url},\xe9`), '|PUT|a/b; charset=utf-8|c3a9|');
  t.match(
    await outcome(`think setq(userpass,u:p); @http/delete me/GOT=${url}/locked`),
    `DELETE|||Basic ${btoa('u:p')}`,
  );
  t.equal(await outcome(`@http me/SIZE=${url}/long`), 'Too much HTTP data received; excess truncated');
  t.equal(await god.until('.\r\n'), `${game.world.config.buffer_length}`);
  t.equal(
    await outcome(`@http me/GOT=${url}/gone`, '\r\n'),
    'Request failed: Server returned nothing (no headers, no data)',
  );
  t.equal(
    await outcome(`think setq(content-type,a%rB: c); @http/post me/GOT=${url},x`, '\r\n'),
    'Request failed: A header holds a character that is not allowed',
  );

  await god.lines('@pcreate Bob=pw');
  const bob = new Client(port);
  await bob.send('connect Bob pw');
  t.same(await bob.lines(`@http me/GOT=${url}`), ['Permission denied.']);
  await god.lines('@power *Bob=can_http');
  t.same(await bob.lines(`@http #1/GOT=${url}`, `@http/post/put me/GOT=${url}`, `@http me=${url}`, '@http me/GOT'), [
    'Permission denied.',
    "You can't make multiple requests at the same time!",
    'I need to know what attribute to trigger.',
    'What do you want to query?',
  ]);
});
