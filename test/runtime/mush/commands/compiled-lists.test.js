import t from 'tap';
import { Task } from '../../../../runtime/mush/game/queue/task.ts';
import { randomActions, SETUP, trying } from '../../../tools/random-actions.js';
import { Table } from './table.js';

/** A game with `Runner` in it. `run` gives what a list printed, and the lines of it that ran from their text. */
function gameWithRunner(t) {
  const table = new Table();
  for (const command of SETUP) table.type(command);
  const interpreted = t.capture(Task.prototype, 'interpret', Task.prototype.interpret);
  const run = () => {
    interpreted();
    const printed = table.type('@trigger Runner/list=a b').slice(1);
    const [, ...lines] = interpreted.args().map(([text]) => text);
    return { printed, lines };
  };
  return { table, run, store: (list) => table.type(`&list Runner=${list}`) };
}

t.test('random lists do the same compiled as from their parse', async (t) => {
  const [compiled, parsed] = [new Table(), new Table()];
  // A command that is logged always runs from its text.
  parsed.world.config.log_commands = true;
  const differing = [SETUP, ...randomActions(1, 200).map(trying)].filter((commands) => {
    const [left, right] = [compiled, parsed].map((table) => commands.flatMap((command) => table.type(command)));
    return left.join('\n') !== right.join('\n');
  });
  t.same(differing, []);
});

t.test('a stored list is compiled once, with all that is inside it', async (t) => {
  const { table, run, store } = gameWithRunner(t);
  store('@switch %0=a*,{@dolist %0={@wait 0={@pemit #1=#@:##:[ucstr(#$)]}}};@assert 0=+greet %0');
  const { code } = table.game.softcode;
  table.type('+greet first');
  const before = code.compilations;
  for (const round of [1, 2])
    t.same(run(), { printed: ['greeted <a b>', '1:a:A B', '2:b:A B'], lines: [] }, `${round}`);
  t.equal(code.compilations - before, 1);
});

t.test('an item that could change how its list is read is spliced in as text', async (t) => {
  const { table, run, store } = gameWithRunner(t);
  table.type('&items Runner=plain|x;@pemit #1=injected|[add(1,2)]');
  store('@dolist/delimit | [v(items)]=@pemit #1=##');
  t.same(run(), {
    printed: ['plain', 'x', 'injected', '3'],
    lines: ['@pemit #1=x', '@pemit #1=injected', '@pemit #1=[add(1,2)]'],
  });
  store('@dolist/delimit | one|two me=&n_## me=1');
  t.same(run().lines, ['&n_two me me=1'], 'and so is one with a space, in a first word');
});

const CHANGES = [
  ['@hook/override @pemit=Runner,over', ['overridden']],
  ['@command/restrict @pemit=wizard', []],
  ['@command/disable @pemit', ['overridden']],
  ['@function/delete add', ["hi #-1 FUNCTION (ADD) NOT FOUND DID YOU MEAN 'ADDRLOG'"]],
  ['@set Runner=verbose', ['#3] @pemit #1=hi [add(1,2)]', 'hi 3']],
];

for (const [change, expected] of CHANGES) {
  t.test(`${change} takes effect in a list that has run`, async (t) => {
    const { table, run, store } = gameWithRunner(t);
    store('@pemit #1=hi [add(1,2)]');
    table.type('&over Runner=$@pemit *:@emit overridden');
    t.same(run().printed, ['hi 3']);
    table.type(change);
    t.same(run().printed.slice(0, 2), expected);
  });
}

t.test('so do a new alias and a new exit', async (t) => {
  const { table, run, store } = gameWithRunner(t);
  store('shout #1=loud;inventory');
  t.same(run().printed, []);
  table.type('@command/alias @pemit=shout');
  t.same(run().printed, ['loud']);
  table.type('@open door=#2');
  run();
  table.type('@name door=inventory');
  run();
  t.same(table.type('think loc(#3)'), ['#2']);
});

t.test('a list that runs out of time in an argument stops, and the game goes on', async (t) => {
  const { table, run, store } = gameWithRunner(t);
  Object.assign(table.world.config, { queue_entry_cpu_time: 100, function_invocation_limit: 1e9 });
  store('@pemit #1=iter(lnum(999),iter(lnum(999),iter(lnum(999),null(rand(9)))));@pemit #1=after');
  t.notOk(run().printed.includes('after'));
  t.ok(table.received.get('One').includes('CPU usage exceeded.'));
  table.world.config.queue_entry_cpu_time = 0;
  store('@pemit #1=add(1,2)');
  t.same(run(), { printed: ['3'], lines: [] });
});

t.test("a list's own private-use characters are not taken for holes", async (t) => {
  const { table, run, store } = gameWithRunner(t);
  table.type('&odd Runner=$\ue000go *:@pemit #1=%0');
  store('@dolist/inline \ue001=\ue000go ##\ue000');
  t.same(run().printed, ['\ue001\ue000']);
});
