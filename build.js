// Builds dist/: the command, the library with its types, and the compiled default core.
import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

const run = (...args) => execFileSync(process.execPath, args, { stdio: 'inherit' });

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: {
    stampede: 'runtime/cli/main.ts',
    index: 'runtime/index.ts',
    'bundled-moo': 'runtime/cli/bundled-moo.ts',
    'bundled-mush': 'runtime/cli/bundled-mush.ts',
  },
  outdir: 'dist',
  bundle: true,
  splitting: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'node20',
  logLevel: 'warning',
});
chmodSync('dist/stampede.js', 0o755);
if (existsSync('stdlib')) run('dist/stampede.js', 'compile', 'stdlib', '-o', 'dist/core');
if (!process.argv.includes('--no-types')) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  run(tsc, '--declaration', '--emitDeclarationOnly', '--noCheck', '--outDir', 'dist/types');
}
