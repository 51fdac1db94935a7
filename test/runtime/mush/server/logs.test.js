import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { createGame, evaluateAsGod, readConfiguration } from '../../../../runtime/mush/server/index.ts';
import { needsSqlite } from '../../../harness/sqlite.js';
import { Client, configuredGame, serve } from './client.js';

const FILES = 'error_log log/error.log\nwizard_log log/wizard.log\ncommand_log log/command.log\n';

t.test('each log goes to its file, and one that has none to the server', async (t) => {
  const { game, folder, log } = configuredGame(t, { 'mush.cnf': `${FILES}pueblo yes\n` });
  t.notOk(existsSync(join(folder, 'log')), 'not before the game is served');
  const { god } = await serve(t, game);
  const text = (name) =>
    readFileSync(join(folder, 'log', name), 'utf8').replace(/^\[\d{4}-\d\d-\d\d [\d:]{8}\] /gm, '> ');
  await god.send('@log/wiz caf\xe9%r\\[2000-01-01 00:00:00\\] forged', '@log/err oops', '@log/trace lost');
  t.equal(text('wizard.log'), '> LOG: One(#1PWc): café\n\t[2000-01-01 00:00:00] forged\n');
  t.match(text('error.log'), /^> .*pueblo\n> LOG: One\(#1PWc\): oops\n$/);
  t.match(log.slice(-2), [/oops$/, /lost$/]);
  await god.send('@command/restrict @password=logargs', '@command/restrict say=logname', '@password =secret', 'say hi');
  t.match(text('command.log'), /^> CMD: .*: @PASSWORD =\*+\n> CMD: .*: SAY\n$/);
  t.equal(await god.send('@logwipe/cmd zap!'), 'Log wiped.\r\n');
  t.match(text('command.log'), /^\*\*\* LOG WAS WIPED.*\n$/);
});

t.test('a log that grows too large is dealt with as its policy says', async (t) => {
  const options = 'log_max_size 1\nlog_size_policy wizard:rotate error:wipe\n';
  const { game, folder } = configuredGame(t, { 'mush.cnf': FILES + options });
  const { god } = await serve(t, game);
  // Each line takes 65 bytes, so every sixteenth passes the limit.
  const lines = (kind, count) =>
    Array.from({ length: count }, (_, index) => `@log/${kind} ${'x'.repeat(23)}${index + 10}`);
  await god.send(...lines('wiz', 33), ...lines('cmd', 16), ...lines('err', 16));
  const numbers = (name) => readFileSync(join(folder, 'log', name), 'utf8').match(/(?<=x)\d+/g) ?? [];
  t.same(readdirSync(join(folder, 'log')).sort(), [
    'command.log',
    'error.log',
    'wizard.log',
    'wizard.log.1',
    'wizard.log.2',
  ]);
  t.same(
    ['wizard.log.2', 'wizard.log.1', 'wizard.log'].flatMap(numbers),
    lines('wiz', 33).map((line) => line.slice(-2)),
  );
  t.same([numbers('command.log'), numbers('error.log')], [['25'], []]);
});

t.test('a log that cannot be written falls back on the server, which is told once', async (t) => {
  const { game, log } = configuredGame(t, { 'mush.cnf': 'wizard_log mush.cnf/wizard.log\n' });
  await (await serve(t, game)).god.send('@log/wiz one', '@log/wiz two');
  t.match(log.slice(-3), [/^Cannot write the log/, /one$/, /two$/]);
});

for (const [where, option, options] of [
  ['in memory', '', {}],
  ['in the connlog_db', 'connlog_db log/connlog.db\n', needsSqlite()],
]) {
  t.test(`connections are noted ${where}`, options, async (t) => {
    const { game, folder } = configuredGame(t, { 'mush.cnf': option });
    const { god, port, server } = await serve(t, game);
    const ann = new Client(port);
    await ann.send('create Ann pw');
    t.equal(
      await ann.send('think connlog(all,ip,*) [connrecord(1)] [addrlog(ip,*)]'),
      `${Array(3).fill('#-1 PERMISSION DENIED').join(' ')}\r\n`,
    );
    await new Client(port).send();
    ann.socket.write('QUIT\r\n');
    await god.until('Ann has disconnected.');
    const answers = {
      'connlog(all,after,0)': '#1 1|#3 2|#-1 3',
      'connlog(logged in,ip,127.*,;)': '#1 1;#3 2',
      'connlog(not logged in,between,0,secs())': '#-1 3',
      'connlog(Ann,hostname,*,count)': '1',
      'connlog(all,count,before,5)': '0',
      'connlog(all,at,add(secs(),9))': '',
      'connlog(all,ip,10.*)': '',
      'connlog(all,at,1,at,2)': '#-1 TOO MANY CONSTRAINTS',
      'connlog(all,soon,1)': '#-1 INVALID TIME SPEC',
      'elements(connrecord(2),1 2 3 4 7 8 9)': '#3 Ann 127.0.0.1 127.0.0.1 quit 0 0',
      'elements(connrecord(3,|),1 2 6 7,|)': '#-1|-|-1|-',
      'connrecord(4)': '#-1 NO SUCH RECORD',
      'addrlog(hostname,*) [addrlog(count,ip,10.*)]': '127.0.0.1 127.0.0.1 0',
    };
    for (const [code, answer] of Object.entries(answers)) t.equal(evaluateAsGod(game, code), answer, code);
    await god.send('@disable use_connlog');
    t.equal(evaluateAsGod(game, 'connrecord(1)'), '#-1 FUNCTION DISABLED');
    if (option === '') return;
    const reasonAfterRestart = (id) => {
      const next = createGame();
      readConfiguration(join(folder, 'mush.cnf')).apply(next);
      t.teardown(() => next.world.events.emit('stopped'));
      return evaluateAsGod(next, `elements(connrecord(${id},|),7,|)`);
    };
    t.equal(reasonAfterRestart(3), 'unexpected shutdown');
    server.close();
    t.same([1, 2].map(reasonAfterRestart), ['shutdown', 'quit']);
  });
}

t.test('who_file answers WHO at the login screen, and dict_file is a vocabulary', async (t) => {
  const { game } = configuredGame(t, {
    'mush.cnf': 'who_file #0/who\ndict_file words\n',
    words: 'Aardvark\r\nabbey\r\nzebra\r\n',
  });
  const { god, port } = await serve(t, game);
  await god.send('&who #0=%0 %1 %2: [nwho()] here');
  t.match(await new Client(port).send('WHO An'), /\n11 #-1 An: 1 here\r\n$/);
  t.equal(await god.send('think suggest(words,ardvark)'), 'AARDVARK\r\n');
});
