// The limits that a transcript cannot show: PennMUSH cannot set them, or they depend on the machine.
import t from 'tap';
import { Table } from '../commands/table.js';

function gameWith(...settings) {
  const table = new Table();
  for (const setting of settings) table.type(`@config/set ${setting}`);
  return { table, think: (source) => table.type(`think ${source}`).join('\n') };
}

const FILLERS = [
  'repeat(x,30000)',
  '[space(15000)][space(15000)]x',
  'lnum(9000)',
  'iter(lnum(400),repeat(x,99))',
  'map(#lambda/[repeat(x,99)],lnum(400))',
  'regeditall(repeat(a,900),a,repeat(b,40))',
  'edit(repeat(a,900),a,repeat(b,40))',
  'ljust(x,30000)',
];

for (const length of [1023, 8191, 20000]) {
  t.test(`a buffer of ${length}`, async (t) => {
    const { think } = gameWith(`buffer_length=${length}`);
    for (const source of FILLERS) t.equal(think(`strlen(${source})`), `${length}`, source);
  });
}

t.test('code that is already compiled follows a change of the buffer', async (t) => {
  const { table, think } = gameWith();
  table.type('&long me=strlen([space(6000)][space(6000)]x)');
  t.equal(think('u(long)'), '8191');
  table.type('@config/set buffer_length=16000');
  t.equal(think('u(long)'), '12001');
});

t.test('code that runs out of time is stopped, and the next command is not', async (t) => {
  const { table, think } = gameWith('queue_entry_cpu_time=20', 'function_invocation_limit=100000');
  table.world.config.function_invocation_limit = 2 ** 30;
  table.type('&wide me=if(%0,[u(wide,dec(%0))][u(wide,dec(%0))][u(wide,dec(%0))])');
  t.equal(think('u(wide,20)'), 'CPU usage exceeded.');
  table.type('@config/set queue_entry_cpu_time=0');
  t.equal(think('add(1,2)'), '3');
});

t.test("with the limits on depth lifted, JavaScript's stack still ends in softcode's error", async (t) => {
  const { table, think } = gameWith('call_limit=0', 'queue_entry_cpu_time=0');
  Object.assign(table.world.config, { function_recursion_limit: 2 ** 30, function_invocation_limit: 2 ** 30 });
  table.type('&deep me=ulocal(deep,setq(0,inner))');
  t.equal(think('u(deep)'), '#-1 CALL LIMIT EXCEEDED');
  t.equal(think('add(1,2)'), '3');
});

t.test('the call limit is passed for good, even by arguments that are only skipped', async (t) => {
  const { table, think } = gameWith();
  table.type('&deep me=[u(deep,inc(%0))]');
  t.equal(think('u(deep,1)[add(1,2)]'), '#-1 FUNCTION RECURSION LIMIT EXCEEDED#-1 CALL LIMIT EXCEEDED');
});

t.test('texts that differ only in their words share their code', async (t) => {
  const { table, think } = gameWith();
  const { code } = table.game.softcode;
  const before = code.compilations;
  t.equal(think('lmath(add,iter(lnum(1,200),s(strlen\\(word%i0\\))))'), `${200 * 4 + 9 + 90 * 2 + 101 * 3}`);
  t.ok(code.compilations - before <= 3, `${code.compilations - before} compilations`);
});

t.test('as on PennMUSH, a call that the invocation limit refuses gives no warning of its commas', async (t) => {
  const { think } = gameWith('function_invocation_limit=8');
  t.equal(think('iter(lnum(12),[add(1,2)])[objeval(me,%l,a)]').match(/Unescaped comma/g), null);
  t.equal(think('objeval(me,%l,a)').match(/Unescaped comma/g).length, 1);
});
