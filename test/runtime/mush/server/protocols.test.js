/** Telnet's options and the WebSocket at `ws_url`. The expected bytes are PennMUSH 1.8.8's. */
import { once } from 'node:events';
import { connect } from 'node:net';
import { text } from 'node:stream/consumers';
import t from 'tap';
import { WebSocket } from 'ws';
import { createGame, MushServer, readConfiguration } from '../../../../runtime/mush/server/index.ts';

const utf8 = (text) => Buffer.from(text).toString('latin1');
const report = (data) => `\xff\xfa${data}\xff\xf0`;

async function serve(t) {
  const server = new MushServer(createGame());
  t.teardown(() => server.close());
  return { game: server.game, port: await server.listen(0) };
}

/** Gives a function that sends bytes and gives the reply to them. */
function telnet(port) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true }).setEncoding('latin1');
  let heard = '';
  socket.on('data', (bytes) => {
    heard += bytes;
  });
  return async (bytes) => {
    socket.write(`${bytes}\r\nIDLE <end>\r\n`, 'latin1');
    while (!heard.endsWith('<end>\r\n')) await once(socket, 'data');
    const reply = heard.slice(0, -'<end>\r\n'.length);
    heard = '';
    return reply;
  };
}

/** As `telnet`, but it gives messages. Neighbours on the text channel are joined. */
async function webSocket(port, options) {
  const socket = new WebSocket(`ws://127.0.0.1:${port}/wsclient`, options);
  let heard = [];
  socket.on('message', (data) => {
    const message = String(data);
    if (message[0] === 't' && heard.at(-1)?.[0] === 't') heard[heard.length - 1] += message.slice(1);
    else heard.push(message);
  });
  await once(socket, 'open');
  return async (line) => {
    for (const message of [`t${line}`, 'jnot for the text channel\n', 't\r\nIDLE <end>\r\n']) socket.send(message);
    while (!heard.at(-1)?.endsWith('<end>\r\n')) await once(socket, 'message');
    const reply = heard.map((message) => message.replace('<end>\r\n', '')).filter((message) => message !== 't');
    heard = [];
    return reply;
  };
}

t.test('a client that answers the greeting is offered the options', async (t) => {
  const send = telnet((await serve(t)).port);
  t.match(await send(''), /^\xff\xfd\x22Type "connect/);
  t.equal(await send('\xff\xfc\x22'), '\xff\xfd\x18\xff\xfd\x1f\xff\xfb\x2a\xff\xfb\x46\xff\xfb\xc9');
  t.equal(await send('\xff\xfb\x18'), report('\x18\x01'));
  t.equal(await send('\xff\xf6'), "\r\n*** AYT received, I'm here ***\r\n");
  t.equal(await send('\xff\xfd\x56\xff\xfb\x27'), '\xff\xfc\x56\xff\xfe\x27', 'unknown ones are refused');
  await send(`${report('\x18\0xterm')}${report('\x1f\0\x64\0\xff\xff')}connect one`);
  t.equal(await send('think terminfo(me) [width(me)] [height(me)]'), 'xterm telnet prompt_newlines plain 100 255\r\n');
});

t.test('a client that says nothing is greeted too', async (t) => {
  const socket = connect((await serve(t)).port, '127.0.0.1').setEncoding('latin1');
  t.match((await once(socket, 'data'))[0], /^\xff\xfd\x22/);
});

t.test('a client that has finished sending still gets its replies', async (t) => {
  const { port } = await serve(t);
  const replyTo = (sent) => text(connect(port, '127.0.0.1').end(sent));
  t.match(await replyTo(''), 'Type "connect');
  t.match(await replyTo(`connect one\n${'think a long way round\n'.repeat(3000)}think last\n`), /round\r\nlast\r\n/);
});

t.test('each connection has its own character set', async (t) => {
  const { port } = await serve(t);
  const [modern, old, ascii, asking] = [port, port, port, port].map(telnet);
  t.match(await modern('\xff\xfd\x2a'), report('\x2a\x01;UTF-8;ISO-8859-1;US-ASCII;ASCII;x-penn-def'));
  await modern(`${report('\x2a\x02UTF-8')}connect one`);
  t.equal(await modern(utf8('think [strlen(café)] [ucstr(café)] [chr(233)]')), utf8('4 CAFÉ é\r\n'));
  t.match(await asking(`${report('\x2a\x01 KOI8-R utf-8')}connect one`), report('\x2a\x02UTF-8'));
  await ascii(`${report('\x2a\x02US-ASCII')}connect one`);
  await old('\xff\xf1connect one');
  t.match(await old('@pemit me=\xe9\xff\xff'), '\xe9\xff\xff\r\n');
  t.match(await modern(''), utf8('éÿ\r\n'));
  t.match(await asking(''), utf8('éÿ\r\n'));
  t.match(await ascii(''), 'ey\r\n');
});

t.test('GMCP', async (t) => {
  const send = telnet((await serve(t)).port);
  await send('connect one');
  t.equal(await send('think oob(One,A.b)'), '0\r\n');
  await send(`\xff\xfd\xc9${report('\xc9Core.Hello {"client":"Mudlet"}')}${report('\xc9Core.Hello {')}`);
  t.equal(await send('think terminfo(me)'), 'Mudlet telnet gmcp prompt_newlines plain\r\n');
  t.equal(await send(report('\xc9Core.Ping')), report('\xc9Core.Ping'));
  t.equal(await send('think oob(One nobody,X,\\[1\\, 2.50\\])'), `${report('\xc9X [1,2.5]')}1\r\n`);
  t.equal(await send('think oob(nobody,X) [oob(One,X,nonsense)]'), '#-1 NO VALID PLAYERS #-1 INVALID JSON\r\n');
});

t.test('MSSP', async (t) => {
  const { game, port } = await serve(t);
  readConfiguration(`${t.testdir({ 'mush.cnf': 'mssp ansi/1\n' })}/mush.cnf`).apply(game);
  const send = telnet(port);
  const facts = `NAME=PennMUSH,PLAYERS=0,UPTIME=\\d+,PORT=${port},PUEBLO=0,CODEBASE=Stampede \\S+,FAMILY=TinyMUD,ANSI=1`;
  const spelled = (between, after) => facts.replaceAll('=', between).replaceAll(',', after);
  t.match(await send('\xff\xfd\x46'), new RegExp(report(`\x46\x01${spelled('\x02', '\x01')}`)));
  t.match(
    await send('MSSP-REQUEST'),
    new RegExp(`^\r\nMSSP-REPLY-START\r\n${spelled('\t', '\r\n')}\r\nMSSP-REPLY-END\r\n$`),
  );
});

t.test("PennMUSH's WebSocket protocol", async (t) => {
  const send = await webSocket((await serve(t)).port);
  t.match((await send('connect one'))[0], /^tType "connect.*Room Zero/s);
  const cases = [
    ['think terminfo(me) [ucstr(café)]', 'tunknown websocket plain CAFÉ\r\n'],
    ['think oob(#1,A.b,json(object,a,json(string,é)))', 'j{"a":"é","gmcp":"A.b"}', 't1\r\n'],
    ['think oob(One,,5)', 'j{"data":5}', 't1\r\n'],
    ['think oob(One,X,"s") [oob(One,X,null)] [oob(One,X)]', 'j{"X":"s","gmcp":"X"}', 'j{"gmcp":"X"}', 't1 1 0\r\n'],
    ['@prompt me=a[ansi(r,b)]>', '>ab>'],
    ['think a[wsjson(1,alt)]b[wshtml(<b>x</b>,ansi(g,y))]c', 'ta', 'j1', 'tb', 'h<b>x</b>', 'tc\r\n'],
    ['think tagwrap(b,bold)', 'pb', 'tbold', 'p/b', 't\r\n'],
  ];
  for (const [line, ...messages] of cases) t.same(await send(line), messages, line);
  await send('SOCKSET colorstyle=16color');
  t.same(await send('think ansi(r,a[wsjson(1,alt)]b)'), ['t\x1b[31ma', 'j1', 'tb\x1b[0m\r\n']);
});

t.test('pages of other sites may connect only once God has a password', async (t) => {
  const { game, port } = await serve(t);
  const options = { origin: 'https://example.org' };
  await t.rejects(webSocket(port, options), /403/);
  game.type(game.world.god, '@password =secret');
  t.match(await (await webSocket(port, options))('connect one secret'), [/Room Zero/]);
});
