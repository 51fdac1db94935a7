import '../../moo/builtins/all.ts';
import { basename, extname } from 'node:path';
import type { Diagnostic } from '../../../compiler/emit/diagnostics.ts';
import { emitModules, type ModuleVerb } from '../../../compiler/moo/emit/module.ts';
import { diagnosticsInFile } from '../../../compiler/moo/objdef/index.ts';
import { FolderWriter } from '../../host/folder-writer.ts';
import type { Remembered } from '../../host/remembered.ts';
import { worldEncoding } from '../../host/text/world-text.ts';
import { builtins } from '../../moo/builtins/registry.ts';
import { locateInBytes } from '../../moo/code/locate.ts';
import { digestOf } from '../../moo/code/precompiled.ts';
import type { CompileReport } from '../../moo/formats/folder/write.ts';
import { Program } from '../../moo/world/program.ts';
import { readSourceFile } from '../source-file.ts';

/** Writes one module with its map, and a copy of the source for the map to point into. */
export function compileSourceFile(path: string, output: string, { as }: Remembered): CompileReport {
  const file = readSourceFile(path);
  const faults: Diagnostic[] = [...file.diagnostics];
  const verbs: ModuleVerb[] = [];
  for (const verb of file.verbs) {
    const { source, dialect, ...facts } = verb;
    const program = new Program(source, { dialect }).follow(as === 'toaststunt' ? undefined : as);
    const { program: tree, diagnostics } = program.parse();
    if (tree !== null) verbs.push({ ...facts, program: tree, digest: digestOf(program) });
    else faults.push(...diagnosticsInFile(verb, diagnostics));
  }
  const errors = faults
    .filter(({ severity }) => severity === 'error')
    .map((fault) => locateInBytes(fault, path, file.text));
  if (errors.length > 0) return { modules: 0, verbs: 0, errors, rewritten: [] };
  const writer = new FolderWriter(output);
  const name = basename(path, extname(path));
  // A name of our own, so that compiling into the source's folder cannot touch the source.
  const sourceName = `${name}.source.moo`;
  writer.write(sourceName, Buffer.from(file.text, worldEncoding()));
  writer.writeModule(`${name}.moo.mjs`, emitModules(verbs, { builtins, overridable: new Set() }).direct, sourceName);
  return { modules: 1, verbs: verbs.length, errors, rewritten: writer.rewritten };
}
