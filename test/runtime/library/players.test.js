import t from 'tap';
import { openMoo, openMush } from '../../../runtime/index.ts';

async function opened(t, open, ...args) {
  const world = await open(...args);
  t.teardown(() => world.close());
  return world;
}

t.test('objects are named by number, by $name or as data', async (t) => {
  const moo = await opened(t, openMoo);
  const [wizard, login] = await moo.evaluate('{$wizard_player, $login}');
  for (const name of ['$login', login, login.object, BigInt(login.object), `#${login.object}`])
    t.same(await moo.call(name, 'player_named', 'Wizard'), wizard);
  t.equal(await moo.call('$repl.matcher', 'join', ['a', 'b']), 'a b');
  await t.rejects(moo.call('$nothing_here', 'x'), { name: 'MooError', code: { error: 'E_PROPNF' } });
  await t.rejects(moo.get('$login.welcome', 'x'), {
    message: '$login.welcome is not an object',
    code: { error: 'E_TYPE' },
  });
  for (const name of ['login', 1.5, null, { object: 'x' }]) await t.rejects(moo.call(name, 'x'), TypeError);
});

t.test("a MOO's properties are read and written", async (t) => {
  const moo = await opened(t, openMoo);
  await moo.set('$login', 'welcome', ['Witaj, świecie', new Map([[1, { float: 2 }]])]);
  t.same(await moo.get('$login', 'welcome'), ['Witaj, świecie', new Map([[1, { float: 2 }]])]);
  await moo.set('$login', 'name', 'Door');
  t.equal(await moo.evaluate('$login.name'), 'Door');
  await t.rejects(moo.set('$login', 'absent', 1), { message: /\$login\.absent/, code: { error: 'E_PROPNF' } });
  await t.rejects(moo.get(99999, 'name'), { code: { error: 'E_INVIND' } });
});

t.test('players of a MOO, without sockets', async (t) => {
  const moo = await opened(t, openMoo);
  const wizard = await moo.connect('Wizard');
  await wizard.until('*** Connected ***');
  const ann = await moo.connect();
  t.same(await ann.until('Welcome'), ['Welcome to Stampede.']);
  t.match((await ann.type('create Ann a-long-password')).join('\n'), /Created/, 'it waits for a slow builtin');
  const heard = [];
  wizard.on('line', (line) => heard.push(line));
  t.same(await ann.type('say Zażółć 🐎'), ['You say, "Zażółć 🐎"']);
  await wizard.until(/^Ann says/);
  t.same(heard, ['Ann says, "Zażółć 🐎"']);
  const asking = ';notify(player, "Name? ", 0, 1); suspend(0); return read() + "!"';
  t.same(await Promise.all([wizard.type(asking), wizard.type('Bo')]), [['Name? '], ['"Bo!"']]);
  await ann.close();
  t.equal(await moo.evaluate('length(connected_players())'), 1);
  t.throws(() => ann.send('look'), /closed/);
  await t.rejects(ann.until('never'), /closed before a line with never/);
  await t.rejects(moo.connect('Nobody'), /no player named Nobody/);
  await t.rejects(moo.connect('$login'), /not a player/);
  await moo.close();
  const rest = [];
  for await (const line of wizard) rest.push(line);
  t.match(rest.at(-1), /Shutting down/);
});

t.test("a MUSH's attributes and players", async (t) => {
  const mush = await opened(t, openMush);
  mush.type('@pcreate Ann=secret');
  mush.set('*Ann', 'motto', 'café [add(1,2)]; ok');
  t.same([mush.get(3, 'MOTTO'), mush.get('#3', 'absent')], ['café [add(1,2)]; ok', undefined]);
  mush.set({ object: 3 }, 'motto', undefined);
  t.equal(mush.evaluate('hasattr(#3,motto)'), '0');
  t.throws(() => mush.set(3, 'a b', 'x'), /#3\/A B cannot be set: that is not a good name/);
  t.throws(() => mush.get(99, 'x'), /no object #99/);

  mush.type('@teleport create(Commands)=#2');
  mush.set(4, 'cmd', '$wave:@pemit %#=[ansi(h,Hello)], %n.');
  mush.type('@set #4=!no_command');
  const ann = await mush.connect('Ann');
  await ann.until('Room Zero');
  t.same(await ann.type('wave'), ['Hello, Ann.'], 'it waits for what the command queues');
  const again = await mush.connect(undefined, { color: true });
  await again.type('connect Ann secret');
  t.same(await again.type('think ansi(h,ucstr(é))'), ['\x1b[1mÉ\x1b[0m']);
  await again.type('QUIT');
  t.ok(again.closed);
  await ann.close();
  t.equal(mush.evaluate('lwho()'), '');
});
