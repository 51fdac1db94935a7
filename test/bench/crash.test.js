import t from 'tap';
import { BANKS } from '../../bench/durability/banks.ts';
import { crashRepeatedly } from '../../bench/durability/crashes.ts';
import { needsSqlite } from '../harness/sqlite.js';

// How much is lost depends on the machine, so only the benchmark holds it to a second.
const PLAN = { kills: 4, seed: 2, longestMs: 400, promiseMs: Number.POSITIVE_INFINITY, port: 0 };

t.jobs = 2;

for (const [language, bank] of Object.entries(BANKS)) {
  t.test(`${language}: kill -9 breaks no total, and waiting tasks carry on`, needsSqlite(), async (t) => {
    await t.resolves(crashRepeatedly(bank, { ...PLAN, folder: t.testdir() }));
  });
}

t.test('the audit notices a transfer that is half done', needsSqlite(), async (t) => {
  const audit = async (client) => {
    await BANKS.moo.dialect.evaluate(client, '$accounts[1].balance = 0;');
    return BANKS.moo.audit(client);
  };
  const plan = { ...PLAN, kills: 0, folder: t.testdir() };
  await t.rejects(crashRepeatedly({ ...BANKS.moo, audit }, plan), { message: /the total is wrong/ });
});
