import { run } from '../world/small-world.js';

/** Checks lines of `code => result` in order. The code is an expression, or statements if it has a `return`. */
export async function checkTable(t, world, table) {
  for (const line of table.trim().split(/\n\s*/)) {
    const [code, expected] = line.split(' => ');
    t.equal(await run(world, /\breturn\b/.test(code) ? code : `return ${code};`), expected, code);
  }
}
