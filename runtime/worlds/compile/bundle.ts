import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type * as js from 'estree';
import * as b from '../../../compiler/emit/builders.ts';
import { print } from '../../../compiler/emit/print.ts';
import { template } from '../../../compiler/emit/template.ts';
import { readManifest } from '../../host/compiled-folder.ts';
import { rememberedByFolder } from '../../host/remembered.ts';
import type { MushManifest } from '../../mush/formats/folder/folder.ts';

/** Native or seldom needed, and loaded on first use: a bundle works without them. */
const OPTIONAL_PACKAGES = ['better-sqlite3', 'esbuild'];

const mooEntry = template(`
  import data from "./world.db";
  import manifest from "./stampede.json";
  serveBundledMoo(Buffer.from(data, "base64"), manifest, new Map(TEXTS), REMEMBERED);
`);

const mushEntry = template(`
  import data from "./world.db";
  serveBundledMush(Buffer.from(data, "base64"), new Map(TEXTS), SCRIPTS, REMEMBERED);
`);

function mushStatements(folder: string, { scripts }: MushManifest, REMEMBERED: js.Expression): js.Program['body'] {
  const imports = scripts.map((name, index) => b.importDefault(`source_${index}`, `./${name}.source.mush`));
  const entries = scripts.map((name, index) => b.array([b.literal(name), b.id(`source_${index}`)]));
  const TEXTS = moduleTexts(
    folder,
    scripts.map((name) => `${name}.mush`),
  );
  return [...imports, ...mushEntry({ TEXTS, SCRIPTS: b.array(entries), REMEMBERED })];
}

/** The objects' modules and the `others` go in as text, which the server loads just as it would from a folder. */
function moduleTexts(folder: string, others: readonly string[] = []): js.Expression {
  const objects = join(folder, 'objects');
  const files = existsSync(objects) ? readdirSync(objects).filter((file) => file.endsWith('.mjs')) : [];
  const names = [...files.map((file) => `objects/${basename(file, '.mjs')}`), ...others];
  const entryOf = (name: string): js.Expression => {
    const text = readFileSync(join(folder, `${name}.mjs`), 'utf8').replace(/\/\/# sourceMappingURL=\S*\n$/, '');
    return b.array([b.literal(name), b.literal(text)]);
  };
  return b.array(names.map(entryOf));
}

/** Packages written as CommonJS call `require`, which an ES module lacks. */
const requireShim = template(`
  import { createRequire as createRequireForBundle } from "node:module";
  const require = createRequireForBundle(import.meta.url);
`);

/** The built package has the entry beside this code; the source tree has it as TypeScript. */
function pathOfEntry(name: string): string {
  const built = fileURLToPath(new URL(`./${name}.js`, import.meta.url));
  return existsSync(built) ? built : built.replace(/js$/, 'ts');
}

/** Joins a compiled folder and the server into one file. */
export async function bundleFolder(folder: string, outfile: string): Promise<void> {
  const { build } = await import('esbuild');
  const manifest = readManifest(folder);
  const settings = Object.entries(rememberedByFolder(folder));
  const REMEMBERED = b.object(Object.fromEntries(settings.map(([name, value]) => [name, b.literal(value)])));
  const [main, statements] =
    manifest.language === 'moo'
      ? ['serveBundledMoo', mooEntry({ TEXTS: moduleTexts(folder), REMEMBERED })]
      : ['serveBundledMush', mushStatements(folder, manifest as MushManifest, REMEMBERED)];
  const entry = b.program([b.importNames([main], pathOfEntry(`bundled-${manifest.language}`)), ...statements]);
  await build({
    stdin: { contents: print(entry), resolveDir: folder },
    outfile,
    bundle: true,
    platform: 'node',
    format: 'esm',
    target: 'node20',
    loader: { '.db': 'base64', '.mush': 'base64' },
    external: OPTIONAL_PACKAGES,
    banner: { js: print(b.program(requireShim())) },
    logLevel: 'error',
  });
}
