/** `read_http()` as its manual page has it. The dialogues have the parser's errors. */
import t from 'tap';
import { HttpReader } from '../../../../runtime/moo/server/http-reader.ts';
import { toLiteral } from '../../../../runtime/moo/values/index.ts';
import { Client, startServer } from './harness.js';

const REQUEST = ['GET /path HTTP/1.1~0D~0A', 'Host: example.com~0D~0A', '~0D~0A'];
const PARSED = '["headers" -> ["Host" -> "example.com"], "method" -> "GET", "uri" -> "/path"]';

t.test('a player types a message', async (t) => {
  const { wizard, port } = await startServer(t);
  const alice = await Client.logIn(port, '#3');
  alice.send(';return read_http("request", player)', ...REQUEST);
  t.equal(await alice.line(), `=> ${PARSED}`, 'the owner of a connection may read it');
  wizard.send(';return read_http("request")', ...REQUEST);
  t.equal(await wizard.line(), `=> ${PARSED}`, 'a wizard need not name it');
  wizard.send(
    ';return read_http("response", player)',
    'HTTP/1.1 200 Ok~0D~0A',
    'Content-Length: 10~0D~0A',
    '~0D~0A',
    '1234567890',
  );
  t.equal(await wizard.line(), '=> ["body" -> "1234567890", "headers" -> ["Content-Length" -> "10"], "status" -> 200]');
  wizard.send(';return mapkeys(read_http("request", player))', 'nonsense~0D~0A');
  t.equal(await wizard.line(), '=> {"error"}');
});

t.test('refusals', async (t) => {
  const { wizard, port } = await startServer(t);
  t.equal(await wizard.evaluate('read_http("request", #3)'), '!! E_INVARG', 'not connected');
  const alice = await Client.logIn(port, '#3');
  t.equal(await alice.evaluate('read_http("request", #2)'), '!! E_PERM', "another's connection");
  t.equal(await alice.evaluate('read_http("request")'), '!! E_PERM', 'no connection, and no wizard');
  await wizard.evaluate('fork (0) notify(player, toliteral(`read_http("request") ! ANY\')); endfork');
  t.equal(await wizard.line(), 'E_PERM', 'no connection, and not the task of the last command');
  await wizard.evaluate(
    'fork (0) notify(#2, "reading"); notify(#2, toliteral(`read_http("request", #3) ! ANY\')); endfork',
  );
  await wizard.line();
  alice.socket.end();
  t.equal(await wizard.line(), 'E_INVARG', 'closed while it waits');
});

t.test('a killed reader leaves the connection to its commands', async (t) => {
  const { wizard } = await startServer(t);
  const kill = 'fork id (0) read_http("request", player); endfork suspend(0); kill_task(id); return queued_tasks()';
  t.equal(await wizard.evaluate(kill), '=> {}');
  t.equal(await wizard.evaluate('return 1'), '=> 1');
});

t.test('a message may be split at any byte', async (t) => {
  const MESSAGES = [
    [
      'request',
      'POST /a?b HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n3\r\n\0\xff~\r\nA;x=y\r\n0123456789\r\n0\r\n\r\n',
      '["body" -> "~00~FF~7E0123456789", "headers" -> ["Transfer-Encoding" -> "chunked"], "method" -> "POST", "uri" -> "/a?b"]',
    ],
    [
      'response',
      'HTTP/1.1 404 Not Found\r\nContent-Length: 4\r\nX: y z\r\n\r\n\r\n\r\n',
      '["body" -> "~0D~0A~0D~0A", "headers" -> ["Content-Length" -> "4", "X" -> "y z"], "status" -> 404]',
    ],
  ];
  for (const [kind, bytes, expected] of MESSAGES) {
    const results = new Set();
    for (let cut = 1; cut < bytes.length; cut++) {
      const reader = new HttpReader(kind, 100);
      results.add(toLiteral(reader.feed(bytes.slice(0, cut)) ?? reader.feed(bytes.slice(cut))));
    }
    t.strictSame([...results], [expected]);
  }
});
