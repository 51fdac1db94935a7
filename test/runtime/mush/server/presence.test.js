// The expected lines are what PennMUSH 1.8.8 prints for the same commands.
import { once } from 'node:events';
import t from 'tap';
import { Client, configuredGame, serve } from './client.js';

const FILES = {
  'mush.cnf': 'connect_file hello.txt\nquit_file bye.txt\ndown_file down.txt\n',
  'hello.txt': 'Hello.\n',
  'bye.txt': 'Bye.\n',
  'down.txt': 'Down.\n',
};

/** A served game in which Ann exists, and a way to bring a visitor as far as its login screen. */
async function scene(t) {
  const served = await serve(t, configuredGame(t, FILES).game);
  await served.god.lines('@pcreate Ann=pw');
  const visit = async () => {
    const client = new Client(served.port);
    await client.send();
    return client;
  };
  return { ...served, visit };
}

const linesOf = (text) => text.split('\r\n').slice(0, -1);

t.test('monitors hear of a new player, and of a departure after the room does', async (t) => {
  const { god, visit } = await scene(t);
  await god.lines('@set me=hear_connect');
  await (await visit()).send('create Bob pw', 'LOGOUT');
  t.same(await god.lines(), [
    'GAME: Bob created.',
    'GAME: Bob has connected.',
    'Bob has connected.',
    'Bob has disconnected.',
    'GAME: Bob has disconnected.',
  ]);
});

t.test('a second login is told of failures, and the messages of the day are set apart', async (t) => {
  const { god, visit } = await scene(t);
  await god.lines('@motd Hi', '@wizmotd Psst', '@password =pw');
  const shown = linesOf(await (await visit()).send('connect one wrong', 'connect one pw'));
  t.same(shown.slice(1, 6), ['1 failed connections since last login.', 'Hi', ' ', '*'.repeat(70), 'Psst']);
  t.same(shown.slice(8, 11), ['', '', 'MAIL: You have no mail.']);
});

t.test('LOGOUT says goodbye, and leaves nothing of the player on the connection', async (t) => {
  const ann = await (await scene(t)).visit();
  await ann.send('connect ann pw', 'OUTPUTPREFIX <', 'OUTPUTSUFFIX >');
  t.match(await ann.send('INFO'), /^<\r\n### Begin.*INFO\r\n>\r\n$/s);
  t.same(linesOf(await ann.send('LOGOUT', ' ')), ['Bye.', 'Hello.']);
  t.notMatch(await ann.send('cv ann pw'), 'DARK');
  t.same(linesOf(await ann.send('think cmds(me)')), ['3']);
});

t.test('events name who booted a player, and the name typed only if no player has it', async (t) => {
  const { god, visit } = await scene(t);
  await god.lines(
    '@config/set event_handler=#1',
    '&PLAYER`DISCONNECT me=think %# %3',
    '&SOCKET`LOGINFAIL me=think %3|%4|%5',
  );
  const ann = await visit();
  await ann.send('connect ann wrong', 'connect nobody');
  t.same(await god.lines(), ['invalid password|#3|', 'invalid player|#-1|nobody']);
  await ann.send('connect ann pw');
  await god.lines();
  t.same(await god.lines('@boot Ann'), ['You booted Ann off!', 'Ann has disconnected.', '#1 boot']);
});

t.test('a guest is not told of an emergency when only guests are barred', async (t) => {
  const { god, visit } = await scene(t);
  await god.lines('@power *Ann=guest', '@disable guests');
  const guest = await visit();
  guest.socket.write('connect ann\r\n');
  await once(guest.socket, 'close');
  t.equal(guest.text, '');
  t.same(await god.lines('think first(get(*Ann/lastfailed))'), ['127.0.0.1']);
});

t.test('a shutdown announces no departures and queues no @adisconnect', async (t) => {
  const { game, god, server, visit } = await scene(t);
  await god.lines('@adisconnect *Ann=think gone');
  const ann = await visit();
  await ann.send('connect ann pw');
  await god.lines();
  server.close();
  await Promise.all([god, ann].map(({ socket }) => once(socket, 'close')));
  t.same([god.text, ann.text], ['Going down - Bye\r\n', 'Going down - Bye\r\n']);
  t.equal(game.queue.ready.size, 0);
});

t.test('SOCKSET wants a value, and lets only wizards ask for NOQUOTA', async (t) => {
  const { god, visit } = await scene(t);
  t.same(linesOf(await (await visit()).send('SOCKSET width', 'SOCKSET noquota=yes')), [
    'You must give an option and a value.',
    'Only Wizards can set this option.',
  ]);
  t.same(await god.lines('@sockset =noquota,yes'), ['NOQUOTA turned on. Command quota is now ignored.']);
});

t.test('monikers show in pages, replies and announcements, each under its own setting', async (t) => {
  const { god, visit } = await scene(t);
  const red = '\x1b[31mAnn\x1b[0m';
  await god.lines('@set me=color', '@moniker *Ann=[ansi(r,x)]', '@config/set monikers=players announcements');
  const ann = await visit();
  await ann.send('connect ann pw', 'page One=hi');
  t.same(await god.lines('@set *Ann=haven'), [`${red} has connected.`, 'Ann pages: hi', 'Ann - HAVEN set.']);
  await god.lines('@config/set monikers=say system');
  t.same(await god.lines('@set *Ann=!haven', 'page Ann=hi'), [`${red} - HAVEN reset.`, `You paged ${red} with 'hi'`]);
  await ann.send('@mail One=Subject/Text');
  t.match((await god.lines('@mail')).join('\n'), `*${red}           Subject `, 'colour takes no room in a column');
});
