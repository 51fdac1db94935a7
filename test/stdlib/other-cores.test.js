/** `export --add-stdlib`. */
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { stampede } from '../harness/command.js';
import { TEXTDUMP } from '../runtime/moo/server/harness.js';

const CLASHING = `object #0
  owner: #1
  property core (owner: #1, flags: "r") = "theirs";
  property kernel (owner: #1, flags: "r") = "theirs";
  verb "lookup*_reference revoke" (this none this) owner: #1 flags: "rxd"
    return "theirs";
  endverb
endobject
object #1
  player: true
  programmer: true
  wizard: true
endobject
`;

const SUITE = (parent) => `object #500
  name: "Ours"
  parent: ${parent}
  owner: #2
  verb test_guard (this none this) owner: #2 flags: "rxd"
    this:assert():raises(E_PERM, #0, "restrict_to_server");
  endverb
endobject
`;

const cwd = t.testdir({ 'plain.db': TEXTDUMP, clashing: { 'world.moo': CLASHING } });
const run = (...args) => stampede(args, { cwd });
const valueIn = (world, code) => run('eval', '--world', world, code).stdout.trim();

t.test('the packages get new numbers, and the rest keeps its own', async (t) => {
  t.match(run('export', 'plain.db', '--add-stdlib', '--format', 'textdump', '-o', 'added.db'), {
    status: 0,
    stderr: /^$/,
  });
  const code =
    '{#1.name, #3.name, #1.contents, $core > #3, $core.owner, $core.utility.time:year(86400), $grant("key")}';
  t.equal(valueIn('added.db', code), '{"Room", "Alice", {#2, #3}, 1, #2, 1970, "key"}');
  t.match(run('export', 'added.db', '--add-stdlib', '-o', 'twice'), { status: 1, stderr: 'already has $stdlib' });
});

t.test('as a tree, the core runs Mettle suites', async (t) => {
  run('export', 'plain.db', '--add-stdlib', '-o', 'tree');
  writeFileSync(join(cwd, 'tree', 'ours.moo'), SUITE(valueIn('tree', '$mettle.test_suite_proto')));
  t.match(run('test', 'tree'), { status: 0, stdout: 'ok 1 - Ours: test_guard' });
});

t.test('names that the core has stay its own', async (t) => {
  const { status, stderr } = run('export', 'clashing', '--add-stdlib', '-o', 'merged');
  t.equal(status, 0);
  t.match(stderr, 'keeps its own $kernel, $core, $lookup_reference(), $lookup(), $revoke().');
  const code =
    '{$core, $lookup("x"), $revoke(1), $grant(1), $stdlib.core.utility.time:year(86400), `$private() ! ANY\'}';
  t.equal(valueIn('merged', code), '{"theirs", "theirs", "theirs", 1, 1970, E_PERM}');
});
