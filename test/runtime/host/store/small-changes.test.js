/** What a store writes follows the size of a change, not the size of the thing that has changed. */
import { statSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import t from 'tap';
import { openSqlite } from '../../../../runtime/host/store/sqlite.ts';
import { LANGUAGES, workshop } from '../../../harness/either-language.js';
import { needsSqlite } from '../../../harness/sqlite.js';

const MOST_BYTES = 200_000;

const CASES = {
  moo: {
    setup: `m = []; l = {}; for i in [1..100000] m[tostr("key ", i)] = i; l = {@l, i * 7}; endfor
      #1.statistics = m; #1.friends = ["inner" -> l]; #1.description = toliteral(l);`,
    changes: [
      '#1.statistics["key 5000"] = 0;',
      '#1.statistics["key 5000 and a half"] = {1};',
      '#1.statistics = mapdelete(#1.statistics, "key 70000");',
      '#1.friends["inner"] = listdelete(#1.friends["inner"], 5);',
      '#1.description = "More. " + #1.description;',
    ],
    summary: 'value_hash({#1.statistics, #1.friends, #1.description})',
    clear: '#1.statistics = #1.friends = #1.description = 0;',
  },
  mush: {
    setup: 'think null(iter(lnum(200),attrib_set(#0/A%i0,scramble(repeat(abcdefgh,900)))))',
    changes: ['&A100 #0=short', '&A100X #0=new', '@name #0=Renamed'],
    summary: 'digest(md5,iter(lattr(#0),digest(md5,get(#0/%i0))))',
    clear: '@wipe #0/A*',
  },
};

for (const [language, { setup, changes, summary, clear }] of Object.entries(CASES)) {
  t.test(`${language}: a small change to something large writes little`, needsSqlite(), async (t) => {
    const { at, opened } = workshop(t, language);
    const { run } = LANGUAGES[language];
    const first = await opened('world.db', { store: 's' });
    await run(first.world, setup);
    await first.close();
    const { world, close } = await opened(undefined, { store: 's' });
    const database = openSqlite(at('s'));
    const stamp = () => database.value('SELECT text FROM stamp');
    const logBytes = () => statSync(at('s-wal'), { throwIfNoEntry: false })?.size ?? 0;
    async function written(code) {
      const [bytes, before] = [logBytes(), stamp()];
      await run(world, code);
      while (stamp() === before) await sleep(10);
      return logBytes() - bytes;
    }
    await written(LANGUAGES[language].setting('b', 'started'));
    for (const change of changes) {
      const bytes = await written(change);
      t.ok(bytes > 0 && bytes < MOST_BYTES, `${change} wrote ${bytes} bytes`);
    }
    database.close();
    const expected = await world.evaluate(summary);
    await close();
    const last = await opened(undefined, { store: 's' });
    t.equal(await last.world.evaluate(summary), expected);
    await run(last.world, clear);
    await last.close();
    const cleared = openSqlite(at('s'));
    t.equal(cleared.value('SELECT count(*) FROM chunks'), 0, 'no chunk is left behind');
    cleared.close();
  });
}
