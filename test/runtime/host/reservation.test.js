import { mkdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { isReserved, reserve } from '../../../runtime/host/reservation.ts';

t.test('a reservation in a deleted folder does not pass to a new folder', async (t) => {
  const parent = t.testdir();
  const fileIn = (folder) => join(parent, folder, 'out.db');
  mkdirSync(join(parent, 'old'));
  const reservation = await reserve(fileIn('old'));
  t.equal(await reserve(fileIn('old')), null);
  rmdirSync(join(parent, 'old'));
  // Many file systems give a new folder the number of the one that was last deleted.
  const names = Array.from({ length: 20 }, (_, count) => `new${count}`);
  for (const name of names) mkdirSync(join(parent, name));
  t.notOk((await Promise.all(names.map((name) => isReserved(fileIn(name))))).includes(true));
  reservation.release();
  t.doesNotThrow(() => reservation.release(), 'it may be released twice');
});
