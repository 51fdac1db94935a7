/** What the fuzzer feeds to the MOO's parsers. Each `run` throws only if it finds a defect. */
import assert from 'node:assert/strict';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'acorn';
import fc from 'fast-check';
import { InputError } from '../../../../runtime/host/read-text.ts';
import { compileVerb } from '../../../../runtime/library/compile-verb.ts';
import { readTextdump } from '../../../../runtime/moo/formats/textdump/read.ts';
import { listTreeFiles, parseTree, readSource } from '../../../../runtime/moo/formats/tree/files.ts';
import { loadTree } from '../../../../runtime/moo/formats/tree/load.ts';
import { writeTree } from '../../../../runtime/moo/formats/tree/write.ts';
import { withTasks } from '../../../../runtime/worlds/open-textdump.ts';
import { program } from '../../../compiler/moo/random-code.js';
import { TEXTDUMP } from '../../moo/server/harness.js';
import { dump, run, smallWorld } from '../../moo/world/small-world.js';
import { damaged } from './damage.js';

/** Something of everything that a file can hold. */
async function sampleWorld() {
  const world = smallWorld();
  await run(
    world,
    `PROP(#0, values, {1, 0.5, "text", E_PERM, #-7, true, ["b" -> {}, 2 -> [#1 -> "x"]]});
     a = create(#-1); b = create(#-1); recycle(create(#-1)); c = create({a, b}); PROP(a, :x, 1); PROP(b, next, 0);
     move(#2, c); VERB(a, new, "return new_waif();"); w = c:new(); w.x = {c:new()}; o = create(c, 1); o.next = o;
     PROP(#0, held, {w, w, o});
     VERB(b, accept, "for v, k in ([1 -> 2]) try return {v, \`suspend() ! ANY'}; finally k = 0; endtry endfor");
     fork (0) eval("move(#1, #4);"); endfork fork (9999) w.x = 1; endfork suspend(0); suspend(0);`,
  );
  world.tasks.stop();
  const { capture } = withTasks({ world, tasks: { forked: [], suspended: [], interrupted: [] }, connections: [] });
  return [world, { ...capture(), connections: [] }];
}

function treeText(world, activity) {
  const folder = mkdtempSync(join(tmpdir(), 'stampede-fuzz-'));
  writeTree(folder, world, activity);
  const texts = listTreeFiles(folder).map((path) => readSource(path).text);
  rmSync(folder, { recursive: true });
  return texts.sort((a, b) => b.includes('\ndefine ') - a.includes('\ndefine ')).join('');
}

const SAMPLE = await sampleWorld();

/** A world that loads must also save, and load again. */
const loading = (load) => (text) => {
  let opened;
  try {
    opened = withTasks(load(text));
  } catch (error) {
    if (error instanceof InputError) return 'refused';
    throw error;
  }
  readTextdump(dump(opened.world, { ...opened.capture(), connections: [] }), 'again.db');
  return 'loaded';
};

const compiling = (dialect) => (source) => {
  const { code, diagnostics } = compileVerb(source, { dialect, debug: source.length % 4 > 0 });
  if (code === null) assert.ok(diagnostics.some(({ severity, line }) => severity === 'error' && line >= 1));
  // The deepest programs are too deep for acorn, though not for V8.
  else if (source.length < 1000) parse(code, { ecmaVersion: 2023, sourceType: 'module' });
  return code === null ? 'refused' : 'compiled';
};

const CODE = [...'()[]{}`\'"#$^?|@=!.,;:&-', '/*', '*/', '//', '..', '+=', '=>', '->', 'if (1) ', 'try ', ' end '];
const OBJDEF = [...'{}[]#;:,=', '/*', '//', '->', '\\x', '\\u', '#anon_1', '#waif_1', 'endverb\n', 'object #1\n'];

export const mooTargets = {
  'classic MOOcode': { inputs: damaged(program, CODE), run: compiling('classic') },
  'extended MOOcode': { inputs: damaged(program, CODE), run: compiling('extended') },
  textdump: {
    inputs: damaged(fc.constantFrom(dump(...SAMPLE).toString('latin1'), TEXTDUMP), ['4\n1\n', '.', '#', 'c 0', 'r 9']),
    run: loading((text) => readTextdump(Buffer.from(text, 'latin1'), 'fuzz.db')),
  },
  objdef: {
    inputs: damaged(fc.constant(treeText(...SAMPLE)), OBJDEF),
    run: loading((text) => loadTree(parseTree([{ path: 'fuzz.moo', text }]))),
  },
};
