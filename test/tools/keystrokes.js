/**
 * Times the language server from each keystroke to its diagnostics, in the largest files of a world's tree.
 *
 *     node test/tools/keystrokes.js WORLD
 */
import { cpSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { stampede } from '../harness/command.js';
import { Editor } from '../runtime/editor/client.js';

const FILES = 5;
/** Most keystrokes leave these unfinished. Each is typed after the middle one of the lines that `after` matches. */
const TYPING = {
  moo: [
    {
      after: /^ {4}return.*;$/gm,
      text: '\n    if (valid(this)) player:tell($string_utils:from_list({"a", 1}, ", ")); endif',
    },
    { after: /^ {2}endverb$/gm, text: '\n  property typed (owner: #2, flags: "r") = {"a", 1};' },
  ],
  mush: [{ after: /^&.*$/gm, text: '[iter(lnum(3),[u(me/typed,##)] [name(%#)],,%r)]' }],
};

const [world] = process.argv.slice(2);
if (!world) throw new Error('usage: node test/tools/keystrokes.js WORLD');
const folder = mkdtempSync(join(tmpdir(), 'keystrokes-'));

async function timed(times, work) {
  const start = performance.now();
  await work();
  times.push(performance.now() - start);
}

try {
  if (world.endsWith('.mush')) cpSync(world, join(folder, basename(world)));
  else {
    const { status, stderr } = stampede(['export', world, '-o', folder]);
    if (status !== 0) throw new Error(stderr);
  }
  const sizeOf = (name) => statSync(join(folder, name)).size;
  const names = readdirSync(folder, { recursive: true }).filter((name) => /\.(moo|mush)$/.test(name));
  const largest = names.sort((a, b) => sizeOf(b) - sizeOf(a)).slice(0, FILES);
  const times = { 'opening a file': [], 'keystroke to diagnostics': [], completion: [], references: [] };
  const editor = await Editor.start(folder);
  for (const name of largest) {
    await timed(times['opening a file'], () => editor.open(name));
    for (const { after, text } of TYPING[name.split('.').at(-1)]) {
      const lines = [...editor.text(name).matchAll(after)];
      const line = lines[lines.length >> 1];
      let offset = line ? line.index + line[0].length : 0;
      for (const key of line ? text : '') {
        await timed(times['keystroke to diagnostics'], () => editor.splice(name, offset++, 0, key));
        if ('$:/'.includes(key)) await timed(times.completion, () => editor.ask('completion', name, offset));
        if (key === '(') await timed(times.references, () => editor.places('references', name, offset - 2));
      }
    }
  }
  await editor.close();
  const kilobytes = (all) => Math.round(all.reduce((sum, name) => sum + sizeOf(name), 0) / 1000);
  console.log(
    `${names.length} files, ${kilobytes(names)} kB; typing in ${largest.length}, of up to ${kilobytes([largest[0]])} kB`,
  );
  const rows = Object.entries(times).map(([title, all]) => {
    const at = (share) => Number(all.toSorted((a, b) => a - b)[Math.ceil(share * all.length) - 1]?.toFixed(1));
    return [title, { count: all.length, 'median, ms': at(0.5), '99%, ms': at(0.99), 'worst, ms': at(1) }];
  });
  console.table(Object.fromEntries(rows));
} finally {
  rmSync(folder, { recursive: true });
}
