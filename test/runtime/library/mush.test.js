import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { InputError, openMush } from '../../../runtime/index.ts';
import { DATABASE, FILES } from '../mush/flatfile/sample.js';

t.test("PennMUSH's files open with their @startups run, and a damaged one is an InputError", async (t) => {
  const folder = t.testdir({ ...FILES, cut: DATABASE.slice(0, 200) });
  const mush = await openMush(join(folder, 'outdb'));
  t.equal(mush.evaluate('[double(21)] [ansi(r,mail(1))] [strlen(é)]'), '42 From Bob 1');
  t.same(mush.type('@wait 0=hi there'), ['hello there']);
  await mush.close();
  t.throws(() => mush.evaluate('1'), /closed/);
  t.type(await openMush(join(folder, 'cut')).catch((error) => error), InputError);
});

t.test('track applies what has changed in a folder', async (t) => {
  const lamp = (state) => `@@ stampede 1 thing #3\n@name #3=Lamp\n@teleport #3=#0\n&STATE #3=${state}\n`;
  const folder = t.testdir({ 'lamp.mush': lamp('off') });
  const mush = await openMush(folder);
  t.teardown(() => mush.close());
  const reload = mush.track(folder);
  writeFileSync(join(folder, 'lamp.mush'), lamp('on'));
  t.equal(mush.evaluate('get(Lamp/STATE)'), 'off');
  t.same(reload().files, [join(folder, 'lamp.mush')]);
  t.equal(mush.evaluate('get(Lamp/STATE)'), 'on');
});
