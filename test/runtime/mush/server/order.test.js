import t from 'tap';
import { typeAsGod } from '../../../../runtime/mush/server/console.ts';
import { createGame } from '../../../../runtime/mush/server/index.ts';
import { TypedLines } from '../../../../runtime/mush/server/typed-lines.ts';

/** The values that pasted lines, and what they queue, give to `&seen`, in order. */
function paste(t, lines, before = [], now = () => 1e12) {
  const game = createGame();
  t.teardown(() => game.scheduler.stop());
  t.capture(Date, 'now', now);
  for (const line of before) typeAsGod(game, line);
  const input = new TypedLines();
  let unfinished = '';
  input.receive(`${lines.join('\r\n')}\r\n`, (piece) => {
    const complete = (unfinished + piece).split('\r\n');
    unfinished = complete.pop();
    return complete;
  });
  while (input.isWaiting) {
    input.run(game, (line) => game.type(game.world.god, line));
    game.queue.hurry(1000);
  }
  return game.world.god.attributes.get('SEEN').value.trim().split(' ');
}

const note = (word) => `@set me=seen:%[v(seen)%] ${word}`;
const typed = (count, length) =>
  Array.from({ length: count }, (_, index) => `@set me=seen:[v(seen)] ${index + 1}`.padEnd(length));

t.test('the queue runs after each 8 KB', async (t) => {
  t.equal(paste(t, [`@force me=${note('Q')}`, ...typed(20, 600)]).indexOf('Q'), 13);
});

t.test('short lines run together, however many they are', async (t) => {
  t.equal(paste(t, [`@force me=${note('Q')}`, ...typed(150, 0)]).indexOf('Q'), 150);
});

t.test('the order holds when the machine gives the game no time', async (t) => {
  let clock = 1e12;
  const racing = () => (clock += 1000);
  t.equal(paste(t, [`@force me=${note('Q')}`, ...typed(20, 600)], [], racing).indexOf('Q'), 13);
});

t.test('queue_chunk entries run between reads', async (t) => {
  const queued = ['A', 'B', 'C'].map((word) => `@force me=${note(word)}`);
  const seen = paste(t, [...queued, ...typed(30, 600)], ['@config/set queue_chunk=2']);
  t.same([seen.indexOf('A'), seen.indexOf('B'), seen.indexOf('C')], [13, 14, 29]);
});

t.test('a paste that queues more than a player may is not halted', async (t) => {
  t.equal(paste(t, Array(160).fill(`@force me=${note('Q')}`)).length, 160);
});
