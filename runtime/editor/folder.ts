/** The texts of a project's files: the editor's for those that are open, and the disk's for the rest. */
import { isUtf8 } from 'node:buffer';
import { statSync } from 'node:fs';
import { collectInputError, readText } from '../host/read-text.ts';

/** Line breaks are line feeds, and there is no byte-order mark. */
export type OpenTexts = ReadonlyMap<string, string>;

export class Folder {
  private saved = new Map<string, { stamp: string; text: string }>();

  /** `list` gives the paths that are on the disk. */
  constructor(
    private readonly list: () => string[],
    private readonly open: OpenTexts,
  ) {
    this.refresh();
  }

  /** Files that cannot be read are left out. */
  refresh(): void {
    const before = this.saved;
    this.saved = new Map();
    collectInputError([], () => {
      for (const path of this.list()) {
        collectInputError([], () => {
          const { ino, size, mtimeMs, ctimeMs } = statSync(path);
          const stamp = `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
          const old = before.get(path);
          this.saved.set(path, old?.stamp === stamp ? old : { stamp, text: textOnDisk(path) });
        });
      }
    });
  }

  paths(): string[] {
    return [...new Set([...this.saved.keys(), ...this.open.keys()])];
  }

  text(path: string): string {
    return this.open.get(path) ?? this.saved.get(path)?.text ?? '';
  }
}

function textOnDisk(path: string): string {
  const bytes = readText(path);
  return bytes.toString(isUtf8(bytes) ? 'utf8' : 'latin1');
}
