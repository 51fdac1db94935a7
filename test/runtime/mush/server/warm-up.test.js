import t from 'tap';
import { CompilingAhead } from '../../../../runtime/mush/server/warm-up/compiling-ahead.ts';
import { Rehearsal } from '../../../../runtime/mush/server/warm-up/rehearsal.ts';
import { Schedule } from '../../../../runtime/mush/server/warm-up/schedule.ts';

import { Table } from '../commands/table.js';

t.test('every line of the rehearsal does what it is there for', async (t) => {
  const rehearsal = new Rehearsal();
  const { sessions, objects } = rehearsal.game.world;
  const sent = sessions.map((session) => t.capture(session, 'writeBytes'));
  while (rehearsal.scenes < 7) rehearsal.step();
  const lines = sent.flatMap((calls) => calls.args()).flatMap(([bytes]) => bytes.split('\r\n'));
  const failures = lines.filter((line) => /Huh\?|#-1|can't|denied|Deprecated/.test(line));
  t.same([...new Set(failures)], ['Huh?  (Type "help" for help.)', 'Permission denied.']);
  t.equal(failures.length, 8, 'the mistakes are a mumble in each scene, and a mortal reaching too far in two');
  t.ok(
    lines.some((line) => line.includes('\x1b[')),
    'its output is rendered',
  );
  t.equal(objects.filter(({ name }) => name.startsWith('Prop')).length, 0, 'and it clears up');
});

t.test('the rehearsal ends, and has two encores when the game has been played', async (t) => {
  const used = new Set();
  const noting = (name) => (work) => {
    used.add(name);
    return work();
  };
  const schedule = new Schedule({ learning: noting('learning'), optimisingSoon: noting('optimising') });
  const steps = t.capture(Rehearsal.prototype, 'step', function () {
    this.scenes++;
  });
  const play = () => {
    while (schedule.rehearse() !== undefined);
    return steps().length;
  };
  t.ok(play() > 0);
  t.same([...used], ['learning', 'optimising']);
  t.notOk(schedule.notePlay(10));
  t.equal(play(), 0);
  for (const runs of [500, 1e6]) {
    t.ok(schedule.notePlay(runs));
    t.ok(play() > 0);
    t.notOk(schedule.notePlay(runs));
  }
  t.notOk(schedule.notePlay(1e9));
  t.equal(play(), 0);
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
