import { once } from 'node:events';
import t from 'tap';
import { answerSignal } from '../../../../runtime/mush/server/signals.ts';
import { Client, configuredGame, serve, skipAhead } from './client.js';

const QUIET = 'dump_interval 0\npurge_interval 0\ndbck_interval 0\nwarn_interval 0\n';

/** A game whose handler tells God of each of `events`, as its name, its enactor and its arguments. */
async function listenTo(t, events, options = '') {
  const { game } = configuredGame(t, { 'mush.cnf': QUIET + options });
  const saves = { count: 0 };
  game.keeper.save = () => saves.count++;
  const served = await serve(t, game);
  const handlers = events.map((name) => `&${name} #3=@pemit #1=trim(trim(${name} %# %0|%1|%2|%3|%4,|,r))`);
  await served.god.lines('@create Ears', '@set #3=wizard', ...handlers, '@config/set event_handler=#3');
  return { ...served, saves };
}

t.test('sockets', async (t) => {
  const { god, port } = await listenTo(t, [
    'socket`connect',
    'socket`disconnect',
    'socket`loginfail',
    'socket`createfail',
  ]);
  await god.send('@disable player_creation');
  const visitor = new Client(port);
  visitor.socket.write('connect\r\nconnect nobody\r\ncreate Ann pw\r\n');
  await once(visitor.socket, 'close');
  t.match(await god.lines(), [
    'socket`connect #-1 11|127.0.0.1',
    'socket`loginfail #-1 11|127.0.0.1|0|missing player name|#-1',
    'socket`loginfail #-1 11|127.0.0.1|1|invalid player|#-1',
    'socket`createfail #-1 11|127.0.0.1|1|create: creation not allowed|Ann',
    /^socket`disconnect #-1 11\|127.0.0.1\|sitelocked\|40\/\d+\/3$/,
  ]);
});

t.test('a save is announced beforehand and afterwards', async (t) => {
  const events = ['dump`5min', 'dump`1min', 'dump`complete', 'dump`error'];
  const { god, game, saves } = await listenTo(t, events, 'dump_interval 1h\ndump_complete Saved.\n');
  t.same(await skipAhead(t, god, 3300), ['dump`5min #-1 GAME: Database save in 5 minutes.|1']);
  await god.send('@disable forking_dump');
  const warning = 'GAME: Database save in 1 minute.';
  t.same(await skipAhead(t, god, 240), [warning, `dump\`1min #-1 ${warning}|0`]);
  t.match(await skipAhead(t, god, 60), [/^GAME: Saving database/, 'Saved.', 'dump`complete #-1 Saved.|0']);
  t.equal(saves.count, 1);
  await god.send('@enable forking_dump');
  t.same(await god.lines('@dump'), ['Dumping...', 'Dump complete.', 'Saved.', 'dump`complete #-1 Saved.|1']);
  game.keeper.save = () => {
    throw new Error('the disk is full');
  };
  t.equal(
    (await god.lines('@dump')).at(-1),
    'dump`error #-1 GAME: ERROR! Database save failed!|1|PERROR the disk is full',
  );
});

t.test('the timed checks', async (t) => {
  const options = 'purge_interval 1000\ndbck_interval 2000\nwarn_interval 3000\n';
  const { god } = await listenTo(t, ['db`purge', 'db`dbck', 'db`wcheck'], options);
  await god.lines('@dig Island', '@warnings #4=room-desc', '@purge');
  t.same(await god.lines('think div(sub(uptime(warnings),uptime(dbck)),100) [uptime(nextsave)]'), ['10 -1']);
  t.same(await skipAhead(t, god, 1000), ['db`purge #-1']);
  await god.send('@config/set purge_interval=0');
  t.match(await skipAhead(t, god, 1000), [/^You own a disconnected room, .*Island/, 'db`dbck #-1']);
  t.match(await skipAhead(t, god, 1000), [/^Warning 'room-desc'/, 'room has no description', 'db`wcheck #-1']);
});

t.test('idlers are disconnected, or hidden if they may idle and are unfindable', async (t) => {
  const { god, port } = await listenTo(t, ['player`inactivity'], 'idle_timeout 10\n');
  const ann = new Client(port);
  await ann.send('create Ann pw');
  await god.send('@set me=unfindable');
  t.same(await skipAhead(t, god, 300), []);
  const heard = await skipAhead(t, god, 700);
  t.match(heard, ['', /You are now HIDDEN/, 'Ann has disconnected.', 'player`inactivity #-1']);
  await ann.until('*** Inactivity timeout ***');
});

t.test('each log has its event, and logging commands does not feed on itself', async (t) => {
  const kinds = ['err', 'cmd', 'conn', 'trace', 'check', 'wiz'];
  const { god } = await listenTo(
    t,
    kinds.map((kind) => `log\`${kind}`),
  );
  for (const kind of kinds)
    t.same(await god.lines(`@log/${kind} note`), ['Logged.', `log\`${kind} #-1 LOG: One(#1PWc): note`]);
  await god.send('@enable log_commands');
  await god.until('log`wiz');
  await god.send('@disable log_commands');
  t.equal((await god.lines()).filter((line) => line.includes('@pemit')).length, 0);
});

t.test('a handler takes the place of what a signal does', async (t) => {
  const { god, server, saves } = await listenTo(t, ['signal`usr1', 'signal`usr2']);
  for (const signal of ['SIGUSR1', 'SIGUSR2']) answerSignal(server, signal);
  t.same(await god.lines(), ['signal`usr1 #-1', 'signal`usr2 #-1']);
  t.equal(saves.count, 0);
  await god.lines('@set #3=halt');
  answerSignal(server, 'SIGUSR2');
  t.equal(saves.count, 1);
});
