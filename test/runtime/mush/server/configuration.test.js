import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { typeAsGod } from '../../../../runtime/mush/server/console.ts';
import { createGame, evaluateAsGod } from '../../../../runtime/mush/server/index.ts';
import { OPTIONS } from '../../../../runtime/mush/world/config.ts';
import { WITHOUT_EFFECT } from '../../../../runtime/mush/world/without-effect.ts';
import { openGame } from '../../../../runtime/worlds/mush-keeping.ts';
import { needsSqlite } from '../../../harness/sqlite.js';
import { configuredGame, serve } from './client.js';

const type = (game, ...lines) => lines.flatMap((line) => typeAsGod(game, line));

t.test('every option is either read by the code or said to have no effect', async (t) => {
  const runtime = new URL('../../../../runtime/', import.meta.url);
  const code = readdirSync(runtime, { recursive: true })
    .filter((file) => /(?:mush|softcode).*\.ts$/.test(file) && !/world.(?:options|without-effect)\.ts$/.test(file))
    .map((file) => readFileSync(new URL(file, runtime), 'utf8').replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*/gm, ''))
    .join('\n');
  // These are read by a name that is put together, as in config[`${type}_flags`].
  const families = [
    [/^(?:player|room|exit|thing)_flags$/, '}_flags`]'],
    [/^ancestor_/, '[`ancestor_${'],
    [/^(?:connect|motd|wizmotd|newuser|register_create|quit|down|full|guest|who)_file$/, '}_file`]'],
  ];
  const isRead = (name) =>
    new RegExp(
      `(?:[cC]onfig|settings)\\.${name}\\b|\\{[^{}]*\\b${name}\\b[^{}]*\\}(?: = [\\w.]*(?:config|settings)|: Config)` +
        (name.includes('_') ? `|'${name}'` : ''),
    ).test(code) || families.some(([names, use]) => names.test(name) && code.includes(use));
  const unread = [...OPTIONS.keys()].filter((name) => !isRead(name));
  t.same(unread.sort(), Object.values(WITHOUT_EFFECT).flat().sort());
});

t.test('the log names what a file asks for in vain', async (t) => {
  const { log } = configuredGame(t, { 'mush.cnf': 'pueblo yes\nuse_syslog no\nmax_dpeth 3\nsendmail_prog sendmail\n' });
  t.equal(log.length, 3);
  t.match(log, [
    /Pueblo is not spoken: pueblo$/,
    /no e-mail.*: sendmail_prog$/,
    /mush.cnf:3: max_dpeth is not an option/,
  ]);
});

t.test('@config/save changes one line of the file and leaves the rest', async (t) => {
  const { game, folder } = configuredGame(t, {
    'mush.cnf': '# Ours\r\nmax_depth 3\r\nMax_Depth\t4  # deep enough\r\nmax_parents 1\r\ninclude more.cnf\r\n',
    'more.cnf': 'max_parents 2\n',
  });
  const settings = ['max_depth=11', 'max_parents=5', 'default_home=[objid(#2)]', 'idle_timeout=0', 'thing_flags=safe'];
  for (const setting of [...settings, 'mud_name=Caf\xe9', 'command_alias=think ponder', 'command_alias=think ponder'])
    t.same(type(game, `@config/save ${setting}`), ['Option set and saved.']);
  const expected = [
    ...['# Ours', 'max_depth 3', 'max_depth 11  # deep enough', 'max_parents 1', 'include more.cnf', 'max_parents 5'],
    ...[
      'default_home #2',
      'idle_timeout 0',
      'thing_flags no_command safe',
      'mud_name Café',
      'command_alias think ponder',
      '',
    ],
  ].join('\r\n');
  const path = join(folder, 'mush.cnf');
  t.equal(readFileSync(path, 'utf8'), expected);
  t.same(type(game, 'ponder config(default_home)'), ['#2']);
  t.match(type(game, '@config/save mud_name=a%rerror_log x', '@config/save mud_name=No #one'), [
    /line break/,
    /comment/,
  ]);
  for (const setting of ['error_log=x', 'log_wipe_passwd=x', 'default_home=#2:1', 'default_home=#9', 'add_command=x'])
    t.same(type(game, `@config/save ${setting}`), ["Couldn't set that option."], setting);
  t.equal(readFileSync(path, 'utf8'), expected);
  rmSync(path);
  t.match(type(game, '@config/save max_depth=12'), [/^Option set but not saved: .*there is no such file/]);
});

t.test('only God saves', async (t) => {
  const game = createGame();
  type(game, '@pcreate Wiz=pw', '@set *Wiz=wizard', '@force *Wiz=@config/save max_depth=3');
  t.equal(evaluateAsGod(game, 'config(max_depth)'), '10');
});

for (const [form, options] of [
  ['output', {}],
  ['store', needsSqlite()],
]) {
  t.test(`with no file, saved options are kept in the ${form}`, options, async (t) => {
    const folder = t.testdir({ 'mush.cnf': 'max_parents 7\n' });
    const path = join(folder, 'game');
    const first = await openGame(undefined, { [form]: path });
    type(first.game, '@config/save max_depth=3', '@config/save max_depth=4', '@config/save max_parents=5');
    type(first.game, '@config/save function_alias=add plus', '@config/set paycheck=1', '@wipe me');
    t.same(type(first.game, 'think [lattr(me/*OPT*)]<[get(me/saved_options)]>'), [
      '<#-1 NO PERMISSION TO GET ATTRIBUTE>',
    ]);
    await first.finish();
    const asked = '[config(max_depth)] [config(max_parents)] [config(paycheck)] [plus(1,2)]';
    t.equal(evaluateAsGod((await openGame(path, {})).game, asked), '4 5 50 3');
    t.equal(evaluateAsGod((await openGame(path, { config: join(folder, 'mush.cnf') })).game, asked), '4 7 50 3');
  });
}

t.test('an option that names an object is cleared by an empty value', async (t) => {
  const { god } = await serve(t);
  const commands = ['@config/set ancestor_room=#2', '@config/set ancestor_room=', 'think config(ancestor_room)'];
  t.same(await god.lines(...commands), ['Option set.', 'Option set.', '#-1']);
});

t.test('the log also names what an access rule or a wizard asks for in vain', async (t) => {
  const { game, log } = configuredGame(t, {
    'mush.cnf': 'access_file access.cnf',
    'access.cnf': '10.* !create register',
  });
  type(game, '@enable pueblo');
  t.match(log, [/^access.cnf: "register" has no effect/, /^pueblo has no effect/]);
});
