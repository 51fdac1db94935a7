// What makes ordinary play fast must change nothing that a program or an operator can see.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { prepareVerbs } from '../../../runtime/moo/code/preparation.ts';
import { verbLookups } from '../../../runtime/moo/world/verb.ts';
import { rehearse } from '../../../runtime/worlds/rehearsal/rehearse.ts';
import { COMMANDS, LAST_WORDS } from '../../../runtime/worlds/rehearsal/script.ts';
import { startServe } from '../../harness/serve.js';
import { TEXTDUMP } from './server/harness.js';
import { dump, run, smallWorld } from './world/small-world.js';

t.test('a stored verb that does not compile is named at start-up, before anyone calls it', async (t) => {
  const path = join(t.testdir(), 'world.db');
  writeFileSync(path, TEXTDUMP.replace('{object, names, specs, code} = args;', 'x = = 1;'));
  const { logged } = await startServe(t, [path]);
  t.ok(await logged(/Verb does not compile: #0:verb\n.*#0:verb:1:/));
});

t.test('preparing and rehearsing leave the world as it was', async (t) => {
  const world = smallWorld();
  await run(world, 'VERB(#0, shout, "#0.name = \\"called\\";");');
  const [before, lookups] = [dump(world), { ...verbLookups }];
  [...prepareVerbs(world)];
  t.not(world.system.record.verbs[0].method, null);
  const outputs = [];
  // A rehearsal ends after a few seconds, however little it has played.
  const moment = performance.now();
  t.capture(performance, 'now', () => moment);
  const stages = [];
  // The opening, a round with the `d` flag and one without.
  const steps = 1 + 2 * COMMANDS.length;
  for (const step of rehearse({ onOutput: (output) => outputs.push(output), onStage: (stage) => stages.push(stage) })) {
    await step;
    if (stages.at(-1) !== null) t.fail('V8 has its usual settings whenever the real world could run');
    if (outputs.length === steps) break;
  }
  t.same(new Set(stages), new Set([0, null]));
  t.ok(outputs.length > COMMANDS.length && outputs.every((output) => output.includes(LAST_WORDS)));
  t.notMatch(outputs.join(), /traceback|compile|Line \d/i, 'the script runs without an error');
  t.same([dump(world), verbLookups], [before, lookups]);
});

t.test('both ends and the middle of a growing string read rightly', async (t) => {
  const code = `
    s = u = "start"; wrong = 0;
    for i in [1..900]
      s = s + tostr("<", i + 1000, ">"); u = tostr("[", i + 1000, "]") + u; twin = s[1..$ - 1] + "!";
      wrong = wrong + (s[$ - 5..$] != tostr("<", i + 1000, ">")) + (s[1] != "s") + (twin[$] != "!") + (s[$] != ">");
      wrong = wrong + (u[1..6] != tostr("[", i + 1000, "]")) + (u[$ - 4..$] != "start");
      if (i % 70 == 0) wrong = wrong + (s[i * 3 + 1..i * 3 + 4] != tostr(i / 2 + 1000)); endif
    endfor
    return {wrong, length(s), length(u)};`;
  t.equal(await run(smallWorld(), code), '{0, 5405, 5405}');
});

t.test('a change to verbs reaches every descendant that has called one, by any route', async (t) => {
  const code = `
    top = create(#-1); side = create(#-1); middle = create(top); leaf = create({middle, side}); moved = create(side);
    VERB(top, who, "return 1;"); VERB(side, who, "return 2;");
    r = {leaf:who(), moved:who()};
    chparent(moved, middle); r = {@r, moved:who()};
    VERB(middle, who, "return 3;"); r = {@r, leaf:who(), moved:who()};
    delete_verb(middle, "who"); delete_verb(top, "who");
    return {@r, leaf:who(), \`moved:who() ! E_VERBNF => 0'};`;
  t.equal(await run(smallWorld(), code), '{1, 2, 1, 3, 3, 2, 0}');
});

t.test('a waif that outlived a marking is still recycled when its last holder lets go', async (t) => {
  const world = smallWorld();
  world.tasks.start();
  await run(
    world,
    `PROP(#0, gone, 0); PROP(#0, held, 0); c = create(#-1); PROP(c, :inner, 0);
     VERB(c, make, "return new_waif();"); VERB(c, :recycle, "$gone = $gone + 1;");
     outer = c:make(); outer.inner = {c:make()}; $held = {outer};`,
  );
  const gone = (count) => run(world, `while ($gone < ${count}) suspend(0.01); endwhile return $gone;`);
  t.equal(await run(world, 'suspend(0); suspend(0); return $gone;'), '0');
  await run(world, '$held[1].inner = 0;');
  t.equal(await gone(1), '1');
  await run(world, '$held = 0;');
  t.equal(await gone(2), '2');
});
