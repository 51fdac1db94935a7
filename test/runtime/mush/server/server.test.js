import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { createGame, evaluateAsGod, MushServer, readConfiguration } from '../../../../runtime/mush/server/index.ts';
import { freshWorld } from '../../../../runtime/mush/world/fresh.ts';
import { PAGE, reference } from '../../../tools/command-reference.js';
import { Client, serve } from './client.js';

t.test('a player is created, plays and leaves', async (t) => {
  const { god, port } = await serve(t);
  const ann = new Client(port);
  t.match(
    await ann.send('WHO'),
    /connect <name>.*Player Name +On For +Idle +Doing\r\nOne +[\dms ]+\r\nThere is 1 player connected/s,
  );
  t.equal(await ann.send('create One pw'), 'There is already a player with that name.\r\n');
  t.match(await ann.send('create Ann secret'), '\x1b[1mRoom Zero\x1b[0m(#0RL)\r\nYou are in Room Zero.');
  t.equal(
    await ann.send('think a%rb \xe9', 'OUTPUTPREFIX <<', 'think x', 'OUTPUTPREFIX'),
    'a\r\nb \xe9\r\n<<\r\nx\r\n',
  );
  t.match(await god.send('WHO'), /^Ann has connected.\r\n.*\r\nAnn +#0 .* 127.0.0.1\r\n/);
  await ann.send('LOGOUT');
  t.equal(await ann.send('connect ann wrong'), 'That is not the correct password.\r\n');
  t.match(await ann.send('connect ann secret'), 'Last FAILED connect was from 127.0.0.1');
  ann.socket.end('say bye\r\n');
  t.match(await god.until('Ann says, "bye"\r\nAnn has disconnected.'), 'Ann has connected.');
});

t.test('timed waits run in order of time, and a semaphore times out', async (t) => {
  const { god } = await serve(t);
  // However slowly the lines are read, they are typed at one moment.
  const moment = Date.now();
  const frozen = t.capture(Date, 'now', () => moment);
  await god.send('@wait me/1=think second [get(me/semaphore)]<', '@wait 1=think third', '@wait 0=think first');
  frozen.restore();
  t.equal(await god.until('third'), 'first\r\nsecond <\r\n');
});

t.test('repeated failures, site locks and closed logins keep people out', async (t) => {
  const { god, port } = await serve(t);
  await god.send(
    '@pcreate Ann=pw',
    '@config/set connect_fail_limit=3',
    '@sitelock 127.*=!connect,Ann',
    '@sitelock/name Root*',
  );
  const visitor = new Client(port);
  await visitor.send();
  t.same((await visitor.send('connect ann pw', 'create Rooter pw', 'connect nobody', 'connect one')).split('\r\n'), [
    'Player connections not allowed.',
    'That name is not allowed.',
    'There is no player with that name.',
    'This IP address has failed too many times. Please try again in 10 minutes.',
    '',
  ]);
  await god.send('@config/set connect_fail_limit=0', '@sitelock/remove 127.*', '@disable logins');
  visitor.socket.write('connect ann pw\r\n');
  await once(visitor.socket, 'close');
  t.match(visitor.text, 'Logins are closed');
});

t.test('a public address is refused while God has no password', async (t) => {
  const server = new MushServer(createGame());
  for (const address of ['0.0.0.0', '::']) t.match(server.refusalOf(address), /God has no password/);
  // Loopback in a spelling that the guard does not know, so that nothing public is bound should the guard fail.
  await t.rejects(server.listen(0, '127.1'), /God has no password/);
  server.game.type(server.game.world.god, '@password =secret');
  t.equal(server.refusalOf('0.0.0.0'), undefined);
  server.close();
});

t.test('@startup runs when the game starts; @dump and @shutdown reach the keeper', async (t) => {
  const game = createGame();
  game.type(game.world.god, '@startup me=&started me=yes');
  const { god } = await serve(t, game);
  t.equal(evaluateAsGod(game, 'v(started)'), 'yes');
  t.equal(await god.send('@dump'), 'This game was started without a file to save to.\r\n');
  const calls = [];
  game.keeper = { save: () => calls.push('save'), shutdown: () => calls.push('shutdown') };
  t.equal(await god.send('@dump', '@shutdown'), 'Dumping...\r\nDump complete.\r\nGAME: Shutdown by One\r\n');
  await god.until('GAME: Save complete. \r\n');
  game.keeper.save = () => {
    throw new Error('the disk is full');
  };
  t.equal(await god.send('@dump'), 'Dumping...\r\nGAME: ERROR! Database save failed!\r\n');
  t.same(calls, ['save', 'shutdown']);
});

t.test('mush.cnf sets options, aliases and restrictions', async (t) => {
  const folder = t.testdir({
    'mush.cnf':
      'mud_name Our Game # a comment\nmaster_room #2\nbuffer_length 20000\nthing_flags safe\nmem_check yes\nconnect_file hello.txt\ninclude more.cnf\n',
    'more.cnf':
      'command_alias think ponder\nfunction_alias add plus\nrestrict_command @dig nobody\ncommand_alias nothing x\n',
    'hello.txt': 'Welcome to our game\n',
    'bad.cnf': '\nlogins perhaps\n',
  });
  const configuration = readConfiguration(join(folder, 'mush.cnf'));
  const game = createGame(freshWorld(configuration.config));
  const log = [];
  game.world.events.on('log', (line) => log.push(line));
  configuration.apply(game);
  t.match(log, [/more.cnf:4: command_alias nothing was not applied/, /no effect here.*: mem_check$/]);
  const { god, port } = await serve(t, game);
  t.equal(await god.send('ponder [mudname()] [plus(1,2)] [strlen(repeat(x,30000))]'), 'Our Game 3 20000\r\n');
  t.equal(
    await god.send('@dig Hall', 'think flags(create(Box))'),
    'Huh?  (Type "help" for help.)\r\nCreated: Object #3.\r\nTX\r\n',
  );
  t.match(await new Client(port).send(), 'Welcome to our game');
  t.throws(() => readConfiguration(join(folder, 'bad.cnf')), /bad.cnf.*2.*"perhaps" is not a value for logins/);
});

t.test('the command reference is up to date', async (t) => {
  t.equal(readFileSync(PAGE, 'utf8'), reference(), 'run `npm run docs`');
});
