/**
 * An export writes what a folder's scripts have made into object files, so the scripts must not make it again when the
 * tree is loaded. The scripts stay as they are, and a file beside them lists the lines whose work is done.
 */
import { createHash } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { readScript } from '../../../../compiler/softcode/script/index.ts';
import { appliedFilesOf, nameIn } from '../../../host/applied-files.ts';
import type { FolderWriter } from '../../../host/folder-writer.ts';
import { InputError, readText } from '../../../host/read-text.ts';
import { matchOne } from '../../world/match.ts';
import { upper } from '../../world/text.ts';
import type { World } from '../../world/world.ts';
import type { Source } from './files.ts';
import { commandsOf } from './scripts.ts';

const FILE = 'scripts-run.json';
const VERSION = 1;

export const SETS_ATTRIBUTE = /^&(\S+)\s+([^=]+?)\s*=\s*(.*)$/s;
export const CREATES = /^@(?:create|dig|open|pcreate|clone)(?:\/\w+)*\s+([^=;]*)/i;
/** No file holds what these do, so they are typed at every load. */
const UNSAVED = /^@(?:function|hook|command|config|enable|disable|poll|motd|wizmotd|rejectmotd)\b/i;

const hashOf = (line: string): string => createHash('sha256').update(line).digest('hex').slice(0, 12);

export class ScriptsRun {
  /** By the script's path in the tree. */
  private readonly hashes: ReadonlyMap<string, readonly string[]>;

  constructor(private readonly folder: string) {
    const path = join(folder, FILE);
    try {
      const { version, scripts } = existsSync(path)
        ? JSON.parse(`${readText(path)}`)
        : { version: VERSION, scripts: {} };
      if (version !== VERSION) throw new Error(`this version of Stampede reads only version ${VERSION}`);
      this.hashes = new Map(Object.entries<string[]>(scripts));
    } catch (error) {
      throw error instanceof InputError
        ? error
        : new InputError(path, null, `it cannot be read: ${(error as Error).message}`);
    }
  }

  /** Tells whether a line's work is in the object files. */
  of({ path }: Source): (line: string) => boolean {
    const own = this.hashes.get(nameIn(this.folder, path));
    // A script that the list lacks may be one of those that have gone, under a new name.
    const gone = (): string[] =>
      [...this.hashes].flatMap(([name, hashes]) => (existsSync(join(this.folder, name)) ? [] : hashes));
    const hashes = new Set(own ?? gone());
    return (line) => hashes.size > 0 && hashes.has(hashOf(line));
  }

  /** The script with those lines left blank. */
  remainderOf(script: Source): Source {
    const [isDone, lines] = [this.of(script), script.text.split('\n')];
    for (const { text, line, lastLine } of readScript(script.text).commands)
      if (isDone(text)) lines.fill('', line - 1, lastLine);
    return { ...script, text: lines.join('\n') };
  }

  /** Adds the lines that `world` has had typed. */
  update(writer: FolderWriter, world: World, scripts: readonly Source[]): void {
    const entries = scripts.map((script) => {
      const [wasDone, typed] = [this.of(script), linesTyped(world, this.folder, script)];
      const lines = commandsOf(script).map(({ text }) => text);
      const done = lines.filter((line) => !UNSAVED.test(line) && (typed.has(line) || wasDone(line)));
      return [nameIn(this.folder, script.path), [...new Set(done.map(hashOf))]];
    });
    const content = { version: VERSION, scripts: Object.fromEntries(entries) };
    if (entries.length === 0) rmSync(join(this.folder, FILE), { force: true });
    else writer.write(FILE, `${JSON.stringify(content, null, 2)}\n`);
  }
}

/** Whether the game shows that a line has been typed; undefined if there is no telling. */
export function hasLeftTrace(world: World, line: string): boolean | undefined {
  const made = CREATES.exec(line)?.[1].trim();
  if (made !== undefined) {
    if (/[[%]|^#/.test(made)) return undefined;
    return world.objects.some(({ type, shortName }) => type !== 'garbage' && upper(shortName) === upper(made));
  }
  const [, name, target, value] = SETS_ATTRIBUTE.exec(line) ?? [];
  return value ? matchOne(world.god, target)?.attributes.has(upper(name)) : undefined;
}

/** A store knows which lines it has had. For any other game they are told by their traces. */
function linesTyped(world: World, folder: string, script: Source): Set<string> {
  const applied = appliedFilesOf(world).texts.get(nameIn(folder, script.path));
  const lines = commandsOf({ ...script, text: applied ?? script.text }).map(({ text }) => text);
  if (applied !== undefined) return new Set(lines);
  const traces = lines.map((line) => hasLeftTrace(world, line));
  // A line that leaves no trace goes with the last one that should have, or else with the first.
  let isTyped = traces.find((trace) => trace !== undefined) ?? true;
  return new Set(
    lines.filter((_, at) => {
      isTyped = traces[at] ?? isTyped;
      return isTyped;
    }),
  );
}
