import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { answerSignal } from '../../../../runtime/mush/server/signals.ts';
import { Client, configuredGame, serve } from './client.js';

async function start(t) {
  const { game, folder } = configuredGame(t, { 'mush.cnf': 'mud_name Before\nqueue_loss 0\nthing_flags safe\n' });
  game.keeper.save = () => {};
  return { ...(await serve(t, game)), configure: (text) => writeFileSync(join(folder, 'mush.cnf'), text) };
}

t.test('a reboot starts from the database and the configuration, and keeps everyone connected', async (t) => {
  const { god, port, configure } = await start(t);
  const ann = new Client(port);
  await ann.send('create Ann pw');
  await god.lines(
    ...['&f me=kept', '@startup me=@function kept=me/f;@hook/before say=me,f;think started [restarts()]'],
    ...['@function lost=me/f', '@function/delete add', '@command/disable pose', '@command/add extra', '@motd Hello'],
    ...['@config/set paycheck=1', '@dig Doomed', '@recycle #4'],
  );
  configure('mud_name After\nport 1\ncommand_alias think ponder\n');
  t.same(await god.lines('@wait 0={@shutdown/reboot;think never}'), [
    'GAME: Reboot w/o disconnect by One, please wait.',
    'GAME: Saving database. Game may freeze for a few moments.',
    'GAME: Save complete. ',
    'GAME: Reboot finished.',
    'Function added.',
    'Hook set for SAY.',
    'started 1',
  ]);
  const asked =
    'ponder [mudname()] [config(paycheck)] [config(port)] [kept()] [add(1,2)] [hasflag(#4,going)] <[list(motd)]>';
  t.match(await ann.lines(asked, 'think lost(1)', ':waves.', 'extra', 'think config(thing_flags)'), [
    ...[/Reboot w.o/, /Saving/, /Save complete/, /Reboot finished/],
    ...[`After 50 ${port} kept 3 0 <>`, 'lost(1)', 'Ann waves.', /^Huh/, /^ no_command$/],
  ]);
});

t.test('waiting lists outlive a reboot, but not those that an @startup will queue again', async (t) => {
  const { god, port } = await start(t);
  const ann = new Client(port);
  await ann.send('create Ann pw');
  await ann.lines(
    '@wait me/gate=think opened',
    '@wait 900=think later',
    '@notify me/spare=2',
    '@startup me=@wait 800=think loop',
  );
  const state = async () =>
    (await god.lines('think [words(lpids(*Ann))] [money(*Ann)] [get(*Ann/gate)] [get(*Ann/spare)]')).at(-1);
  t.equal(await state(), '2 130 1 -2');
  for (const _ of ['first', 'second']) {
    await god.send('@shutdown/reboot');
    t.equal(await state(), '3 120 1 -2');
  }
  t.equal((await ann.lines('@notify me/gate')).at(-1), 'opened');
});

t.test('a bad configuration or a failed save calls the reboot off', async (t) => {
  const { god, game, configure } = await start(t);
  await god.send('&f me=kept', '@function kept=me/f');
  configure('mud_name After\nlogins perhaps\n');
  t.match(await god.send('@shutdown/reboot'), /mush.cnf:2: "perhaps" is not a value for logins\r\nGAME: Reboot failed/);
  configure('mud_name After\n');
  game.keeper.save = () => {
    throw new Error('the disk is full');
  };
  t.match(await god.send('@shutdown/reboot'), /save failed!\r\nGAME: Reboot failed/);
  t.same(await god.lines('think [restarts()] [kept()] [mudname()]'), ['0 kept Before']);
});

t.test('SIGHUP lays the file over the options, and leaves the rest alone', async (t) => {
  const { god, server, configure } = await start(t);
  await god.send('&f me=kept', '@function kept=me/f', '@config/set paycheck=1');
  const state = async () =>
    (await god.lines('think [mudname()] [config(paycheck)] [kept()][config(thing_flags)]')).at(-1);
  configure('mud_name After\nthing_flags safe\n');
  answerSignal(server, 'SIGHUP');
  await god.until('Save complete');
  t.equal(await state(), 'After 1 kept safe');
  configure('mud_name Broken\ninclude missing.cnf\n');
  answerSignal(server, 'SIGHUP');
  t.match(await god.until('Save complete'), /missing.cnf: there is no such file/);
  t.equal(await state(), 'After 1 kept safe');
});
