/** The rules of docs/architecture.md on which folder may import which. */
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import t from 'tap';
import ts from 'typescript';

const ROOT = new URL('../', import.meta.url);
const BOTH_LANGUAGES = ['compiler/', 'runtime/host/', 'runtime/moo/', 'runtime/mush/'];

/** What each folder may import besides itself and packages. A file belongs to the first that it is in. */
const LAYERS = new Map([
  ['compiler/emit/', []],
  ['compiler/moo/', ['compiler/emit/']],
  ['compiler/softcode/', ['compiler/emit/']],
  ['runtime/host/', ['node:', 'package.json', 'compiler/emit/']],
  ['runtime/moo/', ['node:', 'compiler/emit/', 'compiler/moo/', 'runtime/host/']],
  ['runtime/mush/', ['node:', 'compiler/emit/', 'compiler/softcode/', 'runtime/host/']],
  ['runtime/cli/worlds/', ['node:', ...BOTH_LANGUAGES]],
  ['runtime/library/', ['node:', ...BOTH_LANGUAGES, 'runtime/cli/worlds/']],
  ['runtime/cli/', ['node:', ...BOTH_LANGUAGES, 'bench/']],
  ['runtime/index.ts', ['compiler/', 'runtime/']],
  ['bench/', ['node:', 'runtime/']],
]);

const isPackage = (specifier) => !specifier.startsWith('.') && !isBuiltin(specifier);

/** Imports of types and dynamic imports count too. */
function breachesIn(file, source) {
  const layer = [...LAYERS.keys()].find((folder) => file.startsWith(folder));
  if (layer === undefined) return [`${file} is in no layer`];
  const specifiers = ts.preProcessFile(source).importedFiles.map(({ fileName }) => fileName);
  return specifiers
    .filter((specifier) => !isPackage(specifier))
    .map((specifier) => (specifier.startsWith('.') ? posix.join(posix.dirname(file), specifier) : specifier))
    .filter((target) => ![layer, ...LAYERS.get(layer)].some((allowed) => target.startsWith(allowed)))
    .map((target) => `${file} imports ${target}`);
}

for (const top of ['compiler', 'runtime', 'bench']) {
  t.test(`${top} keeps to its layers`, async (t) => {
    const names = readdirSync(new URL(top, ROOT), { recursive: true }).filter((name) => name.endsWith('.ts'));
    const files = names.map((name) => `${top}/${name}`);
    t.not(files.length, 0);
    t.same(
      files.flatMap((file) => breachesIn(file, readFileSync(new URL(file, ROOT), 'utf8'))),
      [],
    );
  });
}

t.test('each kind of import is seen', async (t) => {
  const source = `import type { A } from '../../runtime/a.ts'; export * from '../softcode/b.ts'; await import('node:fs');
    import './fine.ts'; import 'acorn';`;
  t.same(
    breachesIn('compiler/moo/x.ts', source),
    ['runtime/a.ts', 'compiler/softcode/b.ts', 'node:fs'].map((target) => `compiler/moo/x.ts imports ${target}`),
  );
});
