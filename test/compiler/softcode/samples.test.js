/** Each folder of `samples` has softcode beside what it compiles to. Run with UPDATE_SAMPLES=1 to rewrite the output. */
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import t from 'tap';
import { compileSoftcode } from '../../../runtime/library/compile-softcode.ts';

const SAMPLES = new URL('samples/', import.meta.url);

for (const name of readdirSync(SAMPLES)) {
  const { code } = compileSoftcode(readFileSync(new URL(`${name}/input.mush`, SAMPLES), 'utf8'), name);
  const output = new URL(`${name}/output.js`, SAMPLES);
  if (process.env.UPDATE_SAMPLES) writeFileSync(output, code);
  t.equal(code, readFileSync(output, 'utf8'), name);
}
