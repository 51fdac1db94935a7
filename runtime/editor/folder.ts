import { statSync } from 'node:fs';
import { collectInputError, readText } from '../host/read-text.ts';
import { sourceText } from '../host/text/source-text.ts';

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
  return sourceText(readText(path), path);
}
