// Builds dist/: the command, the library with its types, and the compiled default core.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { enclose } from './build-enclose.js';

const run = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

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

const wantsTypes = !process.argv.includes('--no-types');
// A quick build leaves the types of the last whole one, which a linked package's users still need.
for (const name of existsSync('dist') ? readdirSync('dist') : []) {
  if (wantsTypes || name !== 'types') rmSync(`dist/${name}`, { recursive: true });
}
const { metafile } = await build({
  entryPoints: {
    stampede: 'runtime/cli/main.ts',
    start: 'runtime/cli/start.ts',
    index: 'runtime/index.ts',
    'runtime-moo': 'runtime/library/runtime-moo.ts',
    'runtime-softcode': 'runtime/library/runtime-softcode.ts',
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
  // The log maps an internal error back to its source line: see runtime/host/faults.ts.
  sourcemap: true,
  sourcesContent: false,
  metafile: true,
  logLevel: 'warning',
});
for (const [path, { entryPoint }] of Object.entries(metafile.outputs)) {
  if (path.endsWith('.js') && !entryPoint) writeFileSync(path, enclose(readFileSync(path, 'utf8'), path));
}
chmodSync('dist/stampede.js', 0o755);
run('dist/stampede.js', 'compile', 'stdlib', '-o', 'dist/core');
if (wantsTypes) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  run(tsc, '--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types');
}
