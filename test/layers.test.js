/** The rules of docs/architecture.md on which folder may import which. */
import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix } from 'node:path';
import t from 'tap';
import ts from 'typescript';

const ROOT = new URL('../', import.meta.url);

const MOO = ['values', 'world', 'tasks', 'server', 'builtins', 'code', 'formats', 'reload'];
const MUSH = [
  'values',
  'world',
  'eval',
  'game',
  'actions',
  'functions',
  'commands',
  'features',
  'server',
  'formats',
  'reload',
];

/** The folders of one language. Each may import those before it, its own compiler and the host. */
function half(name, folders, compiler) {
  const paths = folders.map((folder) => `runtime/${name}/${folder}/`);
  const shared = ['node:', 'compiler/emit/', compiler, 'runtime/host/'];
  return paths.map((path, position) => [path, [...shared, ...paths.slice(0, position)]]);
}

const BOTH_LANGUAGES = ['node:', 'compiler/', 'runtime/host/', 'runtime/moo/', 'runtime/mush/'];
const WORLDS = [...BOTH_LANGUAGES, 'runtime/worlds/'];
const LIBRARY = [...WORLDS, 'runtime/library/'];

/** What each folder may import besides itself and packages. A file belongs to the first that it is in. */
const LAYERS = new Map([
  ['compiler/emit/', []],
  ['compiler/moo/', ['compiler/emit/']],
  ['compiler/softcode/', ['compiler/emit/']],
  ['runtime/host/', ['node:', 'package.json', 'compiler/emit/']],
  ...half('moo', MOO, 'compiler/moo/'),
  ...half('mush', MUSH, 'compiler/softcode/'),
  ['runtime/worlds/', BOTH_LANGUAGES],
  ['runtime/library/', WORLDS],
  ['runtime/index.ts', LIBRARY],
  ['runtime/web/', LIBRARY],
  ['runtime/editor/', LIBRARY],
  ['runtime/cli/bench/', [...LIBRARY, 'runtime/cli/', 'bench/']],
  ['runtime/cli/', [...LIBRARY, 'runtime/web/', 'runtime/editor/']],
  ['bench/', ['node:', 'runtime/host/', 'runtime/index.ts']],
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
    const names = readdirSync(new URL(top, ROOT), { recursive: true });
    const sources = names.filter((name) => name.endsWith('.ts') && !name.includes('node_modules'));
    const files = sources.map((name) => `${top}/${name}`);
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

t.test('the order inside each language is enforced', async (t) => {
  const source = `import '../values/a.ts'; import '../server/b.ts';`;
  for (const language of ['moo', 'mush']) {
    const file = `runtime/${language}/world/x.ts`;
    t.same(breachesIn(file, source), [`${file} imports runtime/${language}/server/b.ts`]);
  }
});
