/**
 * Strips the types from our sources, and keeps the results for the next process. Most tests import the whole runtime,
 * and a general loader would spend more on that than they do on testing. Run by itself, this file fills the cache.
 */
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../..', import.meta.url));
const CACHE = join(ROOT, '.tap/typescript');
const require = createRequire(import.meta.url);
const tsconfigRaw = readFileSync(join(ROOT, 'tsconfig.json'), 'utf8');
const settings = `${require('esbuild/package.json').version} ${tsconfigRaw}`;

function compiled(path) {
  const source = readFileSync(path, 'utf8');
  const cached = join(CACHE, createHash('sha1').update(`${settings} ${path} ${source}`).digest('hex'));
  if (existsSync(cached)) return readFileSync(cached, 'utf8');
  const options = { loader: 'ts', tsconfigRaw, sourcefile: path, sourcemap: 'inline', sourcesContent: false };
  const { code } = require('esbuild').transformSync(source, options);
  mkdirSync(CACHE, { recursive: true });
  // Another process may read the file at any moment.
  writeFileSync(`${cached}.${process.pid}`, code);
  renameSync(`${cached}.${process.pid}`, cached);
  return code;
}

/** One of our sources names another by its exact path, so Node's search of the disk can be left out. */
export function resolve(specifier, context, nextResolve) {
  if (!/^\.\.?\/.*\.ts$/.test(specifier)) return nextResolve(specifier, context);
  return { url: new URL(specifier, context.parentURL).href, format: 'module', shortCircuit: true };
}

export function load(url, context, nextLoad) {
  if (!url.startsWith('file:') || !url.endsWith('.ts')) return nextLoad(url, context);
  return { format: 'module', source: compiled(fileURLToPath(url)), shortCircuit: true };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  for (const folder of ['compiler', 'runtime', 'bench'].map((name) => join(ROOT, name))) {
    for (const name of readdirSync(folder, { recursive: true })) {
      if (name.endsWith('.ts') && !name.includes('node_modules')) compiled(join(folder, name));
    }
  }
}
