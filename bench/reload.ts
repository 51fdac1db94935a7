/**
 * Measures hot reload on a copy of a world's source tree:
 *
 *     node --expose-gc --import tsx bench/reload.ts WORLD [SAVES] [RELOADS]
 *
 * The edits go to a verb that is added to the tree's largest file, since a save costs the parsing of its file.
 */
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import type * as Library from '../runtime/index.ts';
import { scratchFolder } from './scratch.ts';
import { quantile } from './statistics.ts';

const PROBE = 'reload_benchmark_probe';
const PAUSE_MS = 40;
const HEAP_READINGS = 10;

const [path, saves = '200', reloads = '10000'] = process.argv.slice(2);
if (path === undefined || globalThis.gc === undefined || !(Number(saves) >= 1 && Number(reloads) >= HEAP_READINGS)) {
  console.error('usage: node --expose-gc --import tsx bench/reload.ts WORLD [SAVES] [RELOADS]');
  process.exit(2);
}
// tsx turns them on, and a server runs without.
process.setSourceMapsEnabled(false);
const built = (name: string): URL => new URL(`../dist/${name}`, import.meta.url);
const { openMoo }: typeof Library = await import(built('index.js').href);

const tree = join(scratchFolder(), 'tree');
execFileSync(process.execPath, [fileURLToPath(built('stampede.js')), 'export', path, '-o', tree], { stdio: 'inherit' });
const [file] = readdirSync(tree)
  .filter((name) => !/^(constants|world|anonymous|waifs)\.moo$/.test(name))
  .map((name) => join(tree, name))
  .sort((a, b) => statSync(b).size - statSync(a).size);
const original = readFileSync(file, 'utf8');
const label = /^object (\S+)/m.exec(original)?.[1] as string;
const constants = readFileSync(join(tree, 'constants.moo'), 'utf8');
const object = Number(label.startsWith('#') ? label.slice(1) : constants.match(`define ${label} = #(\\d+)`)?.[1]);
console.log(`Editing #${object}, whose file has ${Math.round(original.length / 1000)} kB`);

/** By rename, as most editors do. */
function save(value: number): void {
  const verb = `  verb ${PROBE} (this none this) owner: #0 flags: "rxd"\n    return ${value};\n  endverb\n`;
  writeFileSync(`${file}.tmp`, original.replace(/^endobject$/m, `${verb}endobject`));
  renameSync(`${file}.tmp`, file);
}

async function expectLive(moo: Library.Moo, value: number): Promise<void> {
  const answer = await moo.call(object, PROBE);
  if (answer !== value) throw new Error(`the verb gave ${answer} after it was saved to give ${value}`);
}

/** From before the file is written until a call has given the new code's answer. */
async function timeSaves(count: number): Promise<void> {
  const moo = await openMoo(tree);
  let onReload = (): void => {};
  await moo.watch(tree, () => onReload());
  const times: number[] = [];
  for (let value = 1; value <= count; value++) {
    await sleep(PAUSE_MS);
    const began = performance.now();
    await new Promise<void>((resolve) => {
      onReload = resolve;
      save(value);
    });
    await expectLive(moo, value);
    times.push(performance.now() - began);
  }
  await moo.close();
  const [median, high, most] = [0.5, 0.95, 1].map((fraction) => quantile(times, fraction).toFixed(1));
  console.log(`Save to live, ${count} saves: median ${median} ms, 95th percentile ${high} ms, longest ${most} ms`);
}

/** Each reload has new text, which is compiled and called. */
async function weighReloads(count: number): Promise<void> {
  const moo = await openMoo(tree);
  const reload = moo.track(tree);
  const megabytes: string[] = [];
  for (let value = 1; value <= count; value++) {
    save(-value);
    await reload();
    await expectLive(moo, -value);
    if (value % Math.floor(count / HEAP_READINGS) !== 0) continue;
    globalThis.gc?.();
    megabytes.push((process.memoryUsage().heapUsed / 1e6).toFixed(1));
  }
  await moo.close();
  console.log(`Heap in MB after each tenth of ${count} reloads: ${megabytes.join(' ')}`);
}

await timeSaves(Number(saves));
await weighReloads(Number(reloads));
