/** What the world keeps so that building and destroying take the same time however large it is. */
import t from 'tap';
import { Table } from '../commands/table.js';

function play(...lines) {
  const table = new Table();
  return Object.assign((line) => table.type(line).join('\n'), { ran: lines.map((line) => table.type(line)) });
}

t.test('contents stay newest first as things come and go', async (t) => {
  const type = play('@create A', '@create B', '@create C', 'drop B', 'get B', 'drop A');
  t.equal(type('think [lcon(me)]/[lcon(here)]'), '#4 #5/#3 #1');
});

t.test('a destroyed object is forgotten by those that named it before or after the first destruction', async (t) => {
  const names = ['First', 'Gone', 'Child', 'Lodger', 'Locked', 'Zoned'];
  const type = play(...names.map((name) => `@create ${name}`), '@parent Child=Gone', '@nuke First', '@nuke First');
  const later = ['@link Lodger=Gone', '@lock Locked=!(=Gone|Child)', '@chzone Zoned=Gone'];
  for (const line of [...later, '@nuke Gone', '@nuke Gone']) type(line);
  t.equal(type('think [parent(Child)] [home(Lodger)] [zone(Zoned)] [lock(Locked)]'), '#-1 #0 #-1 !(#FALSE|#5)');
});

t.test('an attribute is a branch until its last child goes', async (t) => {
  const type = play('&a`b me=1', '&a`c`d me=1', '&a`b me');
  t.equal(type('think hasflag(me/a,branch)'), '1');
  type('@wipe me/a`c');
  t.equal(type('think hasflag(me/a,branch)'), '0');
});

t.test("a parent's $-command is found as it is added, hidden and switched off", async (t) => {
  const type = play('@create Parent', '@create Child', '@set Child=!no_command', '@parent Child=Parent');
  const changes = ['think', '&go Parent=$go!:@emit a', '&go Parent=$go!:@emit b', '&go Child=x', '&go Child'];
  const answers = [...changes, '@set Parent/go=no_inherit'].map((change) => type(change) + type('go!'));
  t.same(
    answers.map((answer) => (answer.includes('Huh?') ? '-' : answer.at(-1))),
    ['-', 'a', 'b', '-', 'b', '-'],
  );
});
