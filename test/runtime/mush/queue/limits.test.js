import t from 'tap';
import { Table } from '../commands/table.js';

/** A mortal, Ann, with an object, Box, that takes commands. */
function withBox(...attributes) {
  const table = new Table();
  for (const command of ['@config/set queue_loss=0', '@pcreate Ann=pw']) table.type(command);
  for (const command of ['@create Box', '@set Box=!no_command', ...attributes]) table.type(command, 'Ann');
  const box = table.world.objects.at(-1);
  return { table, box, ann: box.owner, type: (command) => table.type(command, 'Ann') };
}

t.test('an object that queues ever more is halted, and its owner gets the deposits back', async (t) => {
  const { table, box, ann, type } = withBox(
    '&bomb Box=@wait 0=@trigger me/bomb;@wait 0=@trigger me/bomb',
    '@set Box=quiet',
  );
  table.world.update(ann, { pennies: 5000 });
  t.same(type('@trigger Box/bomb'), [`Runaway object: Box(${box}). Commands halted.`, `Halted: Box(${box})`]);
  t.ok(box.halted);
  t.equal(table.game.queue.jobs.size, 0);
  t.equal(ann.pennies, 5000);
});

t.test('a player who cannot pay the deposit queues nothing', async (t) => {
  const { table, ann, type } = withBox();
  table.world.update(ann, { pennies: 9 });
  t.same(type('@wait 0=think ran'), [`Not enough money to queue command for Ann(${ann}).`]);
});

for (const [what, actions] of [
  ['@retry', '@retry 1'],
  ['@include that doubles', '@include me/loop;@include me/loop'],
  ['nested inline loops', '@dolist/inline lnum(999)={@dolist/inline lnum(999)={@dolist/inline lnum(999)=@@}}'],
]) {
  t.test(`${what} runs out of time`, async (t) => {
    const { table, type } = withBox(`&loop Box=${actions}`, `&loop me=${actions}`);
    table.world.config.queue_entry_cpu_time = 50;
    t.same(type('@include me/loop'), ['CPU usage exceeded.']);
    table.world.config.queue_entry_cpu_time = 600_000;
    t.same(type('think alive'), ['alive']);
  });
}

t.test('@include stops at 50 levels', async (t) => {
  const { table, type } = withBox('&deep me=think %0;@include me/deep=inc(%0)');
  table.type('@config/set queue_entry_cpu_time=0');
  t.equal(type('@include me/deep=1').at(-1), '50');
});

t.test('indirect locks that multiply are cut off', async (t) => {
  const { type } = withBox(`@lock Box=${Array(200).fill('@Box').join('|')}`, 'drop Box');
  t.same(type('get Box'), ['Too much recursion in lock!', "You can't pick that up."]);
});

t.test('a key nested too deeply is refused', async (t) => {
  t.same(withBox().type(`@lock Box=${'!'.repeat(4000)}me`), ["I don't understand that key."]);
});

t.test('destroying an object drops what it queued and what waits on it', async (t) => {
  const { table, type } = withBox('@force Box=@wait 100=think late', '@wait Box=think notified');
  t.equal(table.game.queue.jobs.size, 2);
  type('@recycle Box');
  type('@recycle Box');
  t.equal(table.game.queue.jobs.size, 0);
});

t.test('a waiting entry keeps the registers that it was queued with', async (t) => {
  const { type } = withBox('&go me=think setq(a,before);@wait me=think %qa %0;think setq(a,after)');
  type('@trigger me/go=arg');
  t.same(type('@notify me'), ['Notified.', 'before arg']);
});
