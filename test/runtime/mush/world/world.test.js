import fc from 'fast-check';
import t from 'tap';
import { parseStoredKey, showKey } from '../../../../runtime/mush/world/lock-keys.ts';
import { SiteRules } from '../../../../runtime/mush/world/site-rules.ts';
import { Table } from '../commands/table.js';

/** Caches and counts that are worked out again after loading. */
const DERIVED = new Set(['world', 'code', 'parsed', 'inOrder', 'listed', 'jobCount', 'jobsCharged']);

/** Everything about an object that a store would keep. */
const snapshot = (object) =>
  JSON.stringify(object, (key, value) => {
    if (DERIVED.has(key)) return undefined;
    if (key !== '' && value?.world) return value.id;
    return value instanceof Map || value instanceof Set ? [...value] : value;
  });

t.test('every change to an object is reported by touch', async (t) => {
  const table = new Table();
  const { world } = table;
  const touched = new Set();
  world.events.on('touch', (object) => touched.add(object));
  const commands = `@create Box; @dig Hall=In,Out; @pcreate Ann=pw; &a\`b Box=1; &a\`b Box=2; @set Box/a=safe; @atrlock Box/a\`b=on; @lock Box=*Ann;
    @lset Box/basic=visual; @set Box=dark; @power Box=idle; @name Box=Crate; @parent Crate=#4; @chzone Crate=#4; @link Crate=#4; drop Crate;
    give Ann=5; @wait Crate=think x; @notify Crate; @clone Crate=Copy; @chown #3=Ann; In; @unlink Out; @wipe *Ann/last*; @warnings me=all; @nuke *Ann; @nuke *Ann`;
  for (const command of commands.split(/;\s+/)) {
    const before = world.objects.map(snapshot);
    touched.clear();
    table.type(command);
    const changed = world.objects.filter((object) => snapshot(object) !== before[object.id]);
    t.same(changed.filter((object) => !touched.has(object)).map(String), [], command);
    t.not(changed.length, 0, `${command} changes something`);
  }
});

t.test('a destroyed object is forgotten before its number is used again', async (t) => {
  const table = new Table();
  for (const command of ['@create Key', '@create Door', '@lock Door=Key', '@parent Door=Key', '@nuke Key', '@nuke Key'])
    table.type(command);
  t.same(table.type('@create Impostor'), ['Created: Object #3.']);
  t.same(table.type('think [lock(Door)] [parent(Door)]'), ['#FALSE #-1']);
});

t.test('a key that is shown reads back as itself', async (t) => {
  const { key } = fc.letrec((tie) => ({
    key: fc.oneof(
      { depthSize: 'small' },
      fc.constantFrom('#1', '=#2', '+#3', '$#4', '@#5/Use', '#TRUE', 'SEX:m*', 'OK/a\\&b', 'FLAG^WIZARD', 'NAME^A*'),
      tie('key').map((inner) => `!${inner}`),
      fc.tuple(tie('key'), fc.constantFrom('&', '|'), tie('key')).map((parts) => `(${parts.join('')})`),
    ),
  }));
  const shown = (text) => showKey(parseStoredKey(text));
  t.doesNotThrow(() =>
    fc.assert(
      fc.property(key, (text) => shown(text) !== '*UNLOCKED*' && shown(shown(text)) === shown(text)),
      { seed: 4 },
    ),
  );
  t.equal(shown('(#1|#2)&!(#3&#4)'), '(#1|#2)&!(#3&#4)');
  t.equal(parseStoredKey('#1&'), undefined);
});

t.test('the first site rule that matches decides', async (t) => {
  const { god } = new Table().world;
  const rules = new SiteRules();
  rules.read('# a comment\n10.0.0.1 default\n10.* !create # a school\n@sitelock\n192.0.2.? #1 !connect\n198.51.*\n');
  const at = (address) => ({ host: address, address });
  const verdicts = () => [
    rules.marks(at('10.0.0.1'), '!create'),
    rules.marks(at('10.0.0.2'), '!create'),
    rules.admits(at('10.0.0.2'), god),
    rules.admits(at('192.0.2.7'), god),
    rules.marks(at('192.0.2.7'), '!connect'),
    rules.admits(at('198.51.100.1'), god),
  ];
  t.same(verdicts(), [false, true, true, false, false, false]);
  rules.read(String(rules));
  t.same(verdicts(), [false, true, true, false, false, false], 'after writing and reading');
});
