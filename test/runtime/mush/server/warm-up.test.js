import t from 'tap';
import { CompilingAhead } from '../../../../runtime/mush/server/warm-up/compiling-ahead.ts';
import { rehearse } from '../../../../runtime/mush/server/warm-up/rehearsal.ts';
import { SETTING, sceneOf } from '../../../../runtime/mush/server/warm-up/rehearsal-script.ts';
import { Table } from '../commands/table.js';

t.test('every line of the rehearsal does what it is there for', async (t) => {
  const table = new Table();
  const lines = [...SETTING, ...sceneOf(0), ...sceneOf(1)];
  const failing = lines.filter((line) => /Huh\?|#-1|can't|denied/.test(table.type(line).join('\n')));
  t.same(failing, ['mumble', 'mumble']);
  const games = [...rehearse(2)];
  t.equal(games.length, lines.length);
  t.ok(games[0].world.sessions[0].bytesSent > 1000, 'and its output is rendered');
});

t.test('global softcode is compiled before it is used, and again after @function', async (t) => {
  const table = new Table();
  const { code } = table.game.softcode;
  const setting = ['@create Globals', '@set Globals=!no_command', '&TWICE Globals=mul(%0,2)', '@tel Globals=#2'];
  for (const line of [...setting, '&CMD #3=$+go:@pemit %#=u(TWICE,21)', '&NOTE #3=only (some) words']) table.type(line);
  const ahead = new CompilingAhead(table.game);
  for (const change of ['think', '@function twice=#3,TWICE']) {
    table.type(change);
    const before = code.compilations;
    while (ahead.step());
    t.equal(code.compilations - before, 2);
    t.same(table.type('+go'), ['42']);
    t.equal(code.compilations - before, 2);
  }
});
