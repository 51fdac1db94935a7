// What the game keeps in order to skip work must follow every change.
import t from 'tap';
import { Table } from './table.js';

function tableWith(...lines) {
  const table = new Table();
  for (const line of ['@create Runner', '@set Runner=wizard !no_command', ...lines]) table.type(line);
  return table;
}

t.test('$-commands follow their attributes, and those of a child that hide them', async (t) => {
  const table = tableWith('@create Base', '@set Base=no_command', '&CMD Runner=plain');
  const answer = (change) => {
    table.type(change);
    return table.type('+wave now')[0].slice(0, 4);
  };
  t.equal(answer('think'), 'Huh?');
  t.equal(answer('&CMD Runner=$+wave *:@pemit %#=own'), 'own');
  t.equal(answer('@set Runner/CMD=no_command'), 'Huh?');
  t.equal(answer('@set Runner/CMD=!no_command'), 'own');
  t.equal(answer('&CMD Runner=plain'), 'Huh?');
  t.equal(answer('&OTHER Runner=$+WA?E *:@pemit %#=new'), 'new');
  t.equal(answer('&OTHER Runner'), 'Huh?');
  table.type('&BASE Base=$+wave now:@pemit %#=base');
  t.equal(answer('@parent Runner=Base'), 'base');
  t.equal(answer('&BASE Runner=hides it'), 'Huh?');
  t.equal(answer('&BASE Runner'), 'base');
  t.equal(answer('@set Runner=halt'), 'Huh?');
});

t.test('a list that has run meets an exit, a channel or a standard attribute of its name', async (t) => {
  const table = tableWith('drop Runner', '&LIST Runner=@pemit #1=ran;+pub hello;@desc me=set');
  const run = () => table.type('@trigger Runner/LIST').slice(1);
  t.same(run(), ['ran']);
  for (const line of ['@channel/add Public=object player', '@channel/on Public', '@channel/on Public=Runner'])
    table.type(line);
  t.same(run(), ['ran', '<Public> Runner says, "hello"']);
  table.type('@command/alias think=@desc');
  table.type('&DESCRIBE Runner=unset');
  run();
  t.same(table.type('think get(Runner/DESCRIBE)'), ['unset']);
  table.type('&LIST Runner=@@');
  run();
  table.type('@open @@=#2');
  run();
  t.same(table.type('think loc(#3)'), ['#2']);
});

t.test('a list that has run meets a command that is added under its word', async (t) => {
  const table = tableWith('&LIST Runner=@pem #1=ran');
  const run = () => table.type('@trigger Runner/LIST').slice(1);
  t.same(run(), ['ran']);
  table.type('@command/alias @@=@pem');
  t.same(run(), []);
});

t.test('a message takes the long way to whoever does more than read it', async (t) => {
  const table = tableWith('drop Runner', '&TELL Runner=@pemit #1=psst');
  const told = (change, line) => {
    table.type(change);
    return table.type(line);
  };
  t.same(told('think', '@pemit/silent Runner=hi'), []);
  t.same(told('@set Runner=puppet', '@pemit/silent Runner=hi'), ['Runner> hi']);
  table.type('@set Runner=!puppet');
  table.type('&EAR Runner=^hi:@pemit #1=monitored');
  t.same(told('@set Runner=monitor', '@pemit/silent Runner=hi'), ['monitored']);
  table.type('@set Runner=!monitor');
  table.type('@forwardlist Runner=#1');
  t.same(told('@set Runner=audible', '@pemit/silent Runner=hi'), ['From Runner, hi']);
  table.type('@set Runner=!audible');
  table.type('@ahear Runner=@pemit #1=heard');
  t.same(told('@listen Runner=hi', '@pemit/silent Runner=hi'), ['heard']);
  t.same(told('@set me=nospoof', '@trigger Runner/TELL').at(-1), '[Runner:] psst');
});

t.test('a gag takes effect on a command that was allowed', async (t) => {
  const table = tableWith('@pcreate Mortal=pw');
  t.same(table.type('think 1', 'Mortal'), ['1']);
  table.type('@set *Mortal=gagged');
  t.same(table.type('think 1', 'Mortal'), ['Permission denied.']);
});

t.test('%u is put together from the line that ran', async (t) => {
  const table = tableWith('&LIST Runner=@dolist/inline a b={think ##[add(1,1)];@pemit #1=%u}');
  t.same(table.type('@trigger Runner/LIST').slice(1), ['THINK a2', 'THINK b2']);
});

t.test('a switch() shows its subject and captures to whatever can ask for them', async (t) => {
  const table = tableWith('&ASK Runner=stext(0)', '@function ask=Runner,ASK');
  const askers = [
    'stext(0)',
    '%$0',
    'r(0,switch)',
    'a$0',
    'ask()',
    'if(1,stext(0))',
    's(\\\\%$0)',
    'u(SAME,stext(0))',
    'eval(Runner,ASK)',
  ];
  table.type('&SAME me=%0');
  for (const asker of [...askers, 'default(NONE,%$0)', 'switch(x,x,stext(1))', 'iter(stext\\(0\\),[##])'])
    t.same(table.type(`think switch(ab,a*,${asker})`), ['ab'], asker);
  t.same(table.type('think switch(ab,a*,slev()) [switch(ab,a*,registers(,switch))]'), ['0 0']);
});

t.test('the queue keeps its order when jobs are taken from anywhere in it', async (t) => {
  const { game, world, received } = tableWith();
  const add = (name) =>
    game.queue.add({ executor: world.god, enactor: world.god, actions: `think ${name}`, scope: {} });
  const [first, , middle, , last] = [...'abcde'].map(add);
  for (const job of [middle, first, last, last]) game.queue.cancel(job);
  add('f');
  t.same([game.queue.jobs.size, world.god.jobsCharged], [3, 3]);
  received.set('One', []);
  game.queue.hurry(10);
  t.same(received.get('One'), ['b', 'd', 'f']);
  t.same([game.queue.jobs.size, game.queue.ready.size, world.god.jobsCharged], [0, 0, 0]);
});
