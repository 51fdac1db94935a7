import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import t from 'tap';
import { enclose } from '../build-enclose.js';
import { describeFault } from '../runtime/host/faults.ts';

const CHUNK = `import { sep } from "node:path";

// first.ts
var separator = sep;
import { EOL } from "node:os";
function both() {
  return [separator, EOL];
}

export {
  both,
  separator as mark
};
//# sourceMappingURL=chunk.js.map
`;

t.test('an enclosed chunk exports the same, from the same lines', async (t) => {
  const enclosed = enclose(CHUNK, 'chunk.js');
  const path = join(t.testdir(), 'chunk.mjs');
  writeFileSync(path, enclosed);
  const { both, mark } = await import(pathToFileURL(path));
  t.same([both(), mark], [['/', '\n'], '/']);
  t.equal(enclosed.split('\n')[6], CHUNK.split('\n')[6]);
  t.match(enclosed, /\(function \(sep, EOL\) \{.*sourceMappingURL=chunk.js.map\n$/s);
});

t.test('an export that changes is refused, however it is assigned', async (t) => {
  for (const change of ['separator = 1;', 'separator++;', '[{ a: separator = 2 }] = [];', 'for (separator of []);']) {
    t.throws(
      () => enclose(CHUNK.replace('return [', `${change} return [`), 'chunk.js'),
      /changes to separator/,
      change,
    );
  }
});

t.test('a fault in the built package names our source file and line', async (t) => {
  t.ok(readdirSync(new URL('../dist', import.meta.url)).includes('index.js.map'));
  const { $listOf } = await import('../dist/runtime-moo.js');
  const fault = await Promise.resolve(null).then($listOf).catch(describeFault);
  const [, line] = /runtime\/moo\/values\/list\.ts:(\d+):/.exec(fault);
  const source = readFileSync(new URL('../runtime/moo/values/list.ts', import.meta.url), 'utf8');
  t.match(source.split('\n')[line - 1], 'items.length');
});
