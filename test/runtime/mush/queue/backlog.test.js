import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { openMush } from '../../../../runtime/library/mush.ts';

const folder = t.testdir();

/** Types the commands in a fresh game, saves it as a flatfile and starts it again. */
async function restarted(t, commands, times = 1) {
  const output = join(folder, `${t.childId}.db`);
  let mush = await openMush(undefined, { output });
  for (const command of commands) mush.type(command);
  for (let time = 0; time < times; time++) {
    await mush.close();
    mush = await openMush(output, { output });
  }
  t.after(() => mush.close());
  return Object.assign(mush, { output });
}

const waiting = (mush) => mush.evaluate('words(lpids())');

t.test('a list keeps its process id, its time and all that it could see', async (t) => {
  const mush = await restarted(t, [
    '&RUN me=think setq(x,reg,long,name); @dolist item=@switch/regexp ab=(a)(?<n>b),{@wait me/5000=&SEEN me=%0 %qx %q<long> %i0 [inum(0)] %$0 $1 $<n> %#}',
    '@trigger me/RUN=arg',
    '@force me=&PID me=[lpids()]',
  ]);
  t.equal(mush.evaluate('lpids()'), mush.evaluate('v(PID)'));
  t.equal(mush.evaluate('v(SEMAPHORE) [gt(pidinfo(v(PID),time),4000)]'), '1 1');
  mush.type('@notify me');
  t.equal(mush.evaluate('v(SEEN)'), 'arg reg name item 1 ab a b #1');
});

t.test('notifications in hand are kept', async (t) => {
  const mush = await restarted(t, ['@notify me=2'], 2);
  t.equal(mush.evaluate('v(SEMAPHORE)'), '-2');
});

const LOOP = [
  '&ONE me=@wait 1000=@trigger me/TWO',
  '&TWO me=@wait 2000=@trigger me/ONE',
  '@startup me=@trigger me/ONE',
];

t.test('a loop that a @startup begins is not doubled', async (t) => {
  const mush = await restarted(t, [...LOOP, '@restart me', '@wait 3000=think another'], 3);
  t.equal(waiting(mush), '2');
});

t.test('nor is it when it was begun by hand', async (t) => {
  t.equal(waiting(await restarted(t, [...LOOP, '@trigger me/ONE'], 2)), '1');
});

t.test('it carries on when the @startup has gone', async (t) => {
  t.equal(waiting(await restarted(t, [...LOOP, '@restart me', '@wipe me/STARTUP'])), '1');
});

t.test('a @startup that sets up a lock loses none of the lists that waited for it', async (t) => {
  const turn = (word) => `@wait me={&SEEN me=[v(SEEN)]${word}; @notify me}`;
  const mush = await restarted(t, ['@startup me=@drain me; @notify me', turn('a'), turn('b')], 2);
  t.equal(mush.evaluate('v(SEEN) [v(SEMAPHORE)]'), 'ab -1');
});

t.test('a newer or damaged queue is refused, with its line', async (t) => {
  const { output } = await restarted(t, ['@wait 1000=think']);
  const text = readFileSync(output, 'latin1');
  for (const [from, to, message] of [
    ['QUEUE 1', 'QUEUE 2', /:\d+: queue format 2 is from a newer Stampede/],
    [' executor #1', ' executor me', /:\d+: executor should be a number/],
  ]) {
    writeFileSync(`${output}.bad`, text.replace(from, to), 'latin1');
    await t.rejects(openMush(`${output}.bad`), { message });
  }
});
