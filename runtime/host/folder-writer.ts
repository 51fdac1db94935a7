import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type * as js from 'estree';
import { printWithMap } from '../../compiler/emit/print.ts';
import { realTarget } from './real-target.ts';

/** Fills a folder, leaving untouched the files that are already right. */
export class FolderWriter {
  /** The files that were written, relative to the folder. */
  readonly rewritten: string[] = [];
  private readonly kept = new Set<string>();

  constructor(readonly folder: string) {}

  write(name: string, content: string | Buffer): void {
    const path = join(this.folder, name);
    const bytes = typeof content === 'string' ? Buffer.from(content) : content;
    this.kept.add(path);
    if (existsSync(path) && readFileSync(path).equals(bytes)) return;
    mkdirSync(realTarget(dirname(path)), { recursive: true });
    writeFileSync(path, bytes);
    this.rewritten.push(name);
  }

  /** Writes `name` and its map, which points into `sourceName` in the same folder. */
  writeModule(name: string, module: js.Program, sourceName: string): void {
    const { code, map } = printWithMap(module, { name: encodeURIComponent(sourceName) });
    this.write(name, `${code}//# sourceMappingURL=${encodeURIComponent(basename(name))}.map\n`);
    this.write(`${name}.map`, map);
  }

  /** Removes the files of an earlier run: those in `subfolder` that match `generated` and were not written this time. */
  sweep(subfolder: string, generated: RegExp): void {
    const folder = join(this.folder, subfolder);
    for (const name of existsSync(folder) ? readdirSync(folder) : []) {
      if (generated.test(name) && !this.kept.has(join(folder, name))) rmSync(join(folder, name));
    }
  }
}
