// Builds dist/: the command, the library with its types, and the compiled default core.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { parse } from 'acorn';
import { build } from 'esbuild';

const run = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

/**
 * Moves a chunk's code into a function. V8 takes every binding of a module for changeable, but folds a function's
 * classes and helpers into optimised code as constants, which makes compiled verbs a tenth faster.
 */
function enclose(path, { inputs }) {
  const text = readFileSync(path, 'utf8');
  const { body } = parse(text, { ecmaVersion: 'latest', sourceType: 'module' });
  const [imports, exports] = [/^Import/, /^Export/].map((kind) => body.filter(({ type }) => kind.test(type)));
  const [taken, given] = [imports, exports].map((nodes) => nodes.flatMap(({ specifiers }) => specifiers));
  const locals = (specifiers) => specifiers.map(({ local }) => local.name).join(', ');
  for (const input of Object.keys(inputs)) {
    for (const [, name] of readFileSync(input, 'utf8').matchAll(/^export let (\w+)/gm)) {
      if (given.some(({ local }) => local.name.replace(/\d+$/, '') === name))
        throw new Error(`${input}: other chunks would not see changes to ${name}; export an object instead`);
    }
  }
  const textOf = (nodes) => nodes.map(({ start, end }) => `${text.slice(start, end)}\n`).join('');
  const code = textOf(body.filter(({ type }) => !/^(Im|Ex)port/.test(type)));
  const results = given.map(({ local }) => `${local.name}$`);
  const exported = given.map(({ exported }, position) => `${results[position]} as ${exported.name}`);
  const call = `(function (${locals(taken)}) {\n${code}return [${locals(given)}];\n})(${locals(taken)})`;
  writeFileSync(path, `${textOf(imports)}const [${results}] = ${call};\nexport { ${exported.join(', ')} };\n`);
}

function digestOfSources() {
  const paths = ['compiler', 'runtime'].flatMap((top) =>
    readdirSync(top, { recursive: true }).map((name) => `${top}/${name}`),
  );
  const hash = createHash('sha256');
  for (const path of paths.filter((name) => name.endsWith('.ts') && !name.includes('node_modules')).sort())
    hash.update(readFileSync(path));
  return hash.digest('hex').slice(0, 12);
}

/** The browser client's files, by name. They are built into the server, which has no other files in a bundle. */
async function buildWebClient() {
  const { outputFiles } = await build({
    entryPoints: ['index.html', 'icon.svg', 'style.css', 'main.ts'].map((name) => `runtime/web/client/${name}`),
    loader: { '.html': 'copy', '.svg': 'copy' },
    outdir: 'client',
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2020',
  });
  return Object.fromEntries(outputFiles.map(({ path, text }) => [basename(path), text]));
}

rmSync('dist', { recursive: true, force: true });
const { metafile } = await build({
  entryPoints: {
    stampede: 'runtime/cli/main.ts',
    start: 'runtime/cli/start.ts',
    index: 'runtime/index.ts',
    'runtime-moo': 'runtime/library/runtime-moo.ts',
    'bundled-moo': 'runtime/cli/bundled/bundled-moo.ts',
    'bundled-mush': 'runtime/cli/bundled/bundled-mush.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  define: {
    BUILD_DIGEST: JSON.stringify(digestOfSources()),
    WEB_CLIENT: JSON.stringify(JSON.stringify(await buildWebClient())),
  },
  metafile: true,
  logLevel: 'warning',
});
for (const [path, output] of Object.entries(metafile.outputs)) if (!output.entryPoint) enclose(path, output);
chmodSync('dist/stampede.js', 0o755);
run('dist/stampede.js', 'compile', 'stdlib', '-o', 'dist/core');
if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  run(tsc, '--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types');
}
