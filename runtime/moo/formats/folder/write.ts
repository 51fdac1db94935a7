import type { LocatedDiagnostic } from '../../../../compiler/emit/diagnostics.ts';
import { print } from '../../../../compiler/emit/print.ts';
import { emitModules, type ModuleVerb } from '../../../../compiler/moo/emit/module.ts';
import { FOLDER_FORMAT, MANIFEST } from '../../../host/compiled-folder.ts';
import { writeOpeningModule } from '../../../host/entry-modules.ts';
import { FolderWriter } from '../../../host/folder-writer.ts';
import { worldEncoding } from '../../../host/text/world-text.ts';
import { RELEASE } from '../../../host/version.ts';
import { builtins } from '../../builtins/registry.ts';
import { ABI_VERSION } from '../../code/abi.ts';
import { digestOf } from '../../code/precompiled.ts';
import type { Activity } from '../../tasks/task-records.ts';
import { toLiteral } from '../../values/index.ts';
import { Program } from '../../world/program.ts';
import type { ObjectRecord } from '../../world/record.ts';
import { VerbFlag } from '../../world/verb.ts';
import type { World } from '../../world/world.ts';
import { Version } from '../textdump/format.ts';
import { portableSource } from '../textdump/portable-source.ts';
import { streamTextdump } from '../textdump/write.ts';
import { DATA_FILE, type MooManifest, moduleNameOf, OBJECTS_FOLDER, RESUMABLE_FOLDER } from './manifest.ts';

export interface CompileReport {
  readonly modules: number;
  readonly verbs: number;
  /** Verbs that do not compile. They keep their text. */
  readonly errors: LocatedDiagnostic[];
  /** The files that changed, relative to the folder. */
  readonly rewritten: readonly string[];
}

export interface FolderOptions {
  readonly activity: Activity;
  readonly textdumpVersion?: number;
  readonly onProgress?: (done: number, total: number) => void;
}

/** The objects that have code, by module. */
function groupByModule(world: World): Map<string, ObjectRecord[]> {
  const groups = new Map<string, ObjectRecord[]>();
  for (const record of [...world.records(), ...world.anonymous]) {
    if (record.verbs.every(({ program }) => program === null)) continue;
    const name = moduleNameOf(record);
    if (groups.has(name)) groups.get(name)?.push(record);
    else groups.set(name, [record]);
  }
  return groups;
}

/** Writes a module, a map and a source listing for each object with code, and the world's data beside them. */
export function writeFolder(
  world: World,
  folder: string,
  { activity, textdumpVersion, onProgress }: FolderOptions,
): CompileReport {
  const writer = new FolderWriter(folder);
  const groups = groupByModule(world);
  const errors: LocatedDiagnostic[] = [];
  const lines: Record<string, number[]> = {};
  const extended: MooManifest['extended'][number][] = [];
  let compiled = 0;

  function writeObjects(module: string, records: ObjectRecord[]): void {
    const listing: string[] = [];
    const verbs: ModuleVerb[] = [];
    for (const record of records) {
      const starts = record.verbs.map(({ program: original, names, flags }, verb) => {
        if (original === null) return 0;
        const place = `${toLiteral(record.self)}:${names.split(' ', 1)[0]}`;
        const keepsDialect = original.options.dialect === 'extended' && module !== 'anonymous';
        // Compile the very text that loading the folder will find.
        const program = keepsDialect ? original : new Program(portableSource(original), { version: Version.LATEST });
        if (keepsDialect) extended.push({ module, verb, source: program.source });
        const lineOffset = listing.push(`@program ${place.replaceAll('\n', ' ')}`);
        for (const line of [...program.source.split('\n'), '.', '']) listing.push(line);
        const tree = program.follow(world.older).tree();
        if (tree === null) errors.push(...original.errors(place));
        else
          verbs.push({
            program: tree,
            digest: digestOf(program),
            names,
            debug: (flags & VerbFlag.DEBUG) !== 0,
            lineOffset,
          });
        return lineOffset + 1;
      });
      lines[module] = module === 'anonymous' ? [] : starts;
    }
    compiled += verbs.length;
    const options = { builtins, overridable: world.compiler.overridable };
    writer.write(`${OBJECTS_FOLDER}/${module}.moo`, Buffer.from(listing.join('\n'), worldEncoding()));
    const { direct, resumable } = emitModules(verbs, options);
    writer.writeModule(`${OBJECTS_FOLDER}/${module}.mjs`, direct, `${module}.moo`);
    writer.write(`${RESUMABLE_FOLDER}/${module}.mjs`, print(resumable()));
  }

  for (const [done, [module, records]] of [...groups].entries()) {
    writeObjects(module, records);
    onProgress?.(done + 1, groups.size);
  }
  const chunks: Buffer[] = [];
  streamTextdump((chunk) => chunks.push(Buffer.from(chunk)), world, activity);
  writer.write(DATA_FILE, Buffer.concat(chunks));
  writeOpeningModule(writer, 'openMoo', OBJECTS_FOLDER, [...groups.keys()]);
  const manifest: MooManifest = {
    format: FOLDER_FORMAT,
    language: 'moo',
    release: RELEASE,
    abi: ABI_VERSION,
    textdumpVersion,
    lines,
    extended,
  };
  writer.write(MANIFEST, `${JSON.stringify(manifest)}\n`);
  writer.sweep(RESUMABLE_FOLDER, /^(\d+|anonymous)\.mjs$/);
  writer.sweep(OBJECTS_FOLDER, /^(\d+|anonymous)\.(moo|mjs|mjs\.map)$/);
  return { modules: groups.size, verbs: compiled, errors, rewritten: writer.rewritten };
}
