import { existsSync, readdirSync } from 'node:fs';
import t from 'tap';
import { LARGE_WORLDS } from '../../../bench/durability/large-worlds.ts';
import { LANGUAGES, workshop } from '../../harness/either-language.js';

for (const language of Object.keys(LANGUAGES)) {
  t.test(`${language}: play goes on during a checkpoint, and a shutdown overtakes one`, async (t) => {
    const { at, cwd, serve, session } = workshop(t, language);
    const { generate, checkpoint, firstAccount } = LARGE_WORLDS[language];
    await generate(at('large.db'), 4000);
    const { child, client, set, stop } = await serve('large.db', 'out.db');
    const isUnderWay = () => readdirSync(cwd).some((name) => name.includes('#'));
    const raise = `raise ${firstAccount} ${firstAccount}`;
    const heard = [];
    await set('a', 'first');
    // The commands arrive together, so however slow the machine is, the checkpoint finds the last one waiting.
    child.kill('SIGSTOP');
    const saved = checkpoint(client).then(() => heard.push('saved'));
    const answered = client.ask([raise], (line) => line === 'raised').then(() => heard.push('answered'));
    child.kill('SIGCONT');
    await Promise.all([saved, answered]);
    t.same([heard, existsSync(at('out.db')), isUnderWay()], [['answered', 'saved'], true, false]);
    t.match(await session('out.db'), /^first,/);

    void checkpoint(client);
    await set('a', 'last');
    // In a MUSH, the end of the checkpoint's reply passes for that of the next command.
    await client.ask([raise], (line) => line === 'raised');
    t.same(await stop(), [0, null]);
    t.match(await session('out.db'), /^last,/);
    t.notOk(isUnderWay(), 'no temporary file is left');
  });
}
