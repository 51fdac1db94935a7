import t from 'tap';
import { stampede } from '../../harness/command.js';

const verb = (name, code) => `  verb ${name} (this none this) owner: WIZARD flags: "rxd"\n    ${code}\n  endverb`;
const suite = (...verbs) =>
  `dialect extended;\nobject #101\n  name: "Lamps"\n  parent: TEST_SUITE_PROTO\n  owner: WIZARD\n${verbs.join('\n')}\nendobject\n`;

const LAMP = `world base: "stdlib" endworld
define LAMP = #100;
object SYSTEM
  property lamp (owner: WIZARD, flags: "r") = LAMP;
endobject
object LAMP
  name: "lamp"
  parent: THING
  location: LOBBY
  owner: WIZARD
${verb('rub', '"A comment, then a blank line.";\n\n    return 6 / args[1];')}
endobject
`;

const SUITE = suite(
  verb('test_passing', 'this:assert():equal($lamp:rub(2), 3)'),
  verb('test_failing', '// On the next line.\n    this:assert():equal($lamp:rub(2), 4)'),
  verb('test_uncalled_mock', 'this:mock("dummy", ["length" -> 5])'),
  verb('test_raising', '$lamp:rub(0)'),
  verb('test_skipping', 'this:skip("not # today")'),
  verb('test_looping', 'while (1) end'),
  verb('test_waiting', 'suspend()'),
);

const cwd = t.testdir({
  game: { 'lamp.moo': LAMP, tests: { 'lamps.moo': SUITE } },
  broken: { 'lamp.moo': LAMP, 'lamps.moo': suite(verb('test_it', '1 +* 2')) },
  bare: { 'system.moo': 'object #0\n  wizard: true\nendobject\n' },
});
const run = (...args) => stampede(args, { cwd });

t.test('failures are told with their file and line', async (t) => {
  const { status, stdout } = run('test', 'game', 'passing%|failing%|mock%|raising%|skipping');
  t.equal(status, 1);
  t.equal(
    stdout,
    String.raw`TAP version 14
1..5
ok 1 - Lamps: test_passing
not ok 2 - Lamps: test_failing
  ---
  message: "Expected 3 to equal 4"
  at:
    file: "game/tests/lamps.moo"
    line: 11
  ...
not ok 3 - Lamps: test_uncalled_mock
  ---
  message: "Expected a call of length() on the mock \"dummy\""
  at:
    file: "game/tests/lamps.moo"
    line: 13
  ...
not ok 4 - Lamps: test_raising
  ---
  message: "E_DIV: Division by zero"
  at:
    file: "game/lamp.moo"
    line: 14
  stack:
    - "game/lamp.moo:14"
    - "game/tests/lamps.moo:17"
  ...
ok 5 - Lamps: test_skipping # SKIP not \# today
# 2 ok, 3 failed
`,
  );
});

t.test('a test that never ends fails', async (t) => {
  t.match(run('test', 'game', 'looping'), { status: 1, stdout: /not ok 1.*ran out of (ticks|seconds).*line: 23/s });
  t.match(run('test', 'game', 'waiting', '--timeout', '0.2'), { status: 1, stdout: /not ok 1.*still waiting/s });
});

t.test('passing tests exit with 0', async (t) => {
  t.match(run('test', 'game', 'passing'), { status: 0, stdout: /^ok 1 .*\n# 1 ok, 0 failed/m });
});

t.test('nothing to run is an error', async (t) => {
  t.match(run('test', 'game', 'absent'), { status: 1, stderr: 'no test matches "absent"' });
  t.match(run('test', 'game', '%('), { status: 1, stderr: 'is not a pattern' });
  t.match(run('test', 'broken'), { status: 1, stderr: /lamps.moo:7:\d+: error.*does not compile/s });
  t.match(run('test', 'bare'), { status: 1, stderr: 'has no $stdlib' });
  t.match(run('test', 'missing'), { status: 1, stderr: 'missing is not a folder' });
});

t.test('a tree that builds on the library is a world, without its tests', async (t) => {
  const code = '{$lamp:rub(3), $lamp.location == $lobby, children($mettle.test_suite_proto)}';
  t.match(run('eval', '--world', 'game', code), { status: 0, stdout: '{2, 1, {}}\n' });
});
